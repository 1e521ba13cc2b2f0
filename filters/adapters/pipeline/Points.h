#pragma once

#include "adapters/pipeline/Frame.h"
#include "support/Execution.h"

#include <vector>

class vtkDataArray;
class vtkDataSet;
class vtkPolyData;

namespace powercells {

/// Throws InputError, which uses the name, if a coordinate is not finite or is too large.
void checkPoints(const std::vector<Point>& points, const char* name);

/// A data set's points, checked.
std::vector<Point> pointsOf(vtkDataSet* data, const char* name);

Box<3> boundsOf(const std::vector<Point>& points);

/// The box of a property Bounds. Throws InputError unless it is 2D or 3D.
Box<3> boxOf(const double* bounds);

/// The axes along which a box has no size, to within the rounding of its coordinates.
std::vector<int> flatAxesOf(const Box<3>& box);

/// Whether a box is no thicker along its last axis than single precision would leave a plane.
bool isNearlyFlat(const Box<3>& box);

/// The highest dimension of any of a data set's cells; 0 if it has none.
int cellDimensionOf(vtkDataSet* data);

/// Gives the data these points, each a vertex.
void setVertices(vtkPolyData* data, vtkDataArray* positions, const Execution& execution);

} // namespace powercells
