#pragma once

#include "diagram/Domain.h"
#include "diagram/Shift.h"

namespace powercells {

/// Calls visit(offset) for each translate of the domain's bounds that the box overlaps.
template <int D, typename Visit>
void forEachPeriod(const Domain<D>& domain, const Box<D>& box, const Visit& visit) {
  Shift<D> lowest = Shift<D>::Zero();
  Shift<D> highest = Shift<D>::Zero();
  for (int axis = 0; axis < D; ++axis) {
    if (domain.periodic()[axis]) {
      lowest[axis] = box.min()[axis] < domain.bounds().min()[axis] ? -1 : 0;
      highest[axis] = box.max()[axis] > domain.bounds().max()[axis] ? 1 : 0;
    }
  }
  for (int code = codeOf<D>(lowest); code <= codeOf<D>(highest); ++code) {
    const Shift<D> shift = shiftOf<D>(code);
    if ((shift.array() >= lowest.array() && shift.array() <= highest.array()).all()) {
      visit(Vector<D>(domain.bounds().sizes().cwiseProduct(shift.template cast<double>())));
    }
  }
}

} // namespace powercells
