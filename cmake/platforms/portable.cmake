# This machine, with nothing but standard C++, as Microsoft's compiler gets it.
set(POWERCELLS_PORTABLE ON CACHE BOOL "")
