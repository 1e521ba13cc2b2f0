#include "geometry/Ridges.h"

#include <cmath>
#include <numeric>
#include <tuple>

namespace powercells {

template <int D>
Ridges<D>::Ridges(const Facets<D>& facets) : uses_(std::size_t{D} * facets.simplices.size()) {
  const auto useAt = [&](int facet, int k) {
    const int from = facets.simplices[facet][(k + 1) % D];
    const int to = facets.simplices[facet][(k + D - 1) % D];
    return RidgeUse{{std::min(from, to), std::max(from, to)},
                    facet,
                    static_cast<std::int16_t>(k),
                    D == 2 ? k == 1 : from < to};
  };
  // By the lower point first, which leaves only short runs to sort.
  std::vector<int> next(facets.points.size() + 1);
  for (int k = 0; k < count(uses_); ++k) {
    ++next[useAt(k / D, k % D).points[0] + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (int k = 0; k < count(uses_); ++k) {
    const RidgeUse use = useAt(k / D, k % D);
    uses_[next[use.points[0]]++] = use;
  }
  for (int point = 0; point < count(facets.points); ++point) {
    std::sort(uses_.begin() + (point > 0 ? next[point - 1] : 0), uses_.begin() + next[point],
              [](const RidgeUse& a, const RidgeUse& b) {
                return std::tie(a.points[1], a.facet) < std::tie(b.points[1], b.facet);
              });
  }
}

template <int D>
std::vector<Edge> Ridges<D>::open() const {
  std::vector<Edge> found;
  forEach([&](const RidgeUse* uses, int useCount) {
    if (useCount % 2 == 1) {
      found.push_back(uses->points);
    }
  });
  return found;
}

template <int D>
std::vector<RidgeUse> inTurn(const RidgeUse* uses, int useCount, const Facets<D>& facets) {
  const Vector<D>& start = facets.points[uses->points[0]];
  const auto wingOf = [&](const RidgeUse& use) -> Vector<D> {
    return facets.points[facets.simplices[use.facet][use.opposite]] - start;
  };
  std::vector<std::pair<double, int>> angles;
  for (int k = 0; k < useCount; ++k) {
    const Vector<D> wing = wingOf(uses[k]);
    if constexpr (D == 2) {
      angles.emplace_back(std::atan2(wing.y(), wing.x()), k);
    } else {
      const Vector<D> axis = (facets.points[uses->points[1]] - start).normalized();
      const Vector<D> across = axis.cross(wingOf(uses[0]));
      angles.emplace_back(-std::atan2(wing.dot(across), wing.dot(across.cross(axis))), k);
    }
  }
  std::sort(angles.begin(), angles.end());
  std::vector<RidgeUse> sorted(useCount);
  std::transform(angles.begin(), angles.end(), sorted.begin(),
                 [&](const auto& entry) { return uses[entry.second]; });
  return sorted;
}

template <int D>
Patches Patches::of(const Facets<D>& facets, const Ridges<D>& ridges) {
  struct Link {
    int facet = -1;
    bool disagrees = false;
  };
  std::vector<std::array<Link, D>> links(facets.size());
  ridges.forEach([&](const RidgeUse* uses, int useCount) {
    for (int k = 0; useCount == 2 && k < 2; ++k) {
      links[uses[k].facet][uses[k].opposite] = {uses[1 - k].facet,
                                                uses[0].isForward == uses[1].isForward};
    }
  });
  Patches patches{std::vector<int>(facets.size(), -1), 0, std::vector<bool>(facets.size())};
  const auto spread = [&](std::vector<int>& members, int facet) {
    for (const auto& [other, disagrees] : links[facet]) {
      const bool isAgainst = patches.isAgainst[facet] != disagrees;
      if (other >= 0 && patches.patchOf[other] < 0) {
        patches.patchOf[other] = patches.count;
        patches.isAgainst[other] = isAgainst;
        members.push_back(other);
      } else if (other >= 0 && patches.isAgainst[other] != isAgainst) {
        patches.twisted = other;
      }
    }
  };
  for (int first = 0; first < facets.size(); ++first) {
    if (patches.patchOf[first] >= 0) {
      continue;
    }
    patches.patchOf[first] = patches.count;
    std::vector<int> members{first};
    std::size_t against = 0;
    for (std::size_t k = 0; k < members.size(); ++k) {
      against += patches.isAgainst[members[k]] ? 1 : 0;
      spread(members, members[k]);
    }
    for (std::size_t k = 0; 2 * against > members.size() && k < members.size(); ++k) {
      patches.isAgainst[members[k]].flip();
    }
    ++patches.count;
  }
  return patches;
}

template <int D>
Patches windAlike(Facets<D>& facets) {
  Patches patches = Patches::of(facets, Ridges<D>(facets));
  for (int facet = 0; facet < facets.size(); ++facet) {
    if (patches.isAgainst[facet]) {
      std::swap(facets.simplices[facet][0], facets.simplices[facet][1]);
    }
  }
  return patches;
}

template class Ridges<2>;
template class Ridges<3>;
POWERCELLS_INSTANTIATE(inTurn);
template Patches Patches::of(const Facets<2>&, const Ridges<2>&);
template Patches Patches::of(const Facets<3>&, const Ridges<3>&);
POWERCELLS_INSTANTIATE(windAlike);

} // namespace powercells
