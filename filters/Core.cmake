# The core knows nothing of VTK, so that it builds and tests without the plugin.
set(core_sources
  ${powercells_system_source}
  support/ControlGroup.cxx
  support/Decimal.cxx
  support/Execution.cxx
  support/File.cxx
  support/Memory.cxx
  support/Ranks.cxx
  support/Spool.cxx
  support/ThreadTeam.cxx
  lifting/insertion/ConeHull.cxx
  lifting/insertion/Districts.cxx
  lifting/insertion/Folding.cxx
  lifting/insertion/Inserter.cxx
  lifting/insertion/Insertion.cxx
  lifting/insertion/SpatialOrder.cxx
  lifting/insertion/Triangulation.cxx
  lifting/predicates/DualVertex.cxx
  lifting/predicates/Dyadic.cxx
  lifting/predicates/GridPredicates.cxx
  lifting/predicates/Predicates.cxx
  lifting/repair/Flipper.cxx
  lifting/repair/Refiller.cxx
  lifting/repair/Repair.cxx
  lifting/repair/Vertices.cxx
  diagram/CellFaces.cxx
  diagram/CellMesh.cxx
  diagram/CellShape.cxx
  diagram/Coincidence.cxx
  diagram/Domain.cxx
  diagram/DualMesh.cxx
  diagram/Labeller.cxx
  diagram/Lattice.cxx
  diagram/Neighbourhood.cxx
  diagram/PeriodicCopies.cxx
  diagram/PowerDiagram.cxx
  diagram/Revival.cxx
  diagram/Welding.cxx
  geometry/BoxTree.cxx
  geometry/Clipping.cxx
  geometry/FacetTree.cxx
  geometry/Ridges.cxx
  geometry/SimplexIntegrals.cxx
  geometry/Welding.cxx
  geometry/planar/Bridges.cxx
  geometry/planar/Ears.cxx
  geometry/planar/Merging.cxx
  geometry/planar/PlanarRegion.cxx
  density/CellIntegrator.cxx
  density/FaceFlux.cxx
  density/FaceIntegration.cxx
  density/Image.cxx
  density/ImageCoarsening.cxx
  density/ImageCrop.cxx
  density/ImageDensity.cxx
  density/ImageIntegration.cxx
  density/ImageSampler.cxx
  density/Region.cxx
  density/RegionIntegrator.cxx
  density/UniformDensity.cxx
  density/mesh/MeshDensity.cxx
  density/mesh/MeshIntegrator.cxx
  density/mesh/SimplexSampler.cxx
  shape/Sheet.cxx
  shape/Solid.cxx
  shape/VoxelBoundary.cxx
  shape/cutting/Bisectors.cxx
  shape/cutting/CutCell.cxx
  shape/cutting/FacetClipper.cxx
  shape/cutting/FacetCut.cxx
  shape/mending/Contacts.cxx
  shape/mending/Enclosure.cxx
  shape/mending/Holes.cxx
  shape/mending/Junctions.cxx
  shape/mending/Overlaps.cxx
  shape/mending/Partitions.cxx
  shape/mending/Soup.cxx
  shape/mending/Winding.cxx
  shape/meshing/Bodies.cxx
  shape/meshing/BodyShape.cxx
  shape/meshing/CutPoints.cxx
  shape/meshing/Inset.cxx
  shape/meshing/SheetPieces.cxx
  shape/meshing/SolidFaces.cxx
  shape/meshing/SolidPieces.cxx
  medium/Medium.cxx
  medium/State.cxx
  medium/convex/ConvexMedium.cxx
  medium/convex/ConvexSimplices.cxx
  medium/convex/ConvexTessellation.cxx
  medium/convex/RestlessRegions.cxx
  medium/shaped/ShapedFinder.cxx
  medium/shaped/ShapedMedium.cxx
  medium/shaped/SheetFinder.cxx
  medium/shaped/SheetMedium.cxx
  medium/shaped/SolidFinder.cxx
  medium/shaped/SolidMedium.cxx
  solver/algebra/GridHierarchy.cxx
  solver/algebra/Laplacian.cxx
  solver/algebra/LowestModes.cxx
  solver/algebra/QuasiNewton.cxx
  solver/descent/Accelerator.cxx
  solver/descent/CoarseModel.cxx
  solver/descent/Descent.cxx
  solver/descent/ElasticPreconditioner.cxx
  solver/descent/Lloyd.cxx
  solver/descent/LocalRelaxation.cxx
  solver/descent/Newton.cxx
  solver/descent/Stability.cxx
  solver/descent/SurrogateDescent.cxx
  solver/energy/Assessment.cxx
  solver/energy/Cost.cxx
  solver/energy/Derivatives.cxx
  solver/energy/Evaluator.cxx
  solver/energy/Expression.cxx
  solver/energy/IdealCells.cxx
  solver/search/Annealing.cxx
  solver/search/RandomStarts.cxx
  solver/search/Search.cxx
  solver/search/Solver.cxx
  solver/transport/Auction.cxx
  solver/transport/MassFit.cxx
  solver/transport/PriceTree.cxx)
list(TRANSFORM core_sources PREPEND "${CMAKE_CURRENT_LIST_DIR}/")

add_library(PowerCellsCore STATIC ${core_sources})
powercells_compile_by_folder(PowerCellsCore)
set_target_properties(PowerCellsCore PROPERTIES
  POSITION_INDEPENDENT_CODE ON
  CXX_VISIBILITY_PRESET hidden)
target_include_directories(PowerCellsCore PUBLIC "${CMAKE_CURRENT_LIST_DIR}")
target_link_libraries(PowerCellsCore PUBLIC Eigen3::Eigen Threads::Threads)

# Eigen would handle a 3D vector as a pair and a single, which stalls on every store and load.
target_compile_definitions(PowerCellsCore PUBLIC EIGEN_UNALIGNED_VECTORIZE=0)

powercells_set_compiler_options(PowerCellsCore)
