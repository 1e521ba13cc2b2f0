<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <PowerDiagramProxy name="PrescribedMassDiagram" label="Prescribed Mass Diagram"
      class="vtkPrescribedMassDiagram">
      <Documentation short_help="Cells of chosen masses.">
        Finds the weights that give each cell a chosen mass, such as grains of given volumes or
        districts of equal population: the optimal transport from the density to the seeds.
      </Documentation>

      <OutputPort name="Cells" index="0"/>
      <OutputPort name="Generators" index="1"/>
      <OutputPort name="History" index="2"/>

      @shared_properties@

      <StringVectorProperty name="MassArray" label="Mass Array"
        command="SetMassArray" number_of_elements="1" default_values="">
        <SeedArrayDomain name="arrays">
          <RequiredProperties>
            <Property name="FixedSeeds" function="FixedSeeds"/>
            <Property name="Seeds" function="Seeds"/>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </SeedArrayDomain>
        <Hints>
          <PropertyWidgetDecorator type="PowerCellsRelevance" needs="given seeds"/>
        </Hints>
        <Documentation>
          The name of the array of the seeds' target masses, which are scaled to the total. Empty
          means equal masses, or log-normal ones.
        </Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="LognormalSigma" label="Lognormal Sigma"
        command="SetLognormalSigma" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
            property="MassArray" value=""/>
        </Hints>
        <Documentation>
          Above 0, and with no Mass Array, draws targets whose logarithm has this standard
          deviation.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="FitCentroids" label="Fit Centroids" command="SetFitCentroids"
        number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Hints>
          <PropertyWidgetDecorator type="PowerCellsRelevance" needs="given seeds"/>
        </Hints>
        <Documentation>
          The seeds are the measured centroids of grains. Find generators whose cells have the target
          masses, and centroids as near to those as they can be.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="CentroidalSteps" label="Centroidal Steps"
        command="SetCentroidalSteps" number_of_elements="1" default_values="0">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          Times to move the seeds to their centroids and fit again, which makes the cells rounder.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="MassTolerance" label="Mass Tolerance"
        command="SetMassTolerance" number_of_elements="1" default_values="1e-6"
        panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The largest relative error of any cell's mass.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="MaximumIterations" label="Maximum Iterations"
        command="SetMaximumIterations" number_of_elements="1" default_values="1000"
        panel_visibility="advanced">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>
          The most Newton steps for one fit. 0 evaluates the seeds as they are.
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

      <PropertyGroup label="Masses">
        <Property name="MassArray"/>
        <Property name="LognormalSigma"/>
        <Property name="FitCentroids"/>
        <Property name="CentroidalSteps"/>
        <Property name="MassTolerance"/>
        <Property name="MaximumIterations"/>
        <Property name="TimeLimit"/>
        <Property name="KeepGeneratorsInside"/>
      </PropertyGroup>

      <Hints>
        <ShowInMenu category="Power Cells" icon=":/PowerCells/PrescribedMassDiagram.svg"/>
        <RepresentationType view="RenderView" type="Surface With Edges" port="0"/>
        <View type="None" port="2"/>
        <PipelineIcon name="XYChartView" port="2"/>
      </Hints>
    </PowerDiagramProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
