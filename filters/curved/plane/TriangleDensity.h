#pragma once

#include "curved/plane/Arc.h"
#include "density/mesh/DensityMesh.h"
#include "geometry/BoxTree.h"

namespace powercells {

/// A mesh's density as curved cells integrate it. Every process has all of it.
class TriangleDensity {
public:
  struct Triangle {
    /// From the lowest up.
    Corners<2, 3> corners;
    /// The factors of 1, x, y and xy, measured from the first corner.
    Vector<4> terms;

    Box<2> bounds() const { return Box<2>(corners[0]).extend(corners[1]).extend(corners[2]); }
    bool isEven() const { return terms.tail<3>().isZero(0); }
    double valueAt(const Vector<2>& place) const {
      const Vector<2> step = place - corners[0];
      return terms[0] + terms[1] * step.x() + (terms[2] + terms[3] * step.x()) * step.y();
    }
  };

  TriangleDensity(const DensityMesh<2>& mesh, const Execution& execution);

  const Triangle& operator[](int index) const { return triangles_[index]; }
  const BoxTree<2>& tree() const { return tree_; }

  double valueAt(const Vector<2>& place) const;
  /// Adds the parameters at which a leg may pass from one triangle to another.
  void addBreaksOf(const Leg& leg, std::vector<double>& breaks) const;

private:
  std::vector<Triangle> triangles_;
  BoxTree<2> tree_;
};

/// Adds the parameters at which a leg crosses the line through two points.
void addCrossings(const Leg& leg, const Facet<2>& line, std::vector<double>& crossings);

} // namespace powercells
