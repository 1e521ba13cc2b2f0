# Another project, which uses an installed PowerCells.
cmake_minimum_required(VERSION 3.20)
project(Consumer LANGUAGES C CXX)

find_package(PowerCells REQUIRED COMPONENTS Core)
add_executable(InCxx Districts.cxx)
target_link_libraries(InCxx PRIVATE PowerCells::Core)
add_executable(InC districts.c)
target_link_libraries(InC PRIVATE PowerCells::Core)

find_package(PowerCells REQUIRED)
add_executable(InVtk Filters.cxx)
target_link_libraries(InVtk PRIVATE PowerCells::Filters)
