# Writes the proxies' XML into the build, and lists it in proxy_files. The shared properties are
# copied into each filter, because ParaView's Help pages leave out those of a base proxy.
set(xml_folder "${CMAKE_CURRENT_LIST_DIR}")

function(powercells_read_properties file variable)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${xml_folder}/${file}")
  file(READ "${xml_folder}/${file}" text)
  string(REGEX REPLACE ".*<SharedProperties>(.*)</SharedProperties>.*" "\\1" text "${text}")
  set(${variable} "${text}" PARENT_SCOPE)
endfunction()
powercells_read_properties(SeedProperties.xml seed_properties)
powercells_read_properties(SolverProperties.xml solver_properties)
powercells_read_properties(SharedProperties.xml shared)

set(proxy_files)
foreach(name IN ITEMS
    AtomReader CentroidalPowerDiagram FittedPowerDiagram LatticeSeeds PowerCellLabels
    PowerCellVoxels PowerCellsGeoJSONWriter PowerDiagram PrescribedMassDiagram)
  # The others use the cost only to report energies.
  if(name STREQUAL "CentroidalPowerDiagram")
    set(default_cost 0)
    set(planning_visibility default)
    set(candidates_required "<Property name=\"Candidates\" function=\"Candidates\"/>")
  else()
    set(default_cost 5)
    set(planning_visibility advanced)
    set(candidates_required)
  endif()
  if(name STREQUAL "PowerDiagram")
    set(fixed_seeds)
    set(fixed_seeds_in_group)
  else()
    string(CONFIGURE "${solver_properties}" fixed_seeds @ONLY)
    set(fixed_seeds_in_group "<Property name=\"FixedSeeds\"/><Property name=\"Start\"/>")
  endif()
  string(CONFIGURE "${shared}" shared_properties @ONLY)
  configure_file("${xml_folder}/${name}.xml" "${PROJECT_BINARY_DIR}/xml/${name}.xml" @ONLY)
  list(APPEND proxy_files "${PROJECT_BINARY_DIR}/xml/${name}.xml")
endforeach()
# For the portable plugin's menu.
file(COPY "${PROJECT_SOURCE_DIR}/plugin/icons/" DESTINATION "${PROJECT_BINARY_DIR}/xml"
  FILES_MATCHING PATTERN *.svg)
