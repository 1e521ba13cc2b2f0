#pragma once

#include <cstddef>
#include <cstdio>
#include <memory>
#include <vector>

namespace powercells {

/// Bytes that are written once and read at will. Beyond the first few megabytes they go to a
/// temporary file, which has no name and ends with the spool. It is for one thread at a time.
class Spool {
public:
  static constexpr std::size_t capacity = std::size_t{1} << 30U;

  std::size_t size() const { return size_; }

  /// False, now and from now on, if the spool or the disk is full.
  bool append(const void* bytes, std::size_t length);
  /// Of what one call appended. False if it cannot be read.
  bool read(std::size_t start, void* bytes, std::size_t length) const;

private:
  bool appendToFile(const void* bytes, std::size_t length);

  std::vector<char> memory_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, &std::fclose};
  std::size_t size_ = 0;
  bool isFull_ = false;
};

} // namespace powercells
