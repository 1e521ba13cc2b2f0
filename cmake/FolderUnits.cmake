# Most of the time that a source file takes to compile goes to Eigen's templates, which its
# neighbours instantiate too. So the files of each folder are compiled as one.
option(POWERCELLS_FOLDER_UNITS "Compile the files of each folder as one" ON)

function(powercells_compile_by_folder target)
  # The name of the target behind one of VTK's modules depends on the version.
  get_target_property(real ${target} ALIASED_TARGET)
  if(real)
    set(target ${real})
  endif()
  # GCC takes a file that a unit includes for a header, and then objects to its local types.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  # CMake's own setting makes units of another size.
  if(NOT POWERCELLS_FOLDER_UNITS OR CMAKE_UNITY_BUILD)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cxx$")
  foreach(source IN LISTS sources)
    get_filename_component(folder "${source}" ABSOLUTE)
    get_filename_component(folder "${folder}" DIRECTORY)
    file(RELATIVE_PATH folder "${PROJECT_SOURCE_DIR}" "${folder}")
    string(MAKE_C_IDENTIFIER "${folder}" folder)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${folder}")
  endforeach()
endfunction()
