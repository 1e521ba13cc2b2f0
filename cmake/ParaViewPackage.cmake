# Finds ParaView. Debian 13's package lists its Python modules under names that their files do not
# have, and stops when it checks them. Nothing here links to them, so they are left out of the check.
function(powercells_skip_python_modules variable access)
  if(access STREQUAL "MODIFIED_ACCESS")
    list(FILTER ${variable} EXCLUDE REGEX "^(VTK|ParaView[A-Za-z]*)::(vtk|.*Python)")
    set(${variable} "${${variable}}" PARENT_SCOPE)
  endif()
endfunction()
variable_watch(_cmake_import_check_targets powercells_skip_python_modules)

find_package(ParaView 5.11 REQUIRED)
