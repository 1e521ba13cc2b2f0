#pragma once

#include "density/Density.h"
#include "problem/PointInput.h"
#include "problem/mesh/InputMesh.h"
#include "problem/values/DensityInput.h"

namespace powercells {

/// The input's density in a frame, before it has a domain: an image's, a mesh's, that of
/// points, or 1.
template <int D>
struct InputDensity {
  /// A mesh gives none unless it has values on cells of the frame's dimension. Any of the three may
  /// be missing.
  InputDensity(const std::optional<DensitySource>& source, const std::optional<InputMesh>& cells,
               const std::optional<PointValues>& loose, const DensitySettings& settings,
               const Frame& frame, Warnings& warnings, const Execution& execution);

  /// The convex hull of where it is positive. Nothing if it is 1, or 0, everywhere.
  std::optional<Domain<D>> hull(const Execution& execution) const;

  /// Leaves out the points that fail a test, which is made on any thread, and warns of those.
  void keepPointsWhere(const std::function<bool(const Vector<D>&)>& isInside,
                       const Execution& execution);

  /// Takes its values. Only a mesh's is made 0 beyond the limits.
  std::unique_ptr<Density<D>> on(const Domain<D>& domain, const std::vector<Wall<D>>& limits,
                                 const Execution& execution);

  bool isOnPoints() const { return points_.has_value(); }

  std::optional<Mosaic<D>> image;
  std::optional<DensityMesh<D>> mesh;
  /// How messages refer to its array. Empty if it has none.
  std::string title;

private:
  struct Points {
    std::vector<Vector<D>> places;
    std::vector<double> masses;
  };

  std::optional<Points> points_;
  Warnings& warnings_;
  /// Otherwise it only serves for a mean.
  bool isTheMass_;
};

} // namespace powercells
