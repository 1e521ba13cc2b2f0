#pragma once

#include "support/Vector.h"

namespace powercells {

/// A generator as the centre of a box sees it.
template <int D>
struct Rival {
  /// To the centre.
  Vector<D> step;
  double weight;
  /// How much its weight may yet change either way.
  double slack = 0;

  double power() const { return step.squaredNorm() - weight; }
};

/// The filter of Kanungo and others (2002): of `size` generators, calls keep(k) for those that may
/// have the least power somewhere in a box, and for the first that has it at the centre.
///
/// leastExcess(step, lead) is the least by which the squared distance from one generator exceeds
/// that from the leader within the box, plus |lead|². `periods` is the sum of any.
template <int D, typename RivalAt, typename LeastExcess, typename Keep>
void filterRivals(const Box<D>& bounds, double periods, int size, const RivalAt& rivalAt,
                  const LeastExcess& leastExcess, const Keep& keep) {
  int best = 0;
  double least = infinity;
  for (int k = 0; k < size; ++k) {
    if (const Rival<D> own = rivalAt(k); own.power() + own.slack < least) {
      least = own.power() + own.slack;
      best = k;
    }
  }
  const Rival<D> leader = rivalAt(best);
  const double far = bounds.center().template lpNorm<1>();
  const auto roundingOf = [&](const Rival<D>& own, double more) {
    const double reach = own.step.template lpNorm<1>() + more;
    return 1e-13 * (reach * (reach + far) + std::abs(own.weight));
  };
  const double bar = least + roundingOf(leader, bounds.sizes().sum() + periods);
  for (int k = 0; k < size; ++k) {
    const Rival<D> own = rivalAt(k);
    if (!(leastExcess(own.step, leader.step) - own.weight - own.slack > bar + roundingOf(own, 0)) ||
        k == best) {
      keep(k);
    }
  }
}

} // namespace powercells
