#include "support/File.h"

#include <filesystem>
#include <fstream>

namespace powercells {

std::string bytesOfFile(const std::string& path) {
  const std::filesystem::path native = std::filesystem::u8path(path);
  std::error_code error;
  const auto size = std::filesystem::file_size(native, error);
  if (error || !std::filesystem::is_regular_file(native, error)) {
    return {};
  }
  std::string bytes(size, '\0');
  std::ifstream file(native, std::ios::binary);
  file.read(bytes.data(), static_cast<std::streamsize>(size));
  bytes.resize(file.gcount());
  return bytes;
}

bool isFullPath(const std::string& path) {
  return std::filesystem::u8path(path).is_absolute();
}

} // namespace powercells
