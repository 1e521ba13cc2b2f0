#pragma once

#include "density/UniformDensity.h"
#include "density/points/PointMasses.h"
#include "geometry/FacetTree.h"

namespace powercells {

/// For rays, which tell the points within a region.
template <int D>
FacetTree<D> boundaryOf(const Region<D>& region) {
  Facets<D> facets;
  for (const Facet<D>& facet : region.facets) {
    auto& corners = facets.simplices.emplace_back();
    std::iota(corners.begin(), corners.end(), count(facets.points));
    facets.points.insert(facets.points.end(), facet.begin(), facet.end());
  }
  return FacetTree<D>(std::move(facets), Execution());
}

/// Mass that lies on points, all of which every process has. A point on a border goes to the first
/// of the generators there, and faces have no mass.
template <int D>
class PointDensity final : public Density<D> {
public:
  /// The points lie in the domain, but for rounding.
  PointDensity(PointMasses<D> points, const Domain<D>& domain);

  void integrate(const PowerDiagram<D>& diagram, DiagramMoments<D>& moments,
                 const Execution& execution) const override;
  FaceIntegrals<D> integrateFaces(const PowerDiagram<D>& diagram, const FaceOptions& options,
                                  const Execution& execution) const override;
  std::vector<Moments<D>> integrateInside(const Regions<D>& regions,
                                          const Execution& execution) const override;
  std::vector<FaceMoments<D>> integrateAlong(const Regions<D>& regions,
                                             const Execution& /*execution*/) const override {
    return std::vector<FaceMoments<D>>(regions.count, FaceMoments<D>::Zero());
  }

  const PointMasses<D>* pointMasses() const override { return &points_; }
  /// As the points would give if each were spread over the space round it.
  const std::vector<DensityLevel>& levels() const override { return levels_; }
  /// Some of the points, none twice. If there are too few, the rest lie anywhere.
  std::vector<Vector<D>> sample(int pointCount, double exponent, const Random& random,
                                const Execution& execution) const override;
  void addTo(Fingerprint& fingerprint, const Execution& execution) const override;

private:
  void addLevelsOf(int node, int grain);

  PointMasses<D> points_;
  UniformDensity<D> space_;
  std::vector<DensityLevel> levels_;
  /// Level k is that of the points up to this one.
  std::vector<int> levelEnds_;
};

} // namespace powercells
