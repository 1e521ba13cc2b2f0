#include "geometry/Quadrature.h"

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

template <int K>
std::vector<SimplexNode<K>> makeQuinticRule() {
  const auto factorial = [](int n) { return std::round(std::tgamma(n + 1)); };
  std::vector<SimplexNode<K>> nodes;
  // A node of each layer starts from equal shares, and adds to them twice, once or not at all.
  const auto add = [&](int layer, const Vector<K>& extra) {
    const double parts = K + 4 - 2 * layer;
    nodes.push_back({(Vector<K>::Ones() + 2 * extra) / parts,
                     (layer == 1 ? -1 : 1) * std::pow(parts, 5) * factorial(K - 1) /
                         (16 * factorial(layer) * factorial(K + 4 - layer))});
  };
  for (int first = 0; first < K; ++first) {
    for (int second = first; second < K; ++second) {
      add(0, Vector<K>::Unit(first) + Vector<K>::Unit(second));
    }
    add(1, Vector<K>::Unit(first));
  }
  add(2, Vector<K>::Zero());
  return nodes;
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

template <int K>
const std::vector<SimplexNode<K>>& quinticRule() {
  static const std::vector<SimplexNode<K>> nodes = makeQuinticRule<K>();
  return nodes;
}

template const std::vector<SimplexNode<2>>& quinticRule();
template const std::vector<SimplexNode<3>>& quinticRule();
template const std::vector<SimplexNode<4>>& quinticRule();

} // namespace powercells
