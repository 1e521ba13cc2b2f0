#pragma once

#include <array>

namespace powercells {

/// Gauss and Legendre's nodes between 0 and 1, with weights that sum to 1.
struct GaussRule {
  static constexpr int highestOrder = 10;
  /// A rule may have this many, though orderFor does not ask for it.
  static constexpr int mostNodes = 16;

  /// Both are 0 beyond its order.
  std::array<double, mostNodes> nodes;
  std::array<double, mostNodes> weights;

  /// With so many nodes.
  static const GaussRule& of(int order);

  /// The least order whose error is within the budget, if each node multiplies it by `gain`. Above
  /// the highest if there is none.
  static int orderFor(double gain, double budget) {
    int order = 1;
    for (double error = gain; error > budget && order <= highestOrder; error *= gain) {
      ++order;
    }
    return order;
  }
};

} // namespace powercells
