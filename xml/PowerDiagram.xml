<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="PowerDiagram" label="Power Diagram" class="vtkPowerDiagram"
      base_proxygroup="power_cells_bases" base_proxyname="PowerCellsFilter">
      <Documentation short_help="The power diagram of weighted seeds.">
        The power diagram of the seeds as they are, with the exact mass, centroid and energy of each
        cell. A point x is in cell i where |x - x_i|^2 - w_i is least.
      </Documentation>

      <OutputPort name="Cells" index="0"/>
      <OutputPort name="Generators" index="1"/>

      <IntVectorProperty name="CostFunction" label="Cost Function" command="SetCostFunction"
        number_of_elements="1" default_values="5" override="1">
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
          m^Exponent. Entropy: -m log m. Fixed: 1. Expression: Cost Expression. None: 0. Here it
          serves only to report energies.
        </Documentation>
      </IntVectorProperty>

      <Hints>
        <ShowInMenu category="Power Cells"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
