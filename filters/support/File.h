#pragma once

#include <fstream>
#include <optional>
#include <string>

namespace powercells {

/// The path is in UTF-8 on every system, as VTK's are. The stream is not open unless it is that of
/// a plain file that can be read: a pipe would wait for more.
std::ifstream openFile(const std::string& path);

/// Empty for what cannot be opened so.
std::string bytesOfFile(const std::string& path);

/// It changes when the file does.
std::string stampOfFile(const std::string& path);

/// Returns why the file could not be written, or nothing if it was. A file that is there already is
/// replaced only once the new one is whole.
std::optional<std::string> writeFile(const std::string& path, const std::string& bytes);

/// Whether it names the same file whatever the current folder.
bool isFullPath(const std::string& path);

} // namespace powercells
