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

  /// Calls addItem(fingerprint, k) for the items 0 to itemCount − 1, on all threads.
  template <typename AddItem>
  void addEach(int itemCount, const AddItem& addItem, const Execution& execution) {
    std::vector<std::uint64_t> sums(execution.threads());
    execution.forEachBlock(itemCount, 1 << 16, [&](const Block& block) {
      std::uint64_t sum = 0;
      for (int k = block.begin; k < block.end; ++k) {
        Fingerprint item;
        item.value_ = k;
        addItem(item, k);
        sum += scramble(item.value_);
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
