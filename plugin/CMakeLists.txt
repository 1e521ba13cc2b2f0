if(PARAVIEW_USE_QT)
  set(icons UI_RESOURCES icons/PowerCells.qrc)
endif()

paraview_add_plugin(PowerCells
  VERSION "${PROJECT_VERSION}"
  REQUIRED_ON_CLIENT
  REQUIRED_ON_SERVER
  MODULES PowerCells::Display PowerCells::Filters PowerCells::Panel
  MODULE_FILES
    "${PROJECT_SOURCE_DIR}/filters/vtk.module"
    "${CMAKE_CURRENT_SOURCE_DIR}/display/vtk.module"
    "${CMAKE_CURRENT_SOURCE_DIR}/panel/vtk.module"
  ${icons})
