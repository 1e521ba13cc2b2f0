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
</SharedProperties>
