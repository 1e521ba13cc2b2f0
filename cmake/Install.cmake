# ParaView's own functions install the plugin and its headers. This adds the rest, and the packages.
install(TARGETS PowerCellsCore EXPORT PowerCellsTargets
  LIBRARY DESTINATION lib ARCHIVE DESTINATION lib RUNTIME DESTINATION bin
  INCLUDES DESTINATION include/PowerCells)
install(FILES filters/api/powercells.h filters/api/powercells.hpp DESTINATION include/PowerCells)
install(EXPORT PowerCellsTargets NAMESPACE PowerCells:: DESTINATION lib/cmake/PowerCells)
include(CMakePackageConfigHelpers)
configure_file(cmake/PowerCellsConfig.cmake.in PowerCellsConfig.cmake @ONLY)
write_basic_package_version_file(PowerCellsConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES
  "${PROJECT_BINARY_DIR}/PowerCellsConfig.cmake"
  "${PROJECT_BINARY_DIR}/PowerCellsConfigVersion.cmake"
  cmake/ParaViewPackage.cmake
  DESTINATION lib/cmake/PowerCells)
install(DIRECTORY data docs examples DESTINATION share/PowerCells PATTERN __pycache__ EXCLUDE)
powercells_install_package(lib/PowerCells/python)
install(FILES LICENSE README.md DESTINATION share/PowerCells)

if(NOT POWERCELLS_BUILD_PLUGIN)
  return()
endif()
set(paraview_series "${ParaView_VERSION_MAJOR}.${ParaView_VERSION_MINOR}")
math(EXPR next_minor "${ParaView_VERSION_MINOR} + 1")
set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_NAME powercells)
set(CPACK_PACKAGE_CONTACT "The PowerCells project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "ParaView plugin for power diagrams of images and volumes")
set(CPACK_PACKAGE_DESCRIPTION "Add /usr/lib/PowerCells to PV_PLUGIN_PATH to have ParaView load it.")
set(CPACK_PACKAGE_FILE_NAME
  "powercells-${PROJECT_VERSION}-paraview${paraview_series}-${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
# A plugin loads only in the version of ParaView that it was built against.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "paraview (>= ${paraview_series}), paraview (<< ${ParaView_VERSION_MAJOR}.${next_minor})")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS python3-paraview)
set(CPACK_STRIP_FILES ON)
include(CPack)
