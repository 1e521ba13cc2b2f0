vtk_module_add_module(PowerCells::Filters
  CLASSES
    vtkCentroidalPowerDiagram
    vtkLatticeSeeds
    vtkPowerCellLabels
    vtkPowerCellVoxels
    vtkPowerCellsFilter
    vtkPowerCellsGeoJSONWriter
    vtkPowerDiagram
    vtkPrescribedMassDiagram
  NOWRAP_HEADERS
    vtkPowerCellsSeedProperties.h
  )
powercells_compile_by_folder(Filters)
vtk_module_link(PowerCells::Filters PRIVATE "$<BUILD_INTERFACE:PowerCellsAdapters>")

include(../xml/Proxies.cmake)
paraview_add_server_manager_xmls(MODULE PowerCells::Filters XMLS ${proxy_files})
