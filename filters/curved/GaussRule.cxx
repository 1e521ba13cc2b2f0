#include "curved/GaussRule.h"

#include "diagram/Metric.h"

#include <cmath>
#include <utility>

namespace powercells {
namespace {

/// The roots of Legendre's polynomial, by Newton's method.
GaussRule gaussRuleOf(int order) {
  GaussRule rule{};
  for (int k = 0; k < order; ++k) {
    double x = -std::cos(halfTurn * (k + 0.75) / (order + 0.5));
    double slope = 0;
    for (int step = 0; step < 8; ++step) {
      double value = 1;
      double below = 0;
      for (int n = 0; n < order; ++n) {
        below = std::exchange(value, ((2 * n + 1) * x * value - n * below) / (n + 1));
      }
      slope = order * (x * value - below) / (x * x - 1);
      x -= value / slope;
    }
    rule.nodes[k] = (1 + x) / 2;
    rule.weights[k] = 1 / ((1 - x * x) * slope * slope);
  }
  return rule;
}

} // namespace

const GaussRule& GaussRule::of(int order) {
  static const auto rules = [] {
    std::array<GaussRule, mostNodes + 1> all{};
    for (int n = 1; n <= mostNodes; ++n) {
      all[n] = gaussRuleOf(n);
    }
    return all;
  }();
  return rules[order];
}

} // namespace powercells
