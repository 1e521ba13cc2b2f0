<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <PowerDiagramProxy name="PowerDiagram" label="Power Diagram" class="vtkPowerDiagram">
      <Documentation short_help="The power diagram of weighted seeds.">
        The power diagram of the seeds as they are, with the exact mass, centroid and energy of each
        cell. A point x is in cell i where |x - x_i|^2 - w_i is least.
      </Documentation>

      <OutputPort name="Cells" index="0"/>
      <OutputPort name="Generators" index="1"/>

      @shared_properties@

      <DoubleVectorProperty name="ProbeRadius" label="Probe Radius" command="SetProbeRadius"
        number_of_elements="1" default_values="-1" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="-1"/>
        <Documentation>
          From 0 up, with Weights Are Radii: each radius grows by this, and each cell ends at its
          ball. Water is 1.4 angstroms. With -1 the cells fill the domain.
        </Documentation>
      </DoubleVectorProperty>

      <StringVectorProperty name="TensorArray" label="Tensor Array" command="SetTensorArray"
        number_of_elements="1" default_values="" panel_visibility="advanced">
        <Documentation>
          The name of an array with each seed's positive matrix A, as xx, yy, zz, xy, yz, xz. Its
          power is then (x - x_i)' A (x - x_i) - w_i. If empty, a result's own Tensor is used.
        </Documentation>
      </StringVectorProperty>

      <Hints>
        <ShowInMenu category="Power Cells" icon=":/PowerCells/PowerDiagram.svg"/>
        <RepresentationType view="RenderView" type="Surface With Edges" port="0"/>
      </Hints>
    </PowerDiagramProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
