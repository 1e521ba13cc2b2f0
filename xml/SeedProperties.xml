<!-- How seeds are read. Proxies.cmake puts this into each filter that takes them. -->
<SharedProperties>
  <StringVectorProperty name="WeightArray" label="Weight Array" command="SetWeightArray"
    number_of_elements="1" default_values="" panel_visibility="advanced">
    <SeedArrayDomain name="arrays">
      <RequiredProperties>
        <Property name="Seeds" function="Seeds"/>
        <Property name="Input" function="Input"/>
      </RequiredProperties>
    </SeedArrayDomain>
    <Hints>
      <PropertyWidgetDecorator type="PowerCellsRelevance" needs="given seeds"/>
    </Hints>
    <Documentation>
      The name of the array of the seeds' weights. Empty means the array Weight where there is
      one, and otherwise 0.
    </Documentation>
  </StringVectorProperty>

  <IntVectorProperty name="WeightsAreRadii" label="Weights Are Radii"
    command="SetWeightsAreRadii" number_of_elements="1" default_values="0" panel_visibility="advanced">
    <BooleanDomain name="bool"/>
    <Hints>
      <PropertyWidgetDecorator type="PowerCellsRelevance" needs="given seeds"/>
    </Hints>
    <Documentation>
      Square the values of the weight array: a sphere of radius r has the weight r^2.
    </Documentation>
  </IntVectorProperty>

  <StringVectorProperty name="CoordinateColumns" label="Coordinate Columns"
    command="AddCoordinateColumn" clean_command="ClearCoordinateColumns" repeat_command="1"
    number_of_elements_per_command="1" panel_visibility="advanced">
    <Hints>
      <PropertyWidgetDecorator type="PowerCellsRelevance" needs="table"/>
      <ShowLabel/>
    </Hints>
    <Documentation>
      The two or three columns of a table that hold the coordinates. With none they are found by
      name: x, y and z; lon and lat; or as ParaView saves points.
    </Documentation>
  </StringVectorProperty>
</SharedProperties>
