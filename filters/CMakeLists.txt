vtk_module_add_module(PowerCells::Filters
  CLASSES
    vtkCentroidalPowerDiagram
    vtkLatticeSeeds
    vtkPowerCellsFilter
    vtkPowerDiagram
  SOURCES
    adapters/CellGeometry.cxx
    adapters/Convexity.cxx
    adapters/DensityInput.cxx
    adapters/DiagramOutput.cxx
    adapters/DomainInput.cxx
    adapters/Frame.cxx
    adapters/Guard.cxx
    adapters/HistoryOutput.cxx
    adapters/ImageGeometry.cxx
    adapters/Outline.cxx
    adapters/Outputs.cxx
    adapters/Points.cxx
    adapters/Problem.cxx
    adapters/SeedInput.cxx
    adapters/StabilityOutput.cxx)
vtk_module_link(PowerCells::Filters PRIVATE "$<BUILD_INTERFACE:PowerCellsCore>")

paraview_add_server_manager_xmls(
  MODULE PowerCells::Filters
  XMLS
    ../xml/PowerCellsFilter.xml
    ../xml/CentroidalPowerDiagram.xml
    ../xml/LatticeSeeds.xml
    ../xml/PowerDiagram.xml)
