#pragma once

#include <optional>
#include <string>

namespace powercells {

/// The path is in UTF-8 on every system, as VTK's are. Empty if it is not that of a plain file that
/// can be read: a pipe would wait for more.
std::string bytesOfFile(const std::string& path);

/// Returns why the file could not be written, or nothing if it was. A file that is there already is
/// replaced only once the new one is whole.
std::optional<std::string> writeFile(const std::string& path, const std::string& bytes);

/// Whether it names the same file whatever the current folder.
bool isFullPath(const std::string& path);

} // namespace powercells
