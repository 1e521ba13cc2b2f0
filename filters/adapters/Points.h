#pragma once

#include "adapters/Frame.h"

#include <vector>

class vtkDataSet;

namespace powercells {

/// Throws InputError, which uses the name, if a coordinate is not finite or is too large.
void checkPoints(const std::vector<Point>& points, const char* name);

/// A data set's points, checked.
std::vector<Point> pointsOf(vtkDataSet* data, const char* name);

Box<3> boundsOf(const std::vector<Point>& points);

/// The axes along which a box has no size, to within the rounding of its coordinates.
std::vector<int> flatAxesOf(const Box<3>& box);

/// Whether a box is no thicker along its last axis than single precision would leave a plane.
bool isNearlyFlat(const Box<3>& box);

/// Whether a data set is nothing but points: not an image, and without 2D or 3D cells.
bool isPointCloud(vtkDataSet* data);

/// The highest dimension of any of a data set's cells; 0 if it has none.
int cellDimensionOf(vtkDataSet* data);

} // namespace powercells
