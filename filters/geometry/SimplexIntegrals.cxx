#include "geometry/SimplexIntegrals.h"

namespace powercells {
namespace {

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

template <int K>
const std::vector<SimplexNode<K>>& quinticRule() {
  static const std::vector<SimplexNode<K>> nodes = makeQuinticRule<K>();
  return nodes;
}

template const std::vector<SimplexNode<2>>& quinticRule();
template const std::vector<SimplexNode<3>>& quinticRule();
template const std::vector<SimplexNode<4>>& quinticRule();

} // namespace powercells
