#pragma once

#include "support/Random.h"

#include <gtest/gtest.h>

#include <string_view>
#include <vector>

namespace powercells::testing {

/// Runs a fuzzer's check on seeded bytes. With words, every other trial is text made of them, after
/// so many zeros.
inline void checkOnSeededBytes(void (*check)(const std::uint8_t*, std::size_t), int trials,
                               const std::vector<std::string_view>& words = {}, int zeros = 0) {
  for (int trial = 0; trial < trials; ++trial) {
    Random random(trial);
    const auto anyBelow = [&random](std::size_t limit) {
      return static_cast<std::size_t>(random.uniform() * static_cast<double>(limit));
    };
    std::vector<std::uint8_t> bytes(anyBelow(120));
    for (std::uint8_t& byte : bytes) {
      byte = static_cast<std::uint8_t>(anyBelow(256));
    }
    if (!words.empty() && trial % 2 == 0) {
      bytes.assign(zeros, 0);
      for (std::size_t left = anyBelow(20); left > 0; --left) {
        const std::string_view word = words[anyBelow(words.size())];
        bytes.insert(bytes.end(), word.begin(), word.end());
      }
    }
    ASSERT_NO_THROW(check(bytes.data(), bytes.size())) << trial;
  }
}

} // namespace powercells::testing
