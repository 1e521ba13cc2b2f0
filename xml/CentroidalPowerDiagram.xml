<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <PowerDiagramProxy name="CentroidalPowerDiagram" label="Centroidal Power Diagram"
      class="vtkCentroidalPowerDiagram">
      <Documentation short_help="Cells that serve a density at the least cost.">
        Minimises the cost of the cells plus the squared distance from the mass to their generators,
        over the positions, the weights and the number of the cells, by the generalized Lloyd
        algorithm of Bourne and Roper.
      </Documentation>

      <OutputPort name="Cells" index="0"/>
      <OutputPort name="Generators" index="1"/>
      <OutputPort name="History" index="2"/>

      @shared_properties@

      <InputProperty name="Candidates" label="Candidates" command="SetInputConnection"
        port_index="4" null_on_empty="1" panel_widget="input_selector" panel_visibility="advanced">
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
          The only places at which generators that are not fixed may stand, as points or a table.
          Each takes at most one. With a cost, their number is chosen too.
        </Documentation>
      </InputProperty>

      <IntVectorProperty name="FitLambda" label="Fit Lambda" command="SetFitLambda"
        number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
            property="CostFunction" value="5" inverse="1"/>
        </Hints>
        <Documentation>
          Adjust Lambda until the result has exactly as many cells as there are seeds. The field
          Lambda reports it.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="MinimumMass" label="Minimum Mass" command="SetMinimumMass"
        number_of_elements="1" default_values="0" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The least mass that any cell may have. 0 means no limit.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="MaximumMass" label="Maximum Mass" command="SetMaximumMass"
        number_of_elements="1" default_values="0" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The greatest mass that a cell may have, such as the people that one site can serve. 0
          means no limit.
        </Documentation>
      </DoubleVectorProperty>

      <StringVectorProperty name="CapacityArray" label="Capacity Array" command="SetCapacityArray"
        number_of_elements="1" default_values="" panel_visibility="advanced">
        <SeedArrayDomain name="arrays">
          <RequiredProperties>
            <Property name="FixedSeeds" function="FixedSeeds"/>
            <Property name="Candidates" function="Candidates"/>
            <Property name="Seeds" function="Seeds"/>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </SeedArrayDomain>
        <Hints>
          <PropertyWidgetDecorator type="PowerCellsRelevance" needs="given seeds"/>
        </Hints>
        <Documentation>
          The name of the array of the seeds' or the candidates' own greatest masses. One without
          has Maximum Mass.
        </Documentation>
      </StringVectorProperty>

      <PropertyGroup label="Limits">
        <Property name="Candidates"/>
        <Property name="FitLambda"/>
        <Property name="MinimumMass"/>
        <Property name="MaximumMass"/>
        <Property name="CapacityArray"/>
      </PropertyGroup>

      <IntVectorProperty name="Method" label="Method" command="SetMethod"
        number_of_elements="1" default_values="1" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Lloyd"/>
          <Entry value="1" text="Accelerated"/>
          <Entry value="2" text="Newton"/>
        </EnumerationDomain>
        <Documentation>
          Lloyd is the generalized Lloyd algorithm, step for step. Accelerated lowers the same
          energy in far fewer steps. Newton uses second derivatives, for the last digits, and does
          not stop on a saddle.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="MaximumIterations" label="Maximum Iterations"
        command="SetMaximumIterations" number_of_elements="1" default_values="100000"
        panel_visibility="advanced">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          The most steps to take. 0 evaluates the seeds as they are.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="Tolerance" label="Tolerance" command="SetTolerance"
        number_of_elements="1" default_values="1e-4" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          Stop when every generator and weight is this close to its target, relative to the size of
          its cell.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="NumberOfStarts" label="Number Of Starts"
        command="SetNumberOfStarts" number_of_elements="1" default_values="1"
        panel_visibility="advanced">
        <IntRangeDomain name="range" min="1"/>
        <Documentation>
          The seeds are the first start, and the others are random. The worst are dropped as they
          go, and the best is output.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="AnnealingRounds" label="Annealing Rounds"
        command="SetAnnealingRounds" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          Rounds of adding, merging, moving and heating cells after convergence. The best state seen
          is output.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="NumberOfModes" label="Number Of Modes"
        command="SetNumberOfModes" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          How many of the lowest modes of the Hessian of the energy to output, with their
          eigenvalues and whether the state is a local minimum.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="ShowIteration" label="Show Iteration"
        command="SetShowIteration" number_of_elements="1" default_values="-1"
        panel_visibility="advanced">
        <IntRangeDomain name="range" min="-1"/>
        <Documentation>
          Output this row of History in place of the last, for which -1 stands. Animating it does
          not solve again.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="KeepGeneratorsInside" label="Keep Generators Inside"
        command="SetKeepGeneratorsInside" number_of_elements="1" default_values="1"
        panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
            property="DomainMode" values="3 4 5"/>
        </Hints>
        <Documentation>
          Move each generator to the nearest point of the shape to its centroid, so that none stands
          in a hole or off a surface.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="TimeLimit" label="Time Limit" command="SetTimeLimit"
        number_of_elements="1" default_values="0" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          Seconds after which the best state so far is output, with a warning. 0 means no limit.
        </Documentation>
      </DoubleVectorProperty>

      <PropertyGroup label="Solver">
        <Property name="Method"/>
        <Property name="MaximumIterations"/>
        <Property name="TimeLimit"/>
        <Property name="KeepGeneratorsInside"/>
        <Property name="Tolerance"/>
        <Property name="NumberOfStarts"/>
        <Property name="AnnealingRounds"/>
        <Property name="NumberOfModes"/>
        <Property name="ShowIteration"/>
      </PropertyGroup>

      <Hints>
        <ShowInMenu category="Power Cells" icon=":/PowerCells/CentroidalPowerDiagram.svg"/>
        <RepresentationType view="RenderView" type="Surface With Edges" port="0"/>
        <View type="None" port="2"/>
        <PipelineIcon name="XYChartView" port="2"/>
      </Hints>
    </PowerDiagramProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
