# A library of its own, so that tests and fuzzers can reach what the plugin hides.
set(adapter_sources
  adapters/input/Cloud.cxx
  adapters/input/CloudShares.cxx
  adapters/input/CostInput.cxx
  adapters/input/DataByRole.cxx
  adapters/input/DistanceInput.cxx
  adapters/input/DividedStart.cxx
  adapters/input/DomainInput.cxx
  adapters/input/EarlierResult.cxx
  adapters/input/FieldInput.cxx
  adapters/input/Georeferencing.cxx
  adapters/input/InputDensity.cxx
  adapters/input/LimitInput.cxx
  adapters/input/Lines.cxx
  adapters/input/MeanInput.cxx
  adapters/input/MediumInput.cxx
  adapters/input/Molecules.cxx
  adapters/input/MovedPoints.cxx
  adapters/input/PointInput.cxx
  adapters/input/Polygons.cxx
  adapters/input/Problem.cxx
  adapters/input/SeedCloud.cxx
  adapters/input/SeedInput.cxx
  adapters/input/ShapeInput.cxx
  adapters/input/Start.cxx
  adapters/input/UncutDomain.cxx
  adapters/input/UnusedSettings.cxx
  adapters/input/mesh/CellSplitter.cxx
  adapters/input/mesh/HigherOrder.cxx
  adapters/input/mesh/InputMesh.cxx
  adapters/input/mesh/MeshShape.cxx
  adapters/input/mesh/MeshValues.cxx
  adapters/input/values/DensityArray.cxx
  adapters/input/values/DensityInput.cxx
  adapters/input/values/DensitySamples.cxx
  adapters/input/values/DensityValues.cxx
  adapters/input/values/ImageGeometry.cxx
  adapters/input/values/ImageMask.cxx
  adapters/input/values/ImagePieces.cxx
  adapters/maps/Chart.cxx
  adapters/maps/CoordinateSystem.cxx
  adapters/maps/Longitudes.cxx
  adapters/maps/VectorReader.cxx
  adapters/output/CellArrays.cxx
  adapters/output/CellGeometry.cxx
  adapters/output/DiagramOutput.cxx
  adapters/output/FaceOutput.cxx
  adapters/output/GeoJson.cxx
  adapters/output/HistoryOutput.cxx
  adapters/output/IdleSeeds.cxx
  adapters/output/JsonValues.cxx
  adapters/output/Labelling.cxx
  adapters/output/Outputs.cxx
  adapters/output/PieceOutput.cxx
  adapters/output/Repetition.cxx
  adapters/output/ResultDomain.cxx
  adapters/output/ResultLabeller.cxx
  adapters/output/SmallFaces.cxx
  adapters/output/StabilityOutput.cxx
  adapters/output/StrayGenerators.cxx
  adapters/output/TriangulationOutput.cxx
  adapters/output/Voxels.cxx
  adapters/pipeline/Announcer.cxx
  adapters/pipeline/ArrayAllocation.cxx
  adapters/pipeline/ArrayStacking.cxx
  adapters/pipeline/BoundingBoxes.cxx
  adapters/pipeline/CellDimension.cxx
  adapters/pipeline/CheckedPoints.cxx
  adapters/pipeline/Frame.cxx
  adapters/pipeline/Gathering.cxx
  adapters/pipeline/Guard.cxx
  adapters/pipeline/ImageSteps.cxx
  adapters/pipeline/OneTypeCells.cxx
  adapters/pipeline/Packing.cxx
  adapters/pipeline/Processes.cxx
  adapters/pipeline/RowCopying.cxx
  adapters/pipeline/RowExchange.cxx
  adapters/pipeline/SeedBox.cxx
  adapters/pipeline/Streaming.cxx
  adapters/pipeline/Upstream.cxx
  adapters/tables/ColumnNames.cxx
  adapters/tables/DelimitedFile.cxx
  adapters/tables/LammpsDump.cxx
  adapters/tables/TableInput.cxx
  adapters/tables/TextDecoding.cxx
  adapters/tables/TextFields.cxx
  adapters/tables/TextLayout.cxx
  adapters/tables/TextRecords.cxx
  adapters/tables/TextTable.cxx)
list(TRANSFORM adapter_sources PREPEND "${CMAKE_CURRENT_LIST_DIR}/")

add_library(PowerCellsAdapters STATIC ${adapter_sources})
powercells_compile_by_folder(PowerCellsAdapters)
set_target_properties(PowerCellsAdapters PROPERTIES
  POSITION_INDEPENDENT_CODE ON
  CXX_VISIBILITY_PRESET hidden)
target_link_libraries(PowerCellsAdapters PUBLIC
  PowerCellsCore
  ParaView::VTKExtensionsIOCore
  VTK::CommonDataModel
  VTK::CommonMath
  VTK::FiltersCore
  VTK::IOInfovis
  VTK::ParallelCore)
target_link_libraries(PowerCellsAdapters PRIVATE VTK::ParallelDIY VTK::libproj)
# The PROJ within Debian 12's ParaView does not find its database, which has the shifts of datums.
file(GLOB proj_database "${VTK_PREFIX_PATH}/share/vtk-pv*/proj/proj.db")
target_compile_definitions(PowerCellsAdapters PRIVATE "POWERCELLS_PROJ_DATABASE=\"${proj_database}\"")
if(TARGET VTK::IOGDAL)
  target_link_libraries(PowerCellsAdapters PRIVATE VTK::IOGDAL)
  target_compile_definitions(PowerCellsAdapters PRIVATE POWERCELLS_HAS_GDAL)
endif()
