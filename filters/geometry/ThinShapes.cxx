#include "geometry/ThinShapes.h"

#include "geometry/SimplexIntegrals.h"
#include "lifting/predicates/Determinant.h"

namespace powercells {
namespace {

Rectangle<Doubled, 3> spokesTo(const Facet<3>& facet, const Vector<3>& from) {
  Rectangle<Doubled, 3> spokes;
  for (int k = 0; k < 3; ++k) {
    for (int axis = 0; axis < 3; ++axis) {
      spokes[k][axis] = Doubled::difference(facet[k][axis], from[axis]);
    }
  }
  return spokes;
}

} // namespace

Vector<3> accurateAreaVectorOf(const Facet<3>& facet) {
  const Rectangle<Doubled, 3> spokes = spokesTo(facet, facet[0]);
  const auto minorIn = [&](int i, int j) { return minorOf(spokes[1], spokes[2], i, j).value / 2; };
  return {minorIn(1, 2), minorIn(2, 0), minorIn(0, 1)};
}

Moments<3> accurateMomentsOfCone(const Vector<3>& apex, const Facet<3>& facet) {
  return momentsOfCone<3>(relativeTo<3, 3>(apex, facet),
                          determinant<Doubled>(spokesTo(facet, apex)).value / 6);
}

std::optional<Moments<3>> accurateShapeInside(const std::vector<Facet<3>>& facets,
                                              const Vector<3>& about, double volume) {
  double reach = 0;
  for (const Facet<3>& facet : facets) {
    reach = std::max(reach, (facet[2] - facets[0][0]).lpNorm<Eigen::Infinity>());
  }
  if (!isSwamped(volume, reach)) {
    return std::nullopt;
  }
  Moments<3> sum;
  for (const Facet<3>& facet : facets) {
    sum += accurateMomentsOfCone(facets[0][0], facet);
  }
  return sum.movedBy(about - facets[0][0]);
}

} // namespace powercells
