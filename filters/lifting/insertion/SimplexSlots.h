#pragma once

#include "lifting/predicates/Simplex.h"
#include "support/Buffer.h"
#include "support/Error.h"

#include <algorithm>
#include <vector>

namespace powercells {

template <int D>
using Simplices = Buffer<Simplex<D>>;

/// Slots in the array of simplices that one worker may fill.
struct SimplexSlots {
  /// Of removed simplices.
  std::vector<int> freed;
  /// A run that has never been set.
  int next = 0;
  int end = 0;

  int size() const { return static_cast<int>(freed.size()) + end - next; }

  /// Moves slots from the run until this many are freed.
  void free(int wanted) {
    while (static_cast<int>(freed.size()) < wanted) {
      freed.push_back(next++);
    }
  }

  /// Gives a worker this many slots: freed ones of these, and then new ones at the array's end.
  template <int D>
  SimplexSlots lend(int wanted, Simplices<D>& simplices) {
    const int reused = std::min(wanted, static_cast<int>(freed.size()));
    const auto size = static_cast<int>(simplices.size());
    if (wanted - reused > FacetLink::maximumSimplices - size) {
      throw InputError("The diagram has more than ", FacetLink::maximumSimplices,
                       " vertices. Use fewer seeds.");
    }
    SimplexSlots lent{{freed.end() - reused, freed.end()}, size, size + wanted - reused};
    freed.resize(freed.size() - reused);
    simplices.resize(lent.end);
    return lent;
  }

  /// Takes back what a worker has left.
  template <int D>
  void takeBack(SimplexSlots& lent, Simplices<D>& simplices) {
    freed.insert(freed.end(), lent.freed.begin(), lent.freed.end());
    if (lent.end == static_cast<int>(simplices.size())) {
      simplices.resize(lent.next);
    } else {
      for (; lent.next < lent.end; ++lent.next) {
        simplices[lent.next].sites[0] = -1;
        freed.push_back(lent.next);
      }
    }
    lent = {};
  }
};

} // namespace powercells
