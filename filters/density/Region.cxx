#include "density/Region.h"

#include "geometry/SimplexIntegrals.h"

namespace powercells {

template <int D>
Moments<D> shapeInside(const Region<D>& region) {
  const Vector<D> apex = region.facets.empty() ? region.about : region.facets[0][0];
  Moments<D> sum;
  for (const Facet<D>& own : region.facets) {
    const Facet<D> facet = relativeTo<D, D>(apex, own);
    sum += momentsOfCone<D>(facet, coneVolume<D>(Vector<D>::Zero(), facet));
  }
  return sum.movedBy(region.about - apex);
}

template <int D>
FaceMoments<D> shapeAlong(const Region<D>& region) {
  return sumAlong(region, [&](const Facet<D>& facet) {
    return productMomentsOf<D, D>(relativeTo<D, D>(region.about, facet), measureOf<D, D>(facet));
  });
}

template <int D>
void sumOverRanks(std::vector<Moments<D>>& moments, const Ranks& ranks) {
  if (ranks.size() == 1) {
    return;
  }
  Eigen::Matrix<double, D + 2, Eigen::Dynamic> sums(D + 2, count(moments));
  for (int k = 0; k < count(moments); ++k) {
    sums.col(k) << moments[k].first, moments[k].mass, moments[k].second;
  }
  ranks.sum(sums);
  for (int k = 0; k < count(moments); ++k) {
    moments[k] = {sums(D, k), sums.col(k).template head<D>(), sums(D + 1, k)};
  }
}

POWERCELLS_INSTANTIATE(shapeInside);
POWERCELLS_INSTANTIATE(shapeAlong);
template void sumOverRanks(std::vector<Moments<2>>&, const Ranks&);
template void sumOverRanks(std::vector<Moments<3>>&, const Ranks&);

} // namespace powercells
