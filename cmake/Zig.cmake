# Builds the library with Zig's Clang, for the target that ZIG names. The library then holds its own
# C++ runtime, and needs only the system's C library.
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES ZIG)
string(REGEX MATCH "^[^-]+" CMAKE_SYSTEM_PROCESSOR "${ZIG}")
if(ZIG MATCHES windows)
  set(CMAKE_SYSTEM_NAME Windows)
elseif(ZIG MATCHES macos)
  set(CMAKE_SYSTEM_NAME Darwin)
  # There are no paths in the library to be changed.
  set(CMAKE_INSTALL_NAME_TOOL true)
else()
  set(CMAKE_SYSTEM_NAME Linux)
endif()
set(CMAKE_SKIP_RPATH ON)

foreach(tool IN ITEMS ar ranlib)
  file(CONFIGURE OUTPUT "${CMAKE_BINARY_DIR}/zig-${tool}" CONTENT "#!/bin/sh\nzig ${tool} \"$@\"\n")
  file(CHMOD "${CMAKE_BINARY_DIR}/zig-${tool}" PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
endforeach()
set(CMAKE_AR "${CMAKE_BINARY_DIR}/zig-ar" CACHE FILEPATH "")
set(CMAKE_RANLIB "${CMAKE_BINARY_DIR}/zig-ranlib" CACHE FILEPATH "")
set(CMAKE_C_COMPILER zig cc -target ${ZIG})
set(CMAKE_CXX_COMPILER zig c++ -target ${ZIG})
# With the same options throughout, Zig builds its runtime only once.
set(CMAKE_C_FLAGS_INIT "-O3 -g0 -s")
set(CMAKE_CXX_FLAGS_INIT "-O3 -g0 -s -Wno-unused-command-line-argument")

# Most of the time goes to Eigen's templates, which larger units instantiate less often.
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 32)
set(Eigen3_DIR /usr/share/eigen3/cmake)
