#pragma once

#include "adapters/input/DataByRole.h"
#include "adapters/pipeline/Frame.h"
#include "adapters/pipeline/Request.h"
#include "medium/Medium.h"

#include <memory>

namespace powercells {

/// Throws InputError for one that is out of range.
void checkDistance(const DistanceSettings& settings);

constexpr double usualCurveTolerance(int dimension) {
  return dimension == 2 ? 1e-8 : 1e-3;
}

/// The medium that divides the same mass by the request's distance, which is the same medium for
/// the squared one. A tolerance of 0 is the usual one. Throws InputError if the two do not go
/// together.
template <int D>
std::shared_ptr<const Medium<D>>
withDistance(std::shared_ptr<const Medium<D>> flat, double tolerance, const Request& request,
             const DataByRole& inputs, const Frame& frame, const Execution& execution);

/// Throws InputError, which uses the name, if one lies beyond a pole.
void checkLatitudes(const std::vector<Point>& places, const char* name);

} // namespace powercells
