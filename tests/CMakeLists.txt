set(POWERCELLS_GTEST_SOURCE "" CACHE PATH "GoogleTest's sources, where no built one suits")
if(POWERCELLS_GTEST_SOURCE)
  set(BUILD_GMOCK OFF CACHE BOOL "")
  add_subdirectory("${POWERCELLS_GTEST_SOURCE}" googletest EXCLUDE_FROM_ALL)
else()
  find_package(GTest REQUIRED)
endif()
include(GoogleTest)

add_library(Invariants STATIC
  fuzz/CurvedInvariants.cxx fuzz/ExpressionInvariants.cxx fuzz/Invariants.cxx fuzz/PieceChecks.cxx
  fuzz/ShapeInvariants.cxx)
powercells_compile_by_folder(Invariants)
target_include_directories(Invariants PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(Invariants PUBLIC PowerCellsCore)

# They link only with Clang. ./run fuzz builds them.
function(powercells_add_fuzzer name check library)
  add_executable(${name} EXCLUDE_FROM_ALL fuzz/Fuzzer.cxx)
  target_compile_definitions(${name} PRIVATE POWERCELLS_CHECK=${check})
  target_link_libraries(${name} PRIVATE ${library} -fsanitize=fuzzer)
endfunction()
powercells_add_fuzzer(Fuzzer checkInvariants Invariants)
powercells_add_fuzzer(TiltedFuzzer checkTilted Invariants)
powercells_add_fuzzer(CurvedFuzzer checkCurved Invariants)
powercells_add_fuzzer(ShapeFuzzer checkShape Invariants)
powercells_add_fuzzer(ExpressionFuzzer checkExpression Invariants)

add_executable(CoreTests
  blocks/BlockDiagramTest.cxx
  density/ImageDensityTest.cxx
  diagram/CellNeighboursTest.cxx
  diagram/CellShapesTest.cxx
  diagram/DomainTest.cxx
  diagram/PowerDiagramTest.cxx
  geometry/planar/PlanarRegionTest.cxx
  lifting/insertion/TriangulationTest.cxx
  lifting/predicates/DoubledTest.cxx
  lifting/predicates/DyadicTest.cxx
  lifting/repair/RepairTest.cxx
  fuzz/InvariantsTest.cxx
  medium/MediumTest.cxx
  medium/curved/CurvedMediumTest.cxx
  medium/divided/DividedMediumTest.cxx
  medium/shaped/ShortcutsTest.cxx
  shape/cutting/FacetSplitterTest.cxx
  shape/meshing/NearMissesTest.cxx
  solver/algebra/GridHierarchyTest.cxx
  solver/algebra/LaplacianTest.cxx
  solver/descent/LocalRelaxationTest.cxx
  solver/energy/CostTest.cxx
  solver/energy/DerivativesTest.cxx
  solver/search/SolverTest.cxx
  solver/descent/ResponseTest.cxx
  solver/descent/RoughModelTest.cxx
  solver/transport/LimitsTest.cxx
  solver/transport/MassFitTest.cxx
  support/ControlGroupTest.cxx
  support/ExecutionTest.cxx
  support/PlatformTest.cxx)
powercells_compile_by_folder(CoreTests)
target_link_libraries(CoreTests PRIVATE Invariants GTest::gtest_main)
gtest_discover_tests(CoreTests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 120 PROPERTIES LABELS core)

if(POWERCELLS_BUILD_PLUGIN)
  add_library(TableInvariants STATIC fuzz/TableInvariants.cxx)
  target_include_directories(TableInvariants PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
  target_link_libraries(TableInvariants PUBLIC PowerCellsAdapters)
  powercells_add_fuzzer(TableFuzzer checkTable TableInvariants)
  add_executable(AdapterTests adapters/tables/TextTableTest.cxx)
  target_link_libraries(AdapterTests PRIVATE TableInvariants GTest::gtest_main)
  gtest_discover_tests(AdapterTests DISCOVERY_MODE PRE_TEST PROPERTIES LABELS adapters)

  find_program(PVPYTHON pvpython REQUIRED)
  file(GLOB scripts CONFIGURE_DEPENDS pvpython/test_*.py)
  foreach(script IN LISTS scripts)
    get_filename_component(name "${script}" NAME_WE)
    # Debian's ParaView needs an X server even to render off screen.
    set(display)
    if(name MATCHES "examples|gui|manual|outlines|states")
      set(display xvfb-run --auto-servernum "--server-args=-screen 0 1600x1200x24 -noreset")
    endif()
    add_test(NAME "pvpython.${name}" COMMAND ${display} "${PVPYTHON}" "${script}")
    set_tests_properties("pvpython.${name}" PROPERTIES
      LABELS pvpython
      TIMEOUT 900
      ENVIRONMENT "POWERCELLS_PLUGIN=$<TARGET_FILE:PowerCells>;PYTHONDONTWRITEBYTECODE=1")
  endforeach()
  # Its ranks outnumber the cores, and would starve a test beside it.
  set_tests_properties(pvpython.test_divided PROPERTIES RUN_SERIAL ON)
  # Two that start at once may pick the same display.
  set_tests_properties(pvpython.test_examples pvpython.test_gui pvpython.test_manual
    pvpython.test_outlines pvpython.test_states PROPERTIES RESOURCE_LOCK display)
endif()

if(POWERCELLS_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
