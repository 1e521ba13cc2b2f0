vtk_module_add_module(PowerCells::Display
  CLASSES vtkCellOutlineFlags vtkCellOutlineRepresentation)
powercells_compile_by_folder(PowerCells::Display)
paraview_add_server_manager_xmls(MODULE PowerCells::Display XMLS Representations.xml)
