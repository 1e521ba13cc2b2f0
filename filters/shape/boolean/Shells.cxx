#include "shape/boolean/Shells.h"

#include "geometry/Ridges.h"

namespace powercells {

template <int D>
std::vector<int> netMultiplicitiesOf(const Facets<D>& facets) {
  std::map<std::array<int, D>, std::pair<int, int>> firsts;
  std::vector<int> net(facets.size());
  for (int facet = 0; facet < facets.size(); ++facet) {
    std::array<int, D> key = facets.simplices[facet];
    int sign = 1;
    for (int a = 0; a < D; ++a) {
      for (int b = a + 1; b < D; ++b) {
        sign *= key[a] < key[b] ? 1 : key[a] > key[b] ? -1 : 0;
      }
    }
    std::sort(key.begin(), key.end());
    const auto [first, signOfFirst] = firsts.emplace(key, std::pair(facet, sign)).first->second;
    net[first] += sign * signOfFirst;
  }
  return net;
}

template <int D>
std::vector<int> unbalancedAmong(const Facets<D>& facets) {
  std::vector<int> found;
  Ridges<D>(facets).forEach([&](const RidgeUse* uses, int useCount) {
    const auto isForward = [](const RidgeUse& use) { return use.isForward; };
    if (2 * std::count_if(uses, uses + useCount, isForward) != useCount) {
      found.push_back(uses->facet);
    }
  });
  return found;
}

POWERCELLS_INSTANTIATE(netMultiplicitiesOf);
POWERCELLS_INSTANTIATE(unbalancedAmong);

} // namespace powercells
