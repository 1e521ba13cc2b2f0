#pragma once

#include <string>
#include <vector>

namespace powercells {

/// Batch systems and MPI launchers confine a process to fewer cores than the machine has.
std::vector<int> usableCores();

std::string hostName();

/// Throws InputError, which says what needs them and what to do, if so many more bytes are plainly
/// not to be had. Linux would rather grant them, and then end the process.
void requireMemory(double bytes, const std::string& purpose, const char* remedy);

} // namespace powercells
