#pragma once

#include "diagram/Domain.h"
#include "diagram/Generators.h"
#include "support/Route.h"

#include <vector>

namespace powercells {

/// Divides a domain into a block for each of the execution's owners, by a k-d tree, so that the
/// blocks have about as many generators. There may be any number of blocks.
template <int D>
class Partition {
public:
  /// All processes make theirs together, each from the generators that it happens to have. The
  /// result does not depend on which those are.
  Partition(const Domain<D>& domain, const Generators<D>& generators,
            const std::vector<SeedId>& ids, const Execution& execution);

  /// For any place. Two that differ only by rounding have the same, unless a seam parts them.
  int rankOf(const Vector<D>& place) const;

  /// The way for this process's generators to the blocks in which they lie. It first cuts the
  /// blocks afresh if some have become too full.
  Route routeFor(const Generators<D>& generators, const std::vector<SeedId>& ids,
                 const Execution& execution);

private:
  /// A side is another cut, or ~rank for a block.
  struct Cut {
    int axis;
    double at;
    std::array<int, 2> sides;
  };
  using Samples = std::vector<Vector<D>>;

  void cutFor(const Generators<D>& generators, const std::vector<SeedId>& ids,
              const Execution& execution);
  /// Returns the side that has these ranks.
  int divide(typename Samples::iterator first, typename Samples::iterator last, Ranks::Share ranks);

  Domain<D> domain_;
  std::vector<Cut> cuts_;
  int root_ = ~0;
  /// The fullest block's share of the samples, for which the cuts were made.
  double fullestShare_ = 0;
};

} // namespace powercells
