<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="PowerCellVoxels" label="Power Cell Voxels" class="vtkPowerCellVoxels">
      <Documentation short_help="An image of a diagram's cells, for a voxel solver.">
        An image over the domain of a diagram. Each voxel has the SeedId of the cell that holds its
        centre, and as material that cell's number from 0. Both are -1 outside the domain.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection" port_index="0">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPointSet"/>
        </DataTypeDomain>
        <Documentation>
          The cells of a diagram filter. In a convex domain its generators will do too.
        </Documentation>
      </InputProperty>

      <IntVectorProperty name="Dimensions" label="Dimensions" command="SetDimensions"
        number_of_elements="3" default_values="64 64 64">
        <IntRangeDomain name="range" min="1 1 1"/>
        <Documentation>
          The number of voxels along each axis. That across a 2D diagram is not used.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="CopyCellArrays" label="Copy Cell Arrays"
        command="SetCopyCellArrays" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Add the other arrays of the cells too, such as the grains' orientations.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="NumberOfThreads" label="Number Of Threads"
        command="SetNumberOfThreads" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          0 means all that this process may use.
        </Documentation>
      </IntVectorProperty>

      <Hints>
        <ShowInMenu category="Power Cells" icon=":/PowerCells/PowerCellVoxels.svg"/>
        <RepresentationType view="RenderView" type="Surface"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
