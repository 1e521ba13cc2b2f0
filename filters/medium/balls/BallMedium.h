#pragma once

#include "medium/OutputMedium.h"

namespace powercells {

/// The medium in which each cell of a flat one ends where its power passes the metric's ceiling, so
/// that it lies within a ball. The flat one has density 1 in a convex domain, and the metric has
/// the exponent 2.
std::unique_ptr<OutputMedium<3>> ballMedium(std::shared_ptr<const OutputMedium<3>> flat,
                                            const Metric& metric);

} // namespace powercells
