#include "diagram/Tile.h"

#include <Eigen/LU>

#include <cmath>

namespace powercells {
namespace {

/// The rows that tell how many of each column a step holds. They are 0 for a column that is 0.
template <int D>
Eigen::Matrix<double, D, D> dualsOf(const Eigen::Matrix<double, D, D>& columns) {
  Eigen::Matrix<double, D, D> products = columns.transpose() * columns;
  for (int k = 0; k < D; ++k) {
    products(k, k) = products(k, k) > 0 ? products(k, k) : 1;
  }
  return products.inverse() * columns.transpose();
}

/// Each of the sums of some columns, taken with either sign.
template <int D, typename Visit>
void forEachSumOf(const Eigen::Matrix<double, D, D>& columns, const Visit& visit) {
  ShiftRange<D>{-Shift<D>::Ones(), Shift<D>::Ones()}.forEach(
      [&](const Shift<D>& signs) { visit(Vector<D>(columns * signs.template cast<double>())); });
}

/// Takes sums of some columns off a step while that shortens it. Returns whether any did.
template <int D>
bool shorten(Vector<D>& step, const Eigen::Matrix<double, D, D>& columns) {
  const Vector<D> given = step;
  for (bool hasGained = true; hasGained;) {
    hasGained = false;
    forEachSumOf<D>(columns, [&](const Vector<D>& sum) {
      if (const double square = sum.squaredNorm();
          std::abs(step.dot(sum)) > (0.5 + 1e-14) * square) {
        step -= std::round(step.dot(sum) / square) * sum;
        hasGained = true;
      }
    });
  }
  return step != given;
}

} // namespace

template <int D>
Tile<D>::Tile(const Vector<D>& corner, const Edges& edges, const Periodicity<D>& periodic)
    : corner_(corner), edges_(edges), periodic_(periodic), isTilted_(!edges.isDiagonal(0)),
      upright_(corner, corner + edges.diagonal()), inverse_(edges.inverse()),
      sharesPerLength_(inverse_.rowwise().norm()) {
  const Vector<D> repeats = Eigen::Matrix<bool, D, 1>(periodic.data()).template cast<double>();
  periods_ = reduced_ = edges * repeats.asDiagonal();
  // A box without a volume has no inverse, and no periods either.
  duals_ = reducedDuals_ = repeats.any() ? Edges(repeats.asDiagonal() * inverse_) : Edges::Zero();
  reach_ = repeats / 2;
  if (isTilted_ && repeats.any()) {
    findShortPeriods();
  }
}

template <int D>
Tile<D>::Tile(const Box<D>& box, const Periodicity<D>& periodic)
    : Tile(box.min(), box.sizes().asDiagonal(), periodic) {
  upright_ = box;
}

/// In up to three dimensions this gives a basis that is reduced in Minkowski's sense, and the sums
/// of its vectors then include every face of the lattice's Voronoi cell (Semaev 2001).
template <int D>
void Tile<D>::findShortPeriods() {
  for (bool hasGained = true; hasGained;) {
    hasGained = false;
    for (int k = 0; k < D; ++k) {
      Vector<D> own = reduced_.col(k);
      reduced_.col(k).setZero();
      hasGained |= shorten<D>(own, reduced_);
      reduced_.col(k) = own;
    }
  }
  duals_ = dualsOf<D>(periods_);
  reducedDuals_ = dualsOf<D>(reduced_);
  // A cell lies between the bisectors of the short periods, and anywhere between the walls.
  reach_ = (duals_ * reducedDuals_.transpose()).cwiseAbs() *
               reduced_.colwise().squaredNorm().transpose() / 2 +
           (duals_ * (edges_ - periods_)).cwiseAbs().rowwise().sum();
}

template <int D>
std::vector<Wall<D>> Tile<D>::walls() const {
  std::vector<Wall<D>> walls;
  for (int axis = 0; axis < D; ++axis) {
    const Vector<D> normal = inverse_.row(axis) / inverse_.row(axis).cwiseAbs().maxCoeff();
    const double height = normal.dot(edges_.col(axis));
    walls.push_back({-normal, -normal.dot(corner_)});
    walls.push_back({normal, normal.dot(corner_) + height});
  }
  return walls;
}

template <int D>
Tile<D> Tile<D>::grownBy(const Vector<D>& shares) const {
  return {corner_ - edges_ * shares, edges_ * (Vector<D>::Ones() + 2 * shares).asDiagonal(), {}};
}

template <int D>
Vector<D> Tile<D>::sharesOf(const Vector<D>& point) const {
  const Vector<D> shares = plainSharesOf(point);
  const Vector<D> beyond = shares - shares.cwiseMax(0).cwiseMin(1);
  return isTilted_ ? Vector<D>(shares + duals_ * ((edges_ - periods_) * beyond)) : shares;
}

template <int D>
Vector<D> Tile<D>::wrap(Vector<D> point) const {
  if (isTilted_) {
    return wrapTilted(point);
  }
  for (int axis = 0; axis < D; ++axis) {
    const double lower = upright_.min()[axis];
    const double upper = upright_.max()[axis];
    if (periodic_[axis] && !(lower <= point[axis] && point[axis] < upper)) {
      const double rest = std::fmod(point[axis] - lower, upper - lower);
      const double wrapped = (rest < 0 ? upper : lower) + rest;
      point[axis] = lower <= wrapped && wrapped < upper ? wrapped : lower;
    }
  }
  return point;
}

/// Shares are rounded, so a point within rounding of a lower side stays. Wrapping twice then does
/// no more than once. One that is very far away takes several rounds.
template <int D>
Vector<D> Tile<D>::wrapTilted(Vector<D> point) const {
  const Vector<D> slack =
      8 * epsilon * inverse_.cwiseAbs() * (corner_.cwiseAbs() + edges_.cwiseAbs().rowwise().sum());
  for (int round = 0; round < 16; ++round) {
    const Vector<D> shares = sharesOf(point);
    const auto isInside =
        shares.array() >= -2 * slack.array() && shares.array() < 1 - slack.array() / 2;
    const Vector<D> step = periods_ * isInside.select(0, (shares + slack).array().floor()).matrix();
    if (step.isZero(0)) {
      break;
    }
    point -= step;
  }
  return point;
}

template <int D>
Vector<D> Tile<D>::shortest(Vector<D> step) const {
  if (isTilted_) {
    step -= reduced_ * (reducedDuals_ * step).array().rint().matrix();
    // No shorter step leads to the same point as one of less than half the shortest period.
    const auto squares = reduced_.colwise().squaredNorm().array().eval();
    if (4 * step.squaredNorm() > (squares > 0).select(squares, infinity).minCoeff()) {
      shorten<D>(step, reduced_);
    }
    return step;
  }
  for (int axis = 0; axis < D; ++axis) {
    const double period = edges_(axis, axis);
    step[axis] -= periodic_[axis] ? period * std::rint(step[axis] / period) : 0;
  }
  return step;
}

template <int D>
ShiftRange<D> Tile<D>::shiftsTo(const Box<D>& bounds) const {
  ShiftRange<D> range;
  for (int axis = 0; axis < D; ++axis) {
    if (periodic_[axis] && isTilted_ && !bounds.isEmpty()) {
      const double middle = inverse_.row(axis).dot(bounds.center() - corner_);
      const double half = inverse_.row(axis).cwiseAbs().dot(bounds.sizes()) / 2;
      range.lowest[axis] = std::min(0, static_cast<int>(std::floor(middle - half)));
      range.highest[axis] = std::max(0, static_cast<int>(std::floor(middle + half)));
    } else if (periodic_[axis]) {
      // The bounds of a flat face may have been shrunk until they are empty across it.
      range.lowest[axis] = bounds.min()[axis] < upright_.min()[axis] ? -1 : 0;
      range.highest[axis] = bounds.max()[axis] > upright_.max()[axis] ? 1 : 0;
    }
  }
  return range;
}

template class Tile<2>;
template class Tile<3>;

} // namespace powercells
