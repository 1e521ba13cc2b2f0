# A ParaView without Qt, such as a cluster's pvserver, gets all but the window's part.
if(PARAVIEW_USE_QT)
  add_subdirectory(window)
  paraview_plugin_add_auto_start(CLASS_NAME pqPowerCellsStarter
    INTERFACES starter SOURCES starter_sources)
  paraview_plugin_add_property_widget(KIND WIDGET TYPE axis_check_boxes
    CLASS_NAME pqAxisCheckBoxes INTERFACES boxes SOURCES boxes_sources)
  paraview_plugin_add_property_widget(KIND WIDGET_DECORATOR TYPE PowerCellsRelevance
    CLASS_NAME pqRelevanceDecorator INTERFACES decorator SOURCES decorator_sources)
  set(window
    UI_RESOURCES icons/PowerCells.qrc
    UI_INTERFACES ${starter} ${boxes} ${decorator}
    SOURCES ${starter_sources} ${boxes_sources} ${decorator_sources})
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
  ${window})

if(PARAVIEW_USE_QT)
  target_link_libraries(PowerCells PRIVATE PowerCellsWindow)
endif()
