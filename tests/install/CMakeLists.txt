# Another project, which uses an installed PowerCells.
cmake_minimum_required(VERSION 3.20)
project(Consumer LANGUAGES C CXX)

find_package(PowerCells REQUIRED)
add_executable(Consumer Consumer.cxx)
target_link_libraries(Consumer PRIVATE PowerCells::Filters)
