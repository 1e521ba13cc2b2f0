#include "support/Spool.h"

#include <algorithm>

#include <sys/resource.h>
#include <unistd.h>

namespace powercells {
namespace {

constexpr std::size_t mostInMemory = std::size_t{4} << 20U;

/// To write past the user's limit would end the process.
std::size_t mostOnDisk() {
  rlimit limit{};
  getrlimit(RLIMIT_FSIZE, &limit);
  return std::min<rlim_t>(limit.rlim_cur, Spool::capacity);
}

} // namespace

bool Spool::append(const void* bytes, std::size_t length) {
  if (!isFull_ && size_ + length <= mostInMemory) {
    const char* first = static_cast<const char*>(bytes);
    memory_.insert(memory_.end(), first, first + length);
  } else if (isFull_ || !appendToFile(bytes, length)) {
    isFull_ = true;
    return false;
  }
  size_ += length;
  return true;
}

bool Spool::appendToFile(const void* bytes, std::size_t length) {
  if (!file_) {
    file_.reset(std::tmpfile());
  }
  return file_ && size_ + length <= mostOnDisk() &&
         write(fileno(file_.get()), bytes, length) == static_cast<ssize_t>(length);
}

bool Spool::read(std::size_t start, void* bytes, std::size_t length) const {
  if (start < memory_.size()) {
    std::copy_n(memory_.data() + start, length, static_cast<char*>(bytes));
    return true;
  }
  return pread(fileno(file_.get()), bytes, length, static_cast<off_t>(start - memory_.size())) ==
         static_cast<ssize_t>(length);
}

} // namespace powercells
