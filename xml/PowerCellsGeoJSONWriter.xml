<ServerManagerConfiguration>
  <ProxyGroup name="writers">
    <WriterProxy name="PowerCellsGeoJSONWriter" label="Power Cells GeoJSON Writer"
      class="vtkPowerCellsGeoJSONWriter" supports_parallel="1">
      <Documentation short_help="Saves 2D cells, faces or generators for a GIS.">
        Writes one feature for each cell, however many pieces it has, with its arrays.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <DataTypeDomain name="input_type">
          <DataType value="vtkPointSet"/>
        </DataTypeDomain>
        <Documentation>
          Polygons, lines or points that lie flat in x and y.
        </Documentation>
      </InputProperty>

      <StringVectorProperty name="FileName" label="File Name" command="SetFileName"
        number_of_elements="1" panel_visibility="never">
        <Documentation>
          The name of the file to write.
        </Documentation>
      </StringVectorProperty>

      <Hints>
        <WriterFactory extensions="geojson" file_description="GeoJSON for a GIS"/>
      </Hints>
    </WriterProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
