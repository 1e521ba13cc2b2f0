<!-- What the two solvers share. Proxies.cmake puts this among the seeds' properties of each. -->
<SharedProperties>
  <InputProperty name="FixedSeeds" label="Fixed Seeds" command="SetInputConnection" port_index="3"
    null_on_empty="1" panel_widget="input_selector" panel_visibility="@planning_visibility@">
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
      Sites that exist already, as points or a table. They never move and are never removed. Seeds
      or Number Of Seeds gives the others.
    </Documentation>
  </InputProperty>

  <IntVectorProperty name="Start" label="Start" command="SetStart" number_of_elements="1"
    default_values="0" panel_visibility="advanced">
    <EnumerationDomain name="enum">
      <Entry value="0" text="Greedy"/>
      <Entry value="1" text="Random"/>
    </EnumerationDomain>
    <Hints>
      <InOlderStates value="1"/>
    </Hints>
    <Documentation>
      How seeds are drawn. Greedy puts each where it saves most, and allows swaps. Random draws each
      by itself, and makes no swaps.
    </Documentation>
  </IntVectorProperty>
</SharedProperties>
