#include "support/File.h"

#include "support/Error.h"
#include "support/System.h"

#include <cerrno>
#include <filesystem>
#include <random>

namespace powercells {

std::ifstream openFile(const std::string& path) {
  const std::filesystem::path native = std::filesystem::u8path(path);
  std::error_code error;
  return std::filesystem::is_regular_file(native, error) ? std::ifstream(native, std::ios::binary)
                                                         : std::ifstream();
}

std::string bytesOfFile(const std::string& path) {
  std::error_code error;
  const auto size = std::filesystem::file_size(std::filesystem::u8path(path), error);
  std::string bytes(error ? 0 : size, '\0');
  bytes.resize(
      openFile(path).read(bytes.data(), static_cast<std::streamsize>(bytes.size())).gcount());
  return bytes;
}

std::string stampOfFile(const std::string& path) {
  const std::filesystem::path native = std::filesystem::u8path(path);
  std::error_code ignored;
  const auto time = std::filesystem::last_write_time(native, ignored).time_since_epoch();
  return text(std::filesystem::file_size(native, ignored), ' ',
              static_cast<std::int64_t>(time.count()));
}

std::optional<std::string> writeFile(const std::string& path, const std::string& bytes) {
  namespace fs = std::filesystem;
  const auto write = [](const fs::path& to, std::string_view content, std::ios::openmode mode) {
    errno = 0;
    std::ofstream file(to, std::ios::binary | mode);
    file.write(content.data(), static_cast<std::streamsize>(content.size()));
    file.close();
    return std::error_code(file ? 0 : errno != 0 ? errno : EIO, std::generic_category());
  };
  const auto causeOf = [](const std::error_code& error) {
    return error ? std::optional(error.message()) : std::nullopt;
  };
  std::error_code ignored;
  const fs::file_status former = fs::status(fs::u8path(path), ignored);
  // A device or a pipe cannot be replaced.
  if (fs::exists(former) && !fs::is_regular_file(former)) {
    return causeOf(write(fs::u8path(path), bytes, std::ios::out));
  }
  // Writing beyond the limit would end the process.
  if (static_cast<double>(bytes.size()) > fileSizeLimit()) {
    return causeOf(std::make_error_code(std::errc::file_too_large));
  }
  std::error_code error;
  const fs::path target = fs::weakly_canonical(fs::u8path(path), error);
  // A rename alone would replace a file that is protected.
  if (!error && fs::exists(former)) {
    error = write(target, "", std::ios::app);
  }
  const fs::path draft = target.parent_path() / text(".powercells-", std::random_device()());
  if (!error) {
    error = write(draft, bytes, std::ios::out);
  }
  if (!error && fs::exists(former)) {
    fs::permissions(draft, former.permissions(), ignored);
  }
  if (!error) {
    fs::rename(draft, target, error);
  }
  fs::remove(draft, ignored);
  return causeOf(error);
}

bool isFullPath(const std::string& path) {
  return std::filesystem::u8path(path).is_absolute();
}

} // namespace powercells
