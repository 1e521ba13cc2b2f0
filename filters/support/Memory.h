#pragma once

#include <string>

namespace powercells {

/// Throws InputError, which says what needs them and what to do, if so many more bytes are plainly
/// not to be had. Linux would rather grant them, and then end the process.
void requireMemory(double bytes, const std::string& purpose, const char* remedy);

} // namespace powercells
