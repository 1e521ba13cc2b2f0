add_library(PowerCellsWindow STATIC
  Colours.cxx
  FirstPicture.cxx
  HistoryViews.cxx
  MapBeneath.cxx
  MenuDefaults.cxx
  Proxies.cxx
  pqAxisCheckBoxes.cxx
  pqPowerCellsStarter.cxx
  pqRelevanceDecorator.cxx)
powercells_compile_by_folder(PowerCellsWindow)
set_target_properties(PowerCellsWindow PROPERTIES
  POSITION_INDEPENDENT_CODE ON
  CXX_VISIBILITY_PRESET hidden)
target_include_directories(PowerCellsWindow PUBLIC .)
target_link_libraries(PowerCellsWindow PUBLIC ParaView::pqComponents ParaView::RemotingViews)
