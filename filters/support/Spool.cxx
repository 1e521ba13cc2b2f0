#include "support/Spool.h"

#include "support/System.h"

#include <algorithm>

namespace powercells {
namespace {

constexpr std::size_t mostInMemory = std::size_t{4} << 20U;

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
  return file_ &&
         static_cast<double>(size_ + length) <= std::min<double>(fileSizeLimit(), capacity) &&
         std::fseek(file_.get(), 0, SEEK_END) == 0 &&
         std::fwrite(bytes, 1, length, file_.get()) == length && std::fflush(file_.get()) == 0;
}

bool Spool::read(std::size_t start, void* bytes, std::size_t length) const {
  if (start + length <= memory_.size()) {
    std::copy_n(memory_.data() + start, length, static_cast<char*>(bytes));
    return true;
  }
  return std::fseek(file_.get(), static_cast<long>(start - memory_.size()), SEEK_SET) == 0 &&
         std::fread(bytes, 1, length, file_.get()) == length;
}

} // namespace powercells
