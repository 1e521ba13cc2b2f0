# The peers are linked here and nowhere else.
set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE ON)
find_package(CGAL REQUIRED)
find_library(VORO_LIBRARY voro++ REQUIRED)

add_library(Contestants MODULE EXCLUDE_FROM_ALL
  Apollonius.cxx Blocks.cxx Cgal.cxx Core.cxx Profile.cxx Voro.cxx)
target_link_libraries(Contestants PRIVATE PowerCellsEngine CGAL::CGAL "${VORO_LIBRARY}")
set_target_properties(Contestants PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
