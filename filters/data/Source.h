#pragma once

#include "powercells.hpp"

namespace powercells {

/// An input, with the name that messages give it.
struct Source : Input {
  Source() = default;
  Source(const std::optional<Input>& input, const char* title)
      : Input(input.value_or(Input())), name(input ? title : nullptr) {
    for (const auto& block : blocks) {
      emptyFeatureCount += blocksAreFeatures && block->points.rows == 0 ? 1 : 0;
    }
  }

  /// It may have no blocks on this process all the same.
  bool isGiven() const { return name != nullptr; }

  const char* name = nullptr;
  int emptyFeatureCount = 0;
};

/// What the user should hear of, if the request succeeds.
using Warnings = std::vector<std::string>;

/// Far inside the range of doubles, so that no integral overflows or underflows.
constexpr double largestCoordinate = 1e40;
constexpr double smallestDomain = 1e-30;

/// For one process. A 3D diagram of more would have more vertices than an int can index.
constexpr int largestSeedCount = 50'000'000;
/// Fewer are quicker if every process has them all.
constexpr int fewestSeedsToDivide = 10'000;

} // namespace powercells
