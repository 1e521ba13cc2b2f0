<ServerManagerConfiguration>
  <ProxyGroup name="representations">
    <RepresentationProxy name="CellOutlineRepresentation" class="vtkCellOutlineRepresentation"
      processes="client|renderserver|dataserver" base_proxygroup="internal_representations"
      base_proxyname="SurfaceRepresentationBase">
      <InputProperty name="Input" command="SetInputConnection">
        <InputArrayDomain name="input_array_any" attribute_type="any"/>
      </InputProperty>
    </RepresentationProxy>

    <Extension name="UnstructuredGridRepresentation">
      <RepresentationType subproxy="CellOutlineRepresentation" text="Cell Outlines"
        subtype="Wireframe"/>
      <RepresentationType subproxy="CellOutlineRepresentation" text="Surface With Cell Outlines"
        subtype="Surface With Edges"/>
      <SubProxy>
        <Proxy name="CellOutlineRepresentation" proxygroup="representations"
          proxyname="CellOutlineRepresentation"/>
        <ShareProperties subproxy="SurfaceRepresentation">
          <Exception name="Input"/>
          <Exception name="Visibility"/>
          <Exception name="Representation"/>
        </ShareProperties>
      </SubProxy>
    </Extension>
  </ProxyGroup>
</ServerManagerConfiguration>
