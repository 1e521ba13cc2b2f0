#pragma once

#include "density/FaceIntegrals.h"
#include "diagram/Moments.h"
#include "geometry/SimplexMesh.h"
#include "support/Execution.h"

namespace powercells {

/// Any part of space by its boundary, or any part of a plane. Its facets add up with their signs.
template <int D>
struct Region {
  std::vector<Facet<D>> facets;
  /// The point that moments are taken about.
  Vector<D> about;

  Box<D> bounds() const {
    Box<D> box;
    for (const Facet<D>& facet : facets) {
      for (const Vector<D>& corner : facet) {
        box.extend(corner);
      }
    }
    return box;
  }

  /// Of a flat region.
  Vector<D> areaVector() const {
    Vector<D> sum = Vector<D>::Zero();
    for (const Facet<D>& facet : facets) {
      sum += areaVectorOf(facet);
    }
    return sum;
  }
};

/// Regions that are made when they are needed, on any thread.
template <int D>
struct Regions {
  int count;
  /// It gets a region with no facets.
  std::function<void(int worker, int index, Region<D>&)> fill;

  /// measure(worker, region) for each.
  template <typename Measure>
  auto measured(const Measure& measure, const Execution& execution) const {
    std::vector<decltype(measure(0, Region<D>()))> results(count);
    execution.forEachBlock(count, std::clamp(count / 256, 1, 64), [&](const Block& block) {
      Region<D> region;
      for (int index = block.begin; index < block.end; ++index) {
        region.facets.clear();
        fill(block.worker, index, region);
        results[index] = measure(block.worker, region);
      }
    });
    return results;
  }
};

/// Of density 1, inside a boundary.
template <int D>
Moments<D> shapeInside(const Region<D>& region);

/// Over a flat region, given those over a facet as if it counted positively.
template <int D, typename OverFacet>
FaceMoments<D> sumAlong(const Region<D>& region, const OverFacet& overFacet) {
  const Vector<D> normal = region.areaVector();
  FaceMoments<D> sum = FaceMoments<D>::Zero();
  for (const Facet<D>& facet : region.facets) {
    sum += (areaVectorOf(facet).dot(normal) < 0 ? -1.0 : 1.0) * overFacet(facet);
  }
  return sum;
}

/// Of density 1, over a flat region.
template <int D>
FaceMoments<D> shapeAlong(const Region<D>& region);

/// Replaces each with its sum over all processes.
template <int D>
void sumOverRanks(std::vector<Moments<D>>& moments, const Ranks& ranks);
template <int D>
void sumOverRanks(std::vector<FaceMoments<D>>& moments, const Ranks& ranks) {
  ranks.sum(moments.empty() ? nullptr : moments[0].data(), moments.size() * (D + 1) * (D + 1));
}

} // namespace powercells
