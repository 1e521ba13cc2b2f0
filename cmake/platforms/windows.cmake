# Windows on x86-64, built with MinGW and run under Wine.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR x86_64)
set(CMAKE_C_COMPILER x86_64-w64-mingw32-gcc-posix)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
set(CMAKE_EXE_LINKER_FLAGS_INIT -static)
# Wine sometimes fails to start among addresses as random as newer kernels make them.
set(CMAKE_CROSSCOMPILING_EMULATOR setarch --addr-no-randomize
  env "WINEPREFIX=${CMAKE_BINARY_DIR}/wine" WINEDEBUG=-all LC_ALL=C.UTF-8 wine)
