#pragma once

#include "medium/Medium.h"

namespace powercells {

/// Weights that give each of two or more generators roughly its target mass.
///
/// Newton's method takes cells across a gap in the density one at a time. Here points drawn from
/// the density bid for places in the cells (Bertsekas and Castañon 1989), and gaps mean nothing to
/// them.
template <int D>
Eigen::VectorXd weightsByAuction(const Medium<D>& medium, const Generators<D>& generators,
                                 const Eigen::VectorXd& targets, const Execution& execution);

} // namespace powercells
