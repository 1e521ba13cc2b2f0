# All that the build has to know of compilers and operating systems.
option(POWERCELLS_PORTABLE "Use only standard C++, to test what other platforms get" OFF)

if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT POWERCELLS_PORTABLE)
  set(powercells_other_systems support/SystemPortable)
else()
  set(powercells_other_systems support/SystemLinux)
endif()

# A process may have loaded another version of the library too, within the plugin.
function(powercells_keep_own_symbols target)
  target_link_options(${target} PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:-Bsymbolic>)
endfunction()

# The predicates' error bounds count on every operation being rounded as it is written.
function(powercells_set_compiler_options target)
  if(MSVC)
    set(options /fp:precise /utf-8 /bigobj /permissive- /Zc:preprocessor /W3)
    set(stop_at_warnings /WX)
  else()
    set(options -fno-fast-math -ffp-contract=off -fno-math-errno -Wall -Wextra -Wno-psabi)
    set(stop_at_warnings -Werror)
  endif()
  if(MINGW)
    # Each instance of a template takes a section, of which an object file has too few.
    list(APPEND options -Wa,-mbig-obj)
    # GCC counts on the registers that its own copy of an inline function spares, though the linker
    # may choose another file's copy.
    list(APPEND options $<$<CXX_COMPILER_ID:GNU>:-fno-ipa-ra>)
  endif()
  target_compile_options(${target} PUBLIC ${options}
    $<$<BOOL:${POWERCELLS_WARNINGS_AS_ERRORS}>:${stop_at_warnings}>)
  target_compile_definitions(${target} PUBLIC $<$<BOOL:${POWERCELLS_PORTABLE}>:POWERCELLS_PORTABLE>)
endfunction()
