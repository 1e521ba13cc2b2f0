paraview_add_plugin(PowerCells
  VERSION "${PROJECT_VERSION}"
  REQUIRED_ON_CLIENT
  REQUIRED_ON_SERVER
  MODULES PowerCells::Filters
  MODULE_FILES "${PROJECT_SOURCE_DIR}/filters/vtk.module")
