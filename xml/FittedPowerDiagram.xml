<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="FittedPowerDiagram" label="Fitted Power Diagram" class="vtkFittedPowerDiagram">
      <Documentation short_help="The cells that best match a map of grains.">
        Finds a cell for each label of an image, so that as many voxels as it can lie in their own.
        The field MatchedFraction tells how many do.
      </Documentation>

      <OutputPort name="Cells" index="0"/>
      <OutputPort name="Generators" index="1"/>

      <InputProperty name="Input" command="SetInputConnection" port_index="0">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkImageData"/>
        </DataTypeDomain>
        <InputArrayDomain name="label_arrays" attribute_type="any" optional="1"/>
        <Documentation>
          An image or a volume with a whole number for each grain.
        </Documentation>
      </InputProperty>

      <StringVectorProperty name="LabelArray" label="Label Array" command="SetInputArrayToProcess"
        number_of_elements="5" element_types="0 0 0 0 2" default_values="0;0;0;0;(active scalars)"
        default_values_delimiter=";">
        <DensityArrayDomain name="array_list" input_domain_name="label_arrays"
          none_string="(active scalars)">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </DensityArrayDomain>
        <Hints>
          <NoDefault/>
        </Hints>
        <Documentation>
          The array that holds the labels. Voxels that are hidden or negative have none.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="Anisotropic" label="Anisotropic" command="SetAnisotropic"
        number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Give each cell a Tensor too. Faces are then curved, and match far more voxels.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="OutputType" label="Output Type" command="SetOutputType"
        number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Cells"/>
          <Entry value="1" text="Faces"/>
          <Entry value="2" text="Triangulation"/>
          <Entry value="3" text="Simplices"/>
          <Entry value="4" text="None"/>
        </EnumerationDomain>
        <Documentation>
          What the first output holds, as in Power Diagram.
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
        <ShowInMenu category="Power Cells" icon=":/PowerCells/FittedPowerDiagram.svg"/>
        <RepresentationType view="RenderView" type="Surface With Edges" port="0"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
