#pragma once

#include <string>

namespace powercells {

/// Throws InputError, which says what needs them and what to do, if so many more bytes are plainly
/// not to be had. Linux would rather grant them, and then end the process. `sharers` is how many
/// times that the processes on this host need together.
void requireMemory(double bytes, double sharers, const std::string& purpose, const char* remedy);

} // namespace powercells
