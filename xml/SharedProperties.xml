<!-- What the diagram filters share. Proxies.cmake puts this into each. -->
<SharedProperties>
  <!-- It must come first of all: the GUI gives the selected source to the first input. -->
  <InputProperty name="Input" command="SetInputConnection" port_index="0">
    <ProxyGroupDomain name="groups">
      <Group name="sources"/>
      <Group name="filters"/>
    </ProxyGroupDomain>
    <DataTypeDomain name="input_type">
      <DataType value="vtkDataSet"/>
      <DataType value="vtkTable"/>
      <DataType value="vtkMolecule"/>
    </DataTypeDomain>
    <InputArrayDomain name="density_arrays" attribute_type="any" optional="1"/>
    <Documentation>
      An image gives the density and the domain. Points or a table give the seeds, and their
      bounding box the domain. Any other data set gives its shape as the domain, and its scalars
      as the density.
    </Documentation>
  </InputProperty>

  <StringVectorProperty name="DensityArray" label="Density Array"
    command="SetInputArrayToProcess" number_of_elements="5" element_types="0 0 0 0 2"
    default_values="0;0;0;0;(active scalars)" default_values_delimiter=";">
    <DensityArrayDomain name="array_list" input_domain_name="density_arrays"
      none_string="(active scalars)">
      <RequiredProperties>
        <Property name="Input" function="Input"/>
      </RequiredProperties>
    </DensityArrayDomain>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="UniformDensity" value="0"/>
      <PropertyWidgetDecorator type="PowerCellsRelevance" needs="density"/>
    </Hints>
    <Documentation>
      The array of an image or a mesh that gives the density. Point data is interpolated, and cell
      data is constant in each cell. With no array the density is 1.
    </Documentation>
  </StringVectorProperty>

  <IntVectorProperty name="UniformDensity" label="Uniform Density" command="SetUniformDensity"
    number_of_elements="1" default_values="0">
    <BooleanDomain name="bool"/>
    <Hints>
      <PropertyWidgetDecorator type="PowerCellsRelevance" needs="density"/>
    </Hints>
    <Documentation>
      Use density 1, whatever the arrays. Hidden voxels still have no mass.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="PointsAreDensity" label="Points Are Density" command="SetPointsAreDensity"
    number_of_elements="1" default_values="0">
    <BooleanDomain name="bool"/>
    <Hints>
      <PropertyWidgetDecorator type="InputDataTypeDecorator" mode="visibility"
        name="vtkImageData" exclude="1"/>
      <PropertyWidgetDecorator type="PowerCellsRelevance" needs="points"/>
    </Hints>
    <Documentation>
      The points or rows of the input carry the mass, as towns do: Density Array, or 1 each.
      Otherwise they are the seeds.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="ValuesAreTotals" label="Values Are Totals" command="SetValuesAreTotals"
    number_of_elements="1" default_values="0" panel_visibility="advanced">
    <BooleanDomain name="bool"/>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="UniformDensity" value="0"/>
      <PropertyWidgetDecorator type="PowerCellsRelevance" needs="density"/>
    </Hints>
    <Documentation>
      Each value is the mass of its pixel, voxel or cell, as in a raster that counts people.
      Otherwise it is the mass in a unit of area or volume.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="ValuesAreSizes" label="Values Are Sizes" command="SetValuesAreSizes"
    number_of_elements="1" default_values="0" panel_visibility="advanced">
    <BooleanDomain name="bool"/>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="UniformDensity" value="0"/>
      <PropertyWidgetDecorator type="PowerCellsRelevance" needs="density"/>
    </Hints>
    <Documentation>
      Each value is the size wanted of the cells there: the side of a square or cube as large. With
      Number Of Seeds at -1, their number follows from it.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="InvertDensity" label="Invert Density" command="SetInvertDensity"
    number_of_elements="1" default_values="0">
    <BooleanDomain name="bool"/>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="UniformDensity" value="0"/>
      <PropertyWidgetDecorator type="PowerCellsRelevance" needs="density"/>
    </Hints>
    <Documentation>
      Use the largest value minus each value, so that dark is dense.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="ClampNegativeDensity" label="Clamp Negative Density"
    command="SetClampNegativeDensity" number_of_elements="1" default_values="0">
    <BooleanDomain name="bool"/>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="UniformDensity" value="0"/>
      <PropertyWidgetDecorator type="PowerCellsRelevance" needs="density"/>
    </Hints>
    <Documentation>
      Read negative values as 0. Otherwise they are an error.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="FlipDensity" label="Flip Density"
    command="SetFlipDensity" number_of_elements="1" default_values="0"
    panel_visibility="advanced">
    <BooleanDomain name="bool"/>
    <Hints>
      <PropertyWidgetDecorator type="InputDataTypeDecorator" mode="visibility"
        name="vtkImageData"/>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="UniformDensity" value="0"/>
    </Hints>
    <Documentation>
      Mirror the image from top to bottom. ParaView's GDAL and TIFF readers show a photograph
      upside down, and the cells follow what is shown unless this is on.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="DomainMode" label="Domain Mode" command="SetDomainMode"
    number_of_elements="1" default_values="3">
    <EnumerationDomain name="enum">
      <Entry value="0" text="Input"/>
      <Entry value="1" text="Density Hull"/>
      <Entry value="2" text="Bounds"/>
      <Entry value="3" text="Shape"/>
      <Entry value="4" text="Density Support"/>
      <Entry value="5" text="Surface"/>
    </EnumerationDomain>
    <Documentation>
      The region that the cells fill. Shape: the exact shape of the input, of Domain, or of both.
      Input: the input's convex hull. Density Hull: the convex hull of where the density is
      positive. Bounds: a box. Density Support: just where the density is positive. Surface: the
      input's surface itself.
    </Documentation>
  </IntVectorProperty>

  <DoubleVectorProperty name="Bounds" label="Bounds" command="SetBounds"
    number_of_elements="6" default_values="0 1 0 1 0 1">
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="DomainMode" value="2"/>
    </Hints>
    <Documentation>
      The minimum and maximum of x, y and z. A box that is flat in one axis is 2D. The density
      is 0 outside the image.
    </Documentation>
  </DoubleVectorProperty>

  <DoubleVectorProperty name="BoxTilt" label="Box Tilt" command="SetBoxTilt"
    number_of_elements="3" default_values="0 0 0">
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="DomainMode" value="2"/>
      <ShowComponentLabels>
        <ComponentLabel component="0" label="xy"/>
        <ComponentLabel component="1" label="xz"/>
        <ComponentLabel component="2" label="yz"/>
      </ShowComponentLabels>
    </Hints>
    <Documentation>
      The tilts xy, xz and yz, as in LAMMPS. From the lowest corner of Bounds, the box's edges are
      (Lx, 0, 0), (xy, Ly, 0) and (xz, yz, Lz).
    </Documentation>
  </DoubleVectorProperty>

  <InputProperty name="Domain" command="SetInputConnection" port_index="2"
    null_on_empty="1" panel_widget="input_selector">
    <ProxyGroupDomain name="groups">
      <Group name="sources"/>
      <Group name="filters"/>
    </ProxyGroupDomain>
    <DataTypeDomain name="input_type">
      <DataType value="vtkDataSet"/>
    </DataTypeDomain>
    <Hints>
      <Optional/>
    </Hints>
    <Documentation>
      A border or a solid that the cells must stay within. The Domain Modes Input, Density Hull and
      Bounds use its convex hull.
    </Documentation>
  </InputProperty>

  <IntVectorProperty name="Periodic" label="Periodic" command="SetPeriodic"
    number_of_elements="3" default_values="0 0 0" panel_widget="axis_check_boxes">
    <IntRangeDomain name="range" min="0 0 0" max="1 1 1"/>
    <Documentation>
      The axes along which space repeats. The domain must be a box. With none, a file that says
      which axes repeat is followed.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="WrapPeriodicCells" label="Wrap Periodic Cells"
    command="SetWrapPeriodicCells" number_of_elements="1" default_values="0"
    panel_visibility="advanced">
    <BooleanDomain name="bool"/>
    <Hints>
      <PropertyWidgetDecorator type="PowerCellsRelevance" needs="period"/>
    </Hints>
    <Documentation>
      Cut periodic cells at the box and move the pieces inside. A piece keeps its SeedId, and
      has its own mass, volume and share of the energies.
    </Documentation>
  </IntVectorProperty>

  <InputProperty name="Seeds" command="SetInputConnection" port_index="1"
    null_on_empty="1" panel_widget="input_selector">
    <ProxyGroupDomain name="groups">
      <Group name="sources"/>
      <Group name="filters"/>
    </ProxyGroupDomain>
    <DataTypeDomain name="input_type">
      <DataType value="vtkDataSet"/>
      <DataType value="vtkTable"/>
      <DataType value="vtkMolecule"/>
    </DataTypeDomain>
    <Hints>
      <Optional/>
    </Hints>
    <Documentation>
      Any data set's points, a table, or the cells or generators of an earlier result. Without
      it, the seeds are the input's points if it is only points, and are otherwise drawn from the
      density.
    </Documentation>
  </InputProperty>

  <IntVectorProperty name="NumberOfSeeds" label="Number Of Seeds" command="SetNumberOfSeeds"
    number_of_elements="1" default_values="100">
    <IntRangeDomain name="range" min="-1"/>
    <Hints>
      <PropertyWidgetDecorator type="PowerCellsRelevance" needs="drawn seeds"/>
    </Hints>
    <Documentation>
      How many seeds to draw from the density, if none are given. -1 draws the ideal number for
      Lambda.
    </Documentation>
  </IntVectorProperty>

  <IntVectorProperty name="RandomSeed" label="Random Seed" command="SetRandomSeed"
    number_of_elements="1" default_values="0" panel_visibility="advanced">
    <Documentation>
      The same value gives the same result.
    </Documentation>
  </IntVectorProperty>

  @fixed_seeds@

  @seed_properties@

  <IntVectorProperty name="CostFunction" label="Cost Function" command="SetCostFunction"
    number_of_elements="1" default_values="@default_cost@" panel_visibility="@planning_visibility@">
    <EnumerationDomain name="enum">
      <Entry value="0" text="Surface"/>
      <Entry value="1" text="Power Law"/>
      <Entry value="2" text="Entropy"/>
      <Entry value="3" text="Fixed"/>
      <Entry value="4" text="Expression"/>
      <Entry value="5" text="None"/>
    </EnumerationDomain>
    <Documentation>
      What a cell of mass m costs, before the factor Lambda. Surface: m^((d-1)/d). Power Law:
      m^Exponent. Entropy: -m log m. Fixed: 1. Expression: Cost Expression. None: 0.
    </Documentation>
  </IntVectorProperty>

  <DoubleVectorProperty name="Lambda" label="Lambda" command="SetLambda"
    number_of_elements="1" default_values="-1">
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="CostFunction" value="5" inverse="1"/>
    </Hints>
    <Documentation>
      The factor of the cost: the larger, the fewer the cells. -1 chooses it so that the number
      of seeds is the ideal number of cells.
    </Documentation>
  </DoubleVectorProperty>

  <DoubleVectorProperty name="Exponent" label="Exponent" command="SetExponent"
    number_of_elements="1" default_values="0.5">
    <DoubleRangeDomain name="range" min="0.01" max="8"/>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="CostFunction" value="1"/>
    </Hints>
    <Documentation>
      The exponent of the Power Law cost, above 0 and up to 8. Above 1, crowding has a price.
    </Documentation>
  </DoubleVectorProperty>

  <StringVectorProperty name="CostExpression" label="Cost Expression" command="SetCostExpression"
    number_of_elements="1" default_values="sqrt(m)">
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="CostFunction" value="4"/>
    </Hints>
    <Documentation>
      The cost as a formula in the mass m, the generator's place x, y and z, and the value s of Site
      Array there. It must be smooth in m, and at least 0 at m = 0.
    </Documentation>
  </StringVectorProperty>

  <StringVectorProperty name="SiteArray" label="Site Array"
    command="SetInputArrayToProcess" number_of_elements="5" element_types="0 0 0 0 2"
    default_values="1;0;0;0;(none)" default_values_delimiter=";">
    <DensityArrayDomain name="array_list" input_domain_name="density_arrays" none_string="(none)">
      <RequiredProperties>
        <Property name="Input" function="Input"/>
        @candidates_required@
      </RequiredProperties>
    </DensityArrayDomain>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="CostFunction" value="4"/>
    </Hints>
    <Documentation>
      The array of the input, or of Candidates, that gives s in Cost Expression, such as the price
      of land.
    </Documentation>
  </StringVectorProperty>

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
      Cells: polygons or polyhedra for each seed. Faces: each face once, with the seeds on its two
      sides. Triangulation: the regular triangulation of the seeds or, on a surface, a new mesh of
      it. Simplices: triangles or tetrahedra that fill the cells and meet face to face. None:
      nothing, which is quickest. The output Generators has the arrays in any case.
    </Documentation>
  </IntVectorProperty>

  <DoubleVectorProperty name="DistanceExponent" label="Distance Exponent"
    command="SetDistanceExponent" number_of_elements="1" default_values="2" panel_visibility="advanced">
    <DoubleRangeDomain name="range" min="1" max="8"/>
    <Documentation>
      The power of the distance that transport costs. 1 makes the mean distance least, and a high
      power comes near to making the longest least. Any but 2 gives curved cells.
    </Documentation>
  </DoubleVectorProperty>

  <DoubleVectorProperty name="Reach" label="Reach" command="SetReach" number_of_elements="1"
    default_values="0" panel_visibility="advanced">
    <DoubleRangeDomain name="range" min="0"/>
    <Documentation>
      The distance, or the time under Friction, beyond which mass is not served. 0 is none.
    </Documentation>
  </DoubleVectorProperty>

  <InputProperty name="Friction" label="Friction" command="SetInputConnection" port_index="5"
    null_on_empty="1" panel_widget="input_selector" panel_visibility="advanced">
    <ProxyGroupDomain name="groups">
      <Group name="sources"/>
      <Group name="filters"/>
    </ProxyGroupDomain>
    <DataTypeDomain name="input_type">
      <DataType value="vtkDataSet"/>
    </DataTypeDomain>
    <InputArrayDomain name="friction_arrays" attribute_type="any" optional="1"/>
    <Hints>
      <Optional/>
    </Hints>
    <Documentation>
      A map of the time that it takes to cross a unit of length, or a km on the globe. Distance
      becomes the least travel time within the domain. Places with no value cannot be crossed.
    </Documentation>
  </InputProperty>

  <StringVectorProperty name="FrictionArray" label="Friction Array"
    command="SetInputArrayToProcess" number_of_elements="5" element_types="0 0 0 0 2"
    default_values="2;5;0;0;(active scalars)" default_values_delimiter=";"
    panel_visibility="advanced">
    <DensityArrayDomain name="array_list" input_domain_name="friction_arrays">
      <RequiredProperties>
        <Property name="Friction" function="Input"/>
      </RequiredProperties>
    </DensityArrayDomain>
    <Hints>
      <NoDefault/>
    </Hints>
    <Documentation>
      The array of Friction that holds those times.
    </Documentation>
  </StringVectorProperty>

  <DoubleVectorProperty name="AspectRatio" label="Aspect Ratio" command="SetAspectRatio"
    number_of_elements="3" default_values="1 1 1" panel_visibility="advanced">
    <Documentation>
      The cells come out stretched by these along x, y and z, as rolled grains are. Only their
      ratios count.
    </Documentation>
  </DoubleVectorProperty>

  <IntVectorProperty name="Geographic" label="Geographic" command="SetGeographic"
    number_of_elements="1" default_values="2" panel_visibility="advanced">
    <EnumerationDomain name="enum">
      <Entry value="0" text="No"/>
      <Entry value="1" text="Yes"/>
      <Entry value="2" text="Automatic"/>
    </EnumerationDomain>
    <Hints>
      <InOlderStates value="0"/>
    </Hints>
    <Documentation>
      Whether x and y are degrees of longitude and latitude. Distances are then km along the globe,
      and the density is per square km. Automatic: if the input says that it is in degrees.
    </Documentation>
  </IntVectorProperty>

  <DoubleVectorProperty name="CurveTolerance" label="Curve Tolerance" command="SetCurveTolerance"
    number_of_elements="1" default_values="0" panel_visibility="advanced">
    <DoubleRangeDomain name="range" min="0"/>
    <Documentation>
      The relative error allowed in the integrals over a curved cell. 0 means 1e-8 in 2D and 1e-3
      in 3D.
    </Documentation>
  </DoubleVectorProperty>

  <DoubleVectorProperty name="MinimumFaceArea" label="Minimum Face Area"
    command="SetMinimumFaceArea" number_of_elements="1" default_values="0" panel_visibility="advanced">
    <DoubleRangeDomain name="range" min="0"/>
    <Documentation>
      Smaller faces are left out of NumberOfNeighbors and of the output type Faces. The cells keep
      them. In 2D this is a length.
    </Documentation>
  </DoubleVectorProperty>

  <DoubleVectorProperty name="MinimumEdgeLength" label="Minimum Edge Length"
    command="SetMinimumEdgeLength" number_of_elements="1" default_values="0"
    panel_visibility="advanced">
    <DoubleRangeDomain name="range" min="0" max="0.5"/>
    <Documentation>
      Edges shorter than this share of the size of the smallest cell beside them are collapsed in
      the output. 0.1 suits finite elements.
    </Documentation>
  </DoubleVectorProperty>

  <IntVectorProperty name="CountFaceEdges" label="Count Face Edges" command="SetCountFaceEdges"
    number_of_elements="1" default_values="0" panel_visibility="advanced">
    <BooleanDomain name="bool"/>
    <Documentation>
      Add the array VoronoiIndex, which counts a cell's faces with 3, 4, 5, 6, 7, and 8 or more
      edges, after Minimum Face Area and Minimum Edge Length.
    </Documentation>
  </IntVectorProperty>

  <DoubleVectorProperty name="FeatureAngle" label="Feature Angle" command="SetFeatureAngle"
    number_of_elements="1" default_values="45" panel_visibility="advanced">
    <DoubleRangeDomain name="range" min="0" max="180"/>
    <Hints>
      <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
        property="OutputType" value="2"/>
      <InOlderStates value="180"/>
    </Hints>
    <Documentation>
      The triangulation of a surface keeps the edges at which that bends by more than this many
      degrees.
    </Documentation>
  </DoubleVectorProperty>

  <StringVectorProperty name="MeanArrays" label="Mean Arrays" command="AddMeanArray"
    clean_command="ClearMeanArrays" repeat_command="1" number_of_elements_per_command="1"
    panel_visibility="advanced">
    <DensityArrayDomain name="array_list" input_domain_name="density_arrays">
      <RequiredProperties>
        <Property name="Input" function="Input"/>
      </RequiredProperties>
    </DensityArrayDomain>
    <Hints>
      <NoDefault/>
    </Hints>
    <Documentation>
      Arrays of the input to average over each cell, such as heights or a photograph's colours. Each
      gives an array whose name ends in _Mean.
    </Documentation>
  </StringVectorProperty>

  <IntVectorProperty name="NumberOfThreads" label="Number Of Threads"
    command="SetNumberOfThreads" number_of_elements="1" default_values="0" panel_visibility="advanced">
    <IntRangeDomain name="range" min="0"/>
    <Documentation>
      0 means all that this process may use. The result does not depend on it.
    </Documentation>
  </IntVectorProperty>

  <PropertyGroup label="Density">
    <Property name="DensityArray"/>
    <Property name="UniformDensity"/>
    <Property name="PointsAreDensity"/>
    <Property name="ValuesAreTotals"/>
    <Property name="ValuesAreSizes"/>
    <Property name="InvertDensity"/>
    <Property name="ClampNegativeDensity"/>
    <Property name="FlipDensity"/>
  </PropertyGroup>
  <PropertyGroup label="Domain">
    <Property name="DomainMode"/>
    <Property name="Bounds"/>
    <Property name="BoxTilt"/>
    <Property name="Domain"/>
    <Property name="Periodic"/>
    <Property name="WrapPeriodicCells"/>
  </PropertyGroup>
  <PropertyGroup label="Distance">
    <Property name="DistanceExponent"/>
    <Property name="AspectRatio"/>
    <Property name="Reach"/>
    <Property name="Friction"/>
    <Property name="FrictionArray"/>
    <Property name="Geographic"/>
    <Property name="CurveTolerance"/>
  </PropertyGroup>
  <PropertyGroup label="Seeds">
    <Property name="Seeds"/>
    @fixed_seeds_in_group@
    <Property name="NumberOfSeeds"/>
    <Property name="RandomSeed"/>
    <Property name="WeightArray"/>
    <Property name="WeightsAreRadii"/>
    <Property name="CoordinateColumns"/>
  </PropertyGroup>
  <PropertyGroup label="Cost">
    <Property name="CostFunction"/>
    <Property name="Lambda"/>
    <Property name="Exponent"/>
    <Property name="CostExpression"/>
    <Property name="SiteArray"/>
  </PropertyGroup>
</SharedProperties>
