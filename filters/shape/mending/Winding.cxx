#include "shape/mending/Winding.h"

#include "geometry/Ridges.h"
#include "geometry/SimplexIntegrals.h"

#include <map>

namespace powercells {
namespace {

template <int D>
bool facesInward(const FacetTree<D>& tree, int facet) {
  const Facet<D> corners = tree.facets().cornersOf(facet);
  const Vector<D> area = areaVectorOf(corners);
  int axis = 0;
  area.cwiseAbs().maxCoeff(&axis);
  // Other parts are likely to touch it at its centre.
  const Vector<D> shares = Vector<3>(0.3819, 0.2887, 0.3294).head<D>();
  const bool isInsideAhead =
      tree.castRay(pointAt<D, D>(shares / shares.sum(), corners), axis, facet).count % 2 == 1;
  return isInsideAhead == (area[axis] > 0);
}

template <int D>
double widthOf(const Facet<D>& corners) {
  return measureOf<D, D>(corners) /
         (D == 2 ? 1 : (corners[1] - corners[0]).norm() + (corners[D - 1] - corners[0]).norm());
}

} // namespace

template <int D>
Winding<D>::Winding(const FacetTree<D>& tree, const std::vector<int>& parts, double tolerance,
                    const Execution& execution) {
  const Facets<D>& facets = tree.facets();
  const Ridges<D> ridges(facets);
  const Patches patches = Patches::of(facets, ridges);
  std::vector<std::vector<int>> members(patches.count);
  std::vector<std::pair<double, int>> widest(patches.count, {-1, 0});
  for (int facet = 0; facet < facets.size(); ++facet) {
    const double width = widthOf<D>(facets.cornersOf(facet));
    widest[patches.patchOf[facet]] = std::max(widest[patches.patchOf[facet]], {width, facet});
    if (width > 100 * tolerance) {
      members[patches.patchOf[facet]].push_back(facet);
    }
  }

  // One ray settles a patch. More of them catch a crossing that runs exactly along edges.
  constexpr int mostRays = 32;
  std::vector<char> isInward(patches.count);
  std::vector<int> dissenters(patches.count, -1);
  execution.forEach(patches.count, 16, [&](int patch) {
    const auto verdictOf = [&](int facet) {
      return static_cast<char>(facesInward(tree, facet) != patches.isAgainst[facet]);
    };
    isInward[patch] = verdictOf(widest[patch].second);
    for (int k = 0; k < count(members[patch]); k += 1 + count(members[patch]) / mostRays) {
      dissenters[patch] =
          verdictOf(members[patch][k]) != isInward[patch] ? members[patch][k] : dissenters[patch];
    }
  });
  int culprit = patches.twisted;
  for (const int dissenter : dissenters) {
    culprit = std::max(culprit, dissenter);
  }

  isReversed.resize(facets.size());
  std::map<int, bool> isPartReversed;
  for (int facet = 0; facet < facets.size(); ++facet) {
    const bool reversed = (isInward[patches.patchOf[facet]] != 0) != patches.isAgainst[facet];
    isReversed[facet] = reversed;
    if (parts[facet] >= 0 &&
        isPartReversed.emplace(parts[facet], reversed).first->second != reversed) {
      culprit = facet;
    }
  }
  ridges.forEach([&](const RidgeUse* uses, int useCount) {
    const auto forward = std::count_if(uses, uses + useCount, [&](const RidgeUse& use) {
      return use.isForward != isReversed[use.facet];
    });
    culprit = 2 * forward != useCount ? uses->facet : culprit;
  });
  doubtful = culprit >= 0 ? std::optional(culprit) : std::nullopt;
}

template <int D>
void Winding<D>::applyTo(Facets<D>& facets) const {
  for (int facet = 0; facet < facets.size(); ++facet) {
    if (isReversed[facet]) {
      std::swap(facets.simplices[facet][0], facets.simplices[facet][1]);
    }
  }
}

template struct Winding<2>;
template struct Winding<3>;

} // namespace powercells
