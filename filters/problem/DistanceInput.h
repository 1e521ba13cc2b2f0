#pragma once

#include "data/Frame.h"
#include "medium/OutputMedium.h"
#include "problem/DataByRole.h"
#include "settings/Request.h"

#include <memory>

namespace powercells {

constexpr double usualCurveTolerance(int dimension) {
  return dimension == 2 ? 1e-8 : 1e-3;
}

/// The medium that divides the same mass by the request's distance, which is the same medium for
/// the squared one. A tolerance of 0 is the usual one. Throws InputError if the two do not go
/// together.
template <int D>
std::shared_ptr<const OutputMedium<D>> withDistance(std::shared_ptr<const OutputMedium<D>> flat,
                                                    double tolerance, const Request& request,
                                                    const DataByRole& inputs, const Frame& frame,
                                                    Warnings& warnings, const Execution& execution);

} // namespace powercells
