#pragma once

#include "lifting/insertion/Triangulation.h"

#include <optional>
#include <vector>

namespace powercells {

/// The dual vertex of each simplex of a triangulation. On a torus it is the copy nearest to one of
/// the simplex's points.
template <int D>
class Vertices {
public:
  /// See dualVertex for the accuracy.
  explicit Vertices(double accuracy) : accuracy_(accuracy) {}

  const Vector<D>& operator[](int simplex) const { return positions_[simplex]; }

  /// Computes those of the simplices that have a site from `firstNew` on, which are all that
  /// inserting those sites has made.
  void compute(const Triangulation<D>& triangulation, int firstNew, const Execution& execution);
  /// Computes those of these simplices alone.
  void update(const Triangulation<D>& triangulation, std::vector<int> simplices,
              const Execution& execution);

  /// Computes all after the points have moved. Returns the simplices that may have turned over or
  /// have a reflex facet; or nothing, if one is now too wide for the torus.
  std::optional<std::vector<int>> inspect(const Triangulation<D>& triangulation,
                                          const Execution& execution);

private:
  void resizeFor(const Triangulation<D>& triangulation);

  double accuracy_;
  Buffer<Vector<D>> positions_;
};

} // namespace powercells
