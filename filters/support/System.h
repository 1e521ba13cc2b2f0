#pragma once

// What only the operating system can tell or do. cmake/Platform.cmake chooses the source.

#include <cstddef>
#include <string>
#include <vector>

namespace powercells {

/// Batch systems and MPI launchers confine a process to fewer cores than the machine has.
std::vector<int> usableCores();

/// How many cores' worth of time this process and its like may use, or infinity.
double coreQuota();

/// The same for all processes that share cores and memory.
std::string hostName();

/// The bytes that this process may still take, if so many on its host take as much. Infinity if
/// that is not known.
double availableMemory(double sharers);

/// The bytes that a file may have before writing to it ends the process.
double fileSizeLimit();

/// Asks the system to back a large allocation with huge pages, which spares most page faults and
/// address lookups. Only a hint.
void adviseHugePages(void* start, std::size_t bytes);

/// Gives the whole pages of a stretch of memory back to the system. Their contents are lost.
void releasePages(void* start, std::size_t bytes);

} // namespace powercells
