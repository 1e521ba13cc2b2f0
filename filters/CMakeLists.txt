vtk_module_add_module(PowerCells::Filters
  CLASSES
    vtkAtomReader
    vtkCentroidalPowerDiagram
    vtkFittedPowerDiagram
    vtkLatticeSeeds
    vtkPowerCellLabels
    vtkPowerCellVoxels
    vtkPowerCellsAlgorithm
    vtkPowerCellsFilter
    vtkPowerCellsGeoJSONWriter
    vtkPowerDiagram
    vtkPrescribedMassDiagram
  NOWRAP_HEADERS
    vtkPowerCellsSettings.h
  SOURCES
    vtk/Announcer.cxx
    vtk/Conversion.cxx
    vtk/Guard.cxx
    vtk/Processes.cxx
    vtk/Upstream.cxx
  )
powercells_compile_by_folder(PowerCells::Filters)
vtk_module_include(PowerCells::Filters PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api>")
vtk_module_link(PowerCells::Filters PRIVATE "$<BUILD_INTERFACE:PowerCellsJobs>")
# The PROJ within Debian 12's ParaView does not find its database, which has the shifts of datums.
file(GLOB proj_database "${VTK_PREFIX_PATH}/share/vtk-pv*/proj/proj.db")
vtk_module_definitions(PowerCells::Filters PRIVATE "POWERCELLS_PROJ_DATABASE=\"${proj_database}\""
  $<$<TARGET_EXISTS:VTK::IOGDAL>:POWERCELLS_HAS_GDAL>)

paraview_add_server_manager_xmls(MODULE PowerCells::Filters XMLS ${proxy_files})
