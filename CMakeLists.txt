cmake_minimum_required(VERSION 3.20...3.31)
# ParaView's package looks for MPI and HDF5 through the C compiler.
project(PowerCells VERSION 0.3.0 LANGUAGES C CXX)

option(POWERCELLS_BUILD_PLUGIN "Build the ParaView plugin, and not just the library" ON)
option(POWERCELLS_BUILD_BENCHMARKS "Build the benchmarks, which need CGAL and Voro++" OFF)
option(POWERCELLS_WARNINGS_AS_ERRORS "Stop at any compiler warning" OFF)
option(BUILD_TESTING "Build the tests" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")

include(GNUInstallDirs)
# Eigen 3.4's package turns down any range of versions that reaches Eigen 5.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Eigen is ${Eigen3_VERSION}. PowerCells needs 3.4 or later.")
endif()
find_package(Threads REQUIRED)
# Both are only headers, and so serve a build for another system too.
find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED CMAKE_FIND_ROOT_PATH_BOTH)
find_path(RAPIDJSON_INCLUDE_DIR rapidjson/writer.h REQUIRED CMAKE_FIND_ROOT_PATH_BOTH)

include(cmake/FolderUnits.cmake)
include(cmake/Platform.cmake)
include(filters/Library.cmake)
include(xml/Proxies.cmake)

if(POWERCELLS_BUILD_PLUGIN)
  include(cmake/ParaViewPackage.cmake)
  set(BUILD_SHARED_LIBS ON)
  paraview_plugin_scan(
    PLUGIN_FILES "${PROJECT_SOURCE_DIR}/plugin/paraview.plugin"
    PROVIDES_PLUGINS plugins
    ENABLE_BY_DEFAULT ON
    HIDE_PLUGINS_FROM_CACHE ON)
  paraview_plugin_build(
    PLUGINS ${plugins}
    LIBRARY_DESTINATION lib
    HEADERS_DESTINATION include/PowerCells
    ADD_INSTALL_RPATHS ON)
  # The Python package, which loads the plugin, needs it.
  add_dependencies(PowerCells PowerCellsCore)
endif()
include(python/Package.cmake)
include(cmake/Install.cmake)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
