#pragma once

#include "adapters/input/Lines.h"

#include <vtkDataObject.h>
#include <vtkSmartPointer.h>

#include <functional>

namespace powercells {

struct PointMover {
  std::function<Point(const Point&)> point;
  /// For data that is only lines, which may get more points.
  std::function<Polyline(const Polyline&)> line;
};

/// A copy of a data set, or of blocks of them, in other places. Lines lose their arrays.
vtkSmartPointer<vtkDataObject> withMovedPoints(vtkDataObject* data, const PointMover& mover,
                                               const char* name);

} // namespace powercells
