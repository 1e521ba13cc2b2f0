<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="PowerCellLabels" label="Power Cell Labels" class="vtkPowerCellLabels">
      <Documentation short_help="Marks voxels, cells or points with their power cell.">
        Adds to a data set the SeedId of the power cell that holds each of its voxels, cells or
        points. Of cells that tie, the one with the lower SeedId wins.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection" port_index="0">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <Documentation>
          The data set to label.
        </Documentation>
      </InputProperty>

      <InputProperty name="Seeds" command="SetInputConnection" port_index="1" null_on_empty="1">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
          <DataType value="vtkTable"/>
          <DataType value="vtkMolecule"/>
        </DataTypeDomain>
        <Documentation>
          The cells or generators of a diagram, whose periodicity then holds; or weighted points, or
          a table.
        </Documentation>
      </InputProperty>

      <IntVectorProperty name="Association" label="Association"
        command="SetAssociation" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Cells"/>
          <Entry value="1" text="Points"/>
        </EnumerationDomain>
        <Documentation>
          What is labelled. Cells and voxels go by their centres.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="CopyCellArrays" label="Copy Cell Arrays"
        command="SetCopyCellArrays" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Add the power cell's other arrays too, unless the name is taken.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Periodic" label="Periodic"
        command="SetPeriodic" number_of_elements="3" default_values="0 0 0"
        panel_visibility="advanced" panel_widget="axis_check_boxes">
        <IntRangeDomain name="range" min="0 0 0" max="1 1 1"/>
        <Documentation>
          For seeds that are not from a periodic diagram: the axes along which the input's
          bounds are one period.
        </Documentation>
      </IntVectorProperty>

      @seed_properties@

      <IntVectorProperty name="NumberOfThreads" label="Number Of Threads"
        command="SetNumberOfThreads" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          0 means all that this process may use.
        </Documentation>
      </IntVectorProperty>

      <Hints>
        <ShowInMenu category="Power Cells" icon=":/PowerCells/PowerCellLabels.svg"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
