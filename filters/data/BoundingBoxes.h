#pragma once

#include "data/Frame.h"
#include "support/Ranks.h"

#include <string>
#include <vector>

namespace powercells {

Box<3> boundsOf(const std::vector<Point>& points);

/// Empty if there are no points.
Box<3> boundsOfPoints(const Data& data);

/// Round the boxes of all processes.
Box<3> boundsOfAll(const Box<3>& own, const Ranks& ranks);

/// The box of a property Bounds. Throws InputError unless it is 2D or 3D.
Box<3> boxOf(const double* bounds);

/// As the property Bounds is written.
std::string textOf(const Box<3>& box);

/// The axes along which a box has no size, to within the rounding of its coordinates.
std::vector<int> flatAxesOf(const Box<3>& box);

/// Whether a box is no thicker along its last axis than single precision would leave a plane.
bool isNearlyFlat(const Box<3>& box);

} // namespace powercells
