#pragma once

#include "curved/Raster.h"
#include "curved/TabulatedMetric.h"
#include "density/CellMoments.h"
#include "diagram/Domain.h"
#include "shape/Solid.h"

#include <memory>

namespace powercells {

class TriangleDensity;

/// What curved cells divide, and how closely they are measured.
template <int D>
struct CurvedProblem {
  TabulatedMetric metric;
  Domain<D> domain;
  /// In 2D, the shape or else the domain. Null if that is a box, and in 3D.
  std::shared_ptr<const Solid<D>> solid;
  std::shared_ptr<const Raster<D>> raster;
  /// The relative error allowed in a cell's integrals.
  double tolerance;
  /// Where generators must stay, or null if they are free.
  std::shared_ptr<const Solid<D>> fence;
  /// In 2D it may take the place of the raster, which is then 1. The domain is not periodic.
  std::shared_ptr<const TriangleDensity> mesh{};
  /// Cells are then integrated as they were before the solid cut them. That is quicker, and keeps
  /// the mass of slivers that the solid's mending has lost.
  bool isMeshWithinSolid = false;
  std::shared_ptr<const Distance<D>> distance = std::make_shared<MetricDistance<D>>(metric);
  /// By how much a high p adds to the error of a rule of quadrature.
  double roughness = std::max(1.0, std::pow(metric.exponent(), 3) / 8);

  bool isUniform() const { return raster->isOne() && !mesh; }
  const Box<D>& bounds() const { return solid ? solid->bounds() : domain.bounds(); }
  /// The true length below which a feature is taken for rounding.
  double resolution() const { return metric.unit() * domain.resolution() + 4 * jitter(); }
  /// How far sites are moved on the globe, so that no border runs just along a wall.
  double jitter() const {
    return metric.isOnGlobe() ? std::max(1e-11 * metric.unit() * bounds().sizes().maxCoeff(),
                                         1e-13 * radiusOfGlobe)
                              : 0;
  }

  bool allows(const Vector<D>& place) const {
    return !fence || fence->contains(metric.wrap(place));
  }
  Vector<D> nearestAllowed(const Vector<D>& place) const {
    return allows(place)
               ? metric.wrap(place)
               : bestOnFence(metric.wrap(place), Stiffness<D>::Identity(), Vector<D>::Zero());
  }
  /// The place on the fence where a quadratic function is least, whose minimum is a step away.
  Vector<D> bestOnFence(const Vector<D>& from, const Stiffness<D>& stiffness,
                        const Vector<D>& step) const;
};

template <int D>
double leastEigenvalueOf(const Stiffness<D>& matrix);

} // namespace powercells
