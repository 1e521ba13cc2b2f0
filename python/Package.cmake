# Puts the Python package together: its sources, the library, and the XML of the proxies.
function(powercells_install_package folder)
  install(DIRECTORY "${PROJECT_SOURCE_DIR}/python/powercells" DESTINATION "${folder}" ${ARGN}
    PATTERN __pycache__ EXCLUDE)
  install(DIRECTORY "${PROJECT_BINARY_DIR}/xml" DESTINATION "${folder}/powercells" ${ARGN})
  install(TARGETS PowerCellsCore
    LIBRARY DESTINATION "${folder}/powercells/lib" ${ARGN}
    RUNTIME DESTINATION "${folder}/powercells/lib" ${ARGN})
  install(FILES "${PROJECT_SOURCE_DIR}/LICENSE" DESTINATION "${folder}/powercells/licences" ${ARGN})
  # The library holds code of these.
  foreach(package IN ITEMS libeigen3-dev libfast-float-dev rapidjson-dev)
    install(FILES /usr/share/doc/${package}/copyright RENAME ${package}.txt OPTIONAL
      DESTINATION "${folder}/powercells/licences" ${ARGN})
  endforeach()
endfunction()

# `cmake --install --component python` gives it alone, for a wheel.
powercells_install_package(. COMPONENT python EXCLUDE_FROM_ALL)
