#pragma once

#include "medium/OutputMedium.h"
#include "problem/DataByRole.h"

namespace powercells {

/// The flat medium's contents, divided by travel time over the request's map of friction. Throws
/// InputError unless that covers the domain.
std::shared_ptr<const OutputMedium<2>> withFriction(std::shared_ptr<const OutputMedium<2>> flat,
                                                    const Metric& metric, const Request& request,
                                                    const DataByRole& inputs, const Frame& frame,
                                                    Warnings& warnings, const Execution& execution);

} // namespace powercells
