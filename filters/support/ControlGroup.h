#pragma once

#include <string>

// What Linux's control groups, of either version, allow a container or a batch job. Both are
// infinite where there is no limit. `root` is put before every path.

namespace powercells {

/// In bytes. Cached files do not count, since they can be dropped.
double memoryLeftInGroup(const std::string& root = "");

/// How many cores' worth of time the group gets.
double coreQuotaOfGroup(const std::string& root = "");

/// The number that follows a word in a file or, with no word, that starts it.
double numberInFile(const std::string& path, const std::string& word, double otherwise);

} // namespace powercells
