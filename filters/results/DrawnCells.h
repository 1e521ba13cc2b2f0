#pragma once

#include "data/Frame.h"
#include "data/Source.h"
#include "diagram/Labeller.h"
#include "geometry/BoxTree.h"
#include "geometry/SimplexMesh.h"

namespace powercells {

/// The polygons of a 2D result, which tell its cells apart where its generators alone cannot.
class DrawnCells {
public:
  /// Its points are turned by the matrix. The ids rise, and are those of its generators. Throws
  /// InputError if it has no polygons.
  DrawnCells(const Source& result, const std::vector<Label>& seedIds, const Eigen::Matrix3d& turn,
             const Execution& execution);

  /// −1 if none has the place, which lies in their plane.
  int generatorAt(const Point& place) const;

private:
  struct Part {
    Facet<3> corners;
    int generator;
  };

  std::vector<Part> parts_;
  BoxTree<3> tree_;
  double tolerance_;
};

} // namespace powercells
