#pragma once

#include "diagram/PowerDiagram.h"

namespace powercells {

/// Raises the weights of hidden generators so that each would have a cell of about its size, where
/// it is nearest to having one. The diagram is that of the generators.
template <int D>
void revive(const std::vector<Hidden>& hidden, const PowerDiagram<D>& diagram,
            Generators<D>& generators, const Execution& execution);

/// Weights with which distinct generators all have cells, wherever they are.
template <int D>
Eigen::VectorXd weightsThatHideNone(const Domain<D>& domain, const Generators<D>& generators);

} // namespace powercells
