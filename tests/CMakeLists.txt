set(POWERCELLS_GTEST_SOURCE "" CACHE PATH "GoogleTest's sources, where no built one suits")
if(POWERCELLS_GTEST_SOURCE)
  set(BUILD_GMOCK OFF CACHE BOOL "")
  add_subdirectory("${POWERCELLS_GTEST_SOURCE}" googletest EXCLUDE_FROM_ALL)
else()
  find_package(GTest REQUIRED)
endif()
include(GoogleTest)

# The fuzzers' invariants, which the tests check on seeded bytes.
file(GLOB invariants CONFIGURE_DEPENDS fuzz/*Invariants.cxx fuzz/PieceChecks.cxx)
add_library(Invariants STATIC ${invariants})
powercells_compile_by_folder(Invariants)
target_include_directories(Invariants PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(Invariants PUBLIC PowerCellsJobs)

# They link only with Clang. ./run fuzz builds them.
function(powercells_add_fuzzer name check)
  add_executable(${name} EXCLUDE_FROM_ALL fuzz/Fuzzer.cxx)
  target_compile_definitions(${name} PRIVATE POWERCELLS_CHECK=${check})
  target_link_libraries(${name} PRIVATE Invariants -fsanitize=fuzzer)
endfunction()
powercells_add_fuzzer(Fuzzer checkInvariants)
powercells_add_fuzzer(TiltedFuzzer checkTilted)
powercells_add_fuzzer(CurvedFuzzer checkCurved)
powercells_add_fuzzer(ShapeFuzzer checkShape)
powercells_add_fuzzer(ExpressionFuzzer checkExpression)
powercells_add_fuzzer(TableFuzzer checkTable)
powercells_add_fuzzer(AtomFuzzer checkAtoms)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *Test.cxx)
add_executable(CoreTests ${sources})
powercells_compile_by_folder(CoreTests)
target_link_libraries(CoreTests PRIVATE Invariants GTest::gtest_main)
gtest_discover_tests(CoreTests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 120 PROPERTIES LABELS core)

# Debian's ParaView needs an X server even to render off screen.
set(display xvfb-run --auto-servernum "--server-args=-screen 0 1600x1200x24 -noreset")

# ./run test makes these environments, if it finds micromamba.
function(powercells_add_python_test name environment)
  set(python "${PROJECT_BINARY_DIR}/conda/${environment}/bin/python")
  if(EXISTS "${python}")
    set(front ${ARGN})
    add_test(NAME "python.${name}" COMMAND ${front} "${python}"
      "${CMAKE_CURRENT_SOURCE_DIR}/python/${name}.py" ${${name}_arguments})
    set_tests_properties("python.${name}" PROPERTIES LABELS python TIMEOUT 900 ENVIRONMENT
      "PYTHONPATH=${PROJECT_SOURCE_DIR}/python;POWERCELLS_PLUGIN=$<TARGET_FILE:PowerCellsCore>")
    if(front)
      set_tests_properties("python.${name}" PROPERTIES RESOURCE_LOCK display)
    endif()
  endif()
endfunction()
set(test_pip_arguments "${PROJECT_BINARY_DIR}")
powercells_add_python_test(test_package oldest)
powercells_add_python_test(test_libraries python ${display})
powercells_add_python_test(test_pip python)

function(powercells_add_pvpython_test group script plugin)
  get_filename_component(name "${script}" NAME_WE)
  set(front)
  if(name MATCHES "examples|gui|manual|outlines|portable|states")
    set(front ${display})
  endif()
  add_test(NAME "${group}.${name}" COMMAND ${front} "${PVPYTHON}" "${script}")
  set_tests_properties("${group}.${name}" PROPERTIES LABELS "${group};${ARGN}" TIMEOUT 900
    ENVIRONMENT "POWERCELLS_PLUGIN=${plugin};PYTHONDONTWRITEBYTECODE=1")
  # Two that start at once may pick the same display.
  if(front)
    set_tests_properties("${group}.${name}" PROPERTIES RESOURCE_LOCK display)
  endif()
endfunction()

if(POWERCELLS_BUILD_PLUGIN)
  find_program(PVPYTHON pvpython REQUIRED)
  file(GLOB scripts CONFIGURE_DEPENDS pvpython/test_*.py)
  set(portable "${PROJECT_SOURCE_DIR}/python/powercells/portable/PowerCells.py")
  foreach(script IN LISTS scripts)
    powercells_add_pvpython_test(pvpython "${script}" "$<TARGET_FILE:PowerCells>")
    if(script MATCHES "_(divided|gui|installation|layout|manual|outlines|parallel|portable).py")
      continue()
    endif()
    # These take minutes, and are of the library's numbers, which the two plugins share.
    set(label)
    if(script MATCHES "test_(centroid_fit|derivatives|element_meshes|examples|exponents).py"
        OR script MATCHES "test_(geometry|limits|search|shapes|solver|tilted_boxes).py")
      set(label slow)
    endif()
    powercells_add_pvpython_test(portable "${script}" "${portable}" ${label})
  endforeach()
  # Its ranks outnumber the cores, and would starve a test beside it.
  set_tests_properties(pvpython.test_divided PROPERTIES RUN_SERIAL ON)
  # The longest start first, even on a first run.
  set_tests_properties(pvpython.test_examples pvpython.test_gui pvpython.test_manual
    pvpython.test_parallel PROPERTIES COST 100)
endif()

if(POWERCELLS_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
