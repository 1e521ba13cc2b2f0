<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="CentroidalPowerDiagram" label="Centroidal Power Diagram"
      class="vtkCentroidalPowerDiagram" base_proxygroup="power_cells_bases"
      base_proxyname="PowerCellsFilter">
      <Documentation short_help="Cells that serve a density at the least cost.">
        Minimises the cost of the cells plus the squared distance from the mass to their generators,
        over the positions, the weights and the number of the cells, by the generalized Lloyd
        algorithm of Bourne and Roper.
      </Documentation>

      <OutputPort name="Cells" index="0"/>
      <OutputPort name="Generators" index="1"/>
      <OutputPort name="History" index="2"/>

      <IntVectorProperty name="Method" label="Method" command="SetMethod"
        number_of_elements="1" default_values="1">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Lloyd"/>
          <Entry value="1" text="Accelerated"/>
        </EnumerationDomain>
        <Documentation>
          Lloyd is the generalized Lloyd algorithm, step for step. Accelerated lowers the same
          energy in far fewer steps.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="MaximumIterations" label="Maximum Iterations" command="SetMaximumIterations"
        number_of_elements="1" default_values="1000">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          The most steps to take. 0 evaluates the seeds as they are.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="Tolerance" label="Tolerance" command="SetTolerance"
        number_of_elements="1" default_values="1e-4">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          Stop when every generator and weight is this close to its target, relative to the size of
          its cell.
        </Documentation>
      </DoubleVectorProperty>

      <PropertyGroup label="Solver">
        <Property name="Method"/>
        <Property name="MaximumIterations"/>
        <Property name="Tolerance"/>
      </PropertyGroup>

      <Hints>
        <ShowInMenu category="Power Cells"/>
        <View type="None" port="2"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
