#include "support/File.h"

#include <cerrno>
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

std::optional<std::string> writeFile(const std::string& path, const std::string& bytes) {
  errno = 0;
  std::ofstream file(std::filesystem::u8path(path), std::ios::binary);
  file.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  file.close();
  return file ? std::nullopt : std::optional(std::generic_category().message(errno));
}

bool isFullPath(const std::string& path) {
  return std::filesystem::u8path(path).is_absolute();
}

} // namespace powercells
