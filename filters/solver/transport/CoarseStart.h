#pragma once

#include "medium/Medium.h"

namespace powercells {

/// Whether the cells lack mass over whole regions, and not only here and there by chance.
template <int D>
bool isFarOff(const Domain<D>& domain, const Generators<D>& generators,
              const Eigen::VectorXd& lacks, double totalMass);

/// Weights that give each generator roughly its target mass.
///
/// Newton's method needs more steps the more cells the mass must pass, and takes cells across a gap
/// in the density one at a time. So the generators are merged in groups, again and again, and each
/// of these problems starts from the answer to the next coarser (Mérigot 2011).
template <int D>
Eigen::VectorXd weightsFromGroups(const Medium<D>& medium, const Generators<D>& generators,
                                  const Eigen::VectorXd& targets, const Execution& execution);

} // namespace powercells
