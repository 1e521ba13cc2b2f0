#pragma once

#include "adapters/pipeline/Frame.h"

#include <vector>

class vtkDataSet;

namespace powercells {

/// Throws InputError, which uses the name, if a coordinate is not finite or is too large.
void checkPoints(const std::vector<Point>& points, const char* name, std::int64_t firstRow = 0);

/// A data set's points, checked.
std::vector<Point> pointsOf(vtkDataSet* data, const char* name, std::int64_t firstRow = 0);

} // namespace powercells
