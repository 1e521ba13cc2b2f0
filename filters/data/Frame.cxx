#include "data/Frame.h"

#include <algorithm>

namespace powercells {

Frame::Frame(const Eigen::Matrix3d& axes, const Box<3>& bounds, int flatAxis)
    : axes_(axes), flatAxis_(flatAxis) {
  // The origin moves only where the domain is farther from it than its own size, for then the
  // subtraction is exact (Sterbenz's lemma) and the core sees the very seeds that were given.
  for (int axis = 0; axis < 3; ++axis) {
    const double nearest = std::clamp(0.0, bounds.min()[axis], bounds.max()[axis]);
    offset_[axis] = axis == flatAxis || std::abs(nearest) > bounds.sizes()[axis] ? nearest : 0;
  }
  if (flatAxis >= 0) {
    std::rotate(columns_.begin() + flatAxis, columns_.begin() + flatAxis + 1, columns_.end());
  }
}

void Frame::stretch(const Point& ratios) {
  Point own = ratios(columns_) / ratios[columns_[0]];
  own /= std::pow(own.head(dimension()).prod(), 1.0 / dimension());
  for (int local = 0; local < dimension(); ++local) {
    units_[columns_[local]] = own[local];
  }
}

} // namespace powercells
