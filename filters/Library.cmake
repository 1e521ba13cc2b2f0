# The library, which knows nothing of VTK. The plugin and the tests link its two static halves, and
# so reach what the shared one hides.
set(filters "${CMAKE_CURRENT_LIST_DIR}")

function(powercells_add_half target)
  list(TRANSFORM ARGN REPLACE "(.+)" "${filters}/\\1/*.cxx" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  list(FILTER sources EXCLUDE REGEX "${powercells_other_systems}")
  add_library(${target} STATIC ${sources})
  powercells_compile_by_folder(${target})
endfunction()

powercells_add_half(PowerCellsEngine
  algebra blocks curved density diagram geometry lifting medium shape solver support travel)
target_include_directories(PowerCellsEngine PUBLIC "${filters}")
# A compiler for another system must see these two folders, but none of the headers beside them.
set(headers "${PROJECT_BINARY_DIR}/headers")
file(COPY "${FAST_FLOAT_INCLUDE_DIR}/fast_float" "${RAPIDJSON_INCLUDE_DIR}/rapidjson"
  DESTINATION "${headers}")
target_include_directories(PowerCellsEngine SYSTEM PUBLIC "${headers}")
target_link_libraries(PowerCellsEngine PUBLIC Eigen3::Eigen Threads::Threads)
# Eigen would handle a 3D vector as a pair and a single, which stalls on every store and load.
target_compile_definitions(PowerCellsEngine PUBLIC EIGEN_UNALIGNED_VECTORIZE=0)
powercells_set_compiler_options(PowerCellsEngine)

powercells_add_half(PowerCellsJobs api data jobs maps problem results settings tables)
target_include_directories(PowerCellsJobs PUBLIC "${filters}/api")
target_link_libraries(PowerCellsJobs PUBLIC PowerCellsEngine)
target_compile_definitions(PowerCellsJobs PUBLIC "POWERCELLS_VERSION=\"${PROJECT_VERSION}\"")

# The shared library has its own copies of these, which must not bring in the static ones.
set(interface "${filters}/api/CInterface.cxx" "${filters}/api/Interface.cxx")
set_source_files_properties(${interface} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_library(PowerCellsCore SHARED ${interface})
add_library(PowerCells::Core ALIAS PowerCellsCore)
target_link_libraries(PowerCellsCore PRIVATE "$<BUILD_INTERFACE:PowerCellsJobs>")
target_include_directories(PowerCellsCore INTERFACE "$<BUILD_INTERFACE:${filters}/api>")
target_compile_features(PowerCellsCore INTERFACE cxx_std_17)
powercells_keep_own_symbols(PowerCellsCore)
set_target_properties(PowerCellsCore PROPERTIES
  OUTPUT_NAME powercells EXPORT_NAME Core DEFINE_SYMBOL POWERCELLS_EXPORTS)

set_target_properties(PowerCellsEngine PowerCellsJobs PowerCellsCore PROPERTIES
  POSITION_INDEPENDENT_CODE ON
  CXX_VISIBILITY_PRESET hidden)
