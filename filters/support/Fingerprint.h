#pragma once

#include "support/Execution.h"
#include "support/Random.h"

#include <cstring>
#include <numeric>
#include <string>

namespace powercells {

/// A number that tells whether some data is what it was.
class Fingerprint {
public:
  std::uint64_t value() const { return value_; }

  template <typename... Numbers>
  void add(Numbers... numbers) {
    ((value_ = scramble(value_) ^ bitsOf(static_cast<double>(numbers))), ...);
  }

  void addText(const std::string& letters) {
    value_ = scramble(value_) ^ std::hash<std::string>()(letters);
  }

  /// The items must consist of doubles.
  template <typename Items>
  void addAll(const Items& items, const Execution& execution) {
    constexpr std::size_t words = sizeof(items[0]) / sizeof(double);
    std::vector<std::uint64_t> sums(execution.threads());
    execution.forEachBlock(static_cast<int>(items.size()), 1 << 16, [&](const Block& block) {
      const auto* numbers = reinterpret_cast<const double*>(items.data());
      std::uint64_t sum = 0;
      for (std::size_t k = block.begin * words; k < block.end * words; ++k) {
        sum += scramble(bitsOf(numbers[k]) + k * 0xd1342543de82ef95U);
      }
      sums[block.worker] += sum;
    });
    value_ = std::accumulate(sums.begin(), sums.end(), scramble(value_));
  }

private:
  static std::uint64_t bitsOf(double number) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &number, sizeof bits);
    return bits;
  }

  std::uint64_t value_ = 0;
};

} // namespace powercells
