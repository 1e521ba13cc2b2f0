#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <stdexcept>
#include <string>

namespace powercells::testing {

/// Decisions that a fuzzer's bytes make. Beyond their end each takes the first way.
class Choices {
public:
  Choices(const std::uint8_t* bytes, std::size_t size) : next_(bytes), end_(bytes + size) {}

  bool areLeft() const { return next_ < end_; }
  int below(int limit) { return areLeft() ? *next_++ % limit : 0; }
  bool flip() { return below(2) == 1; }

  template <typename Item>
  Item oneOf(std::initializer_list<Item> items) {
    return items.begin()[below(static_cast<int>(items.size()))];
  }

  std::string rest() const { return {next_, end_}; }

private:
  const std::uint8_t* next_;
  const std::uint8_t* end_;
};

inline void require(bool holds, std::string_view claim) {
  if (!holds) {
    throw std::logic_error(std::string(claim));
  }
}

} // namespace powercells::testing
