#include "curved/Bowl.h"

#include <Eigen/LU>

namespace powercells {
namespace {

template <int D>
double meanDistanceIn(const Sums<D>& sums, const Gauge& gauge) {
  return std::sqrt(gauge.squaredLengthWith(std::max(sums.transport / sums.mass, 0.0)));
}

} // namespace

template <int D>
Bowl<D>::Bowl(const Sums<D>& sums, const Gauge& gauge, double caution) {
  const double p = gauge.exponent();
  const Stiffness<D> one = Stiffness<D>::Identity();
  // All of a cell's mass may be one point, just at the place.
  if (!(sums.spread > 0)) {
    stiffness = 1e-30 * sums.mass * one;
    step.setZero();
    return;
  }
  Stiffness<D> shape = one + ((p - 2) * sums.outer - sums.bending) / sums.spread;
  shape += std::max(0.0, 1e-4 - leastEigenvalueOf<D>(shape)) * one;
  const Vector<D> pull = sums.pull / sums.spread;
  const double reach = meanDistanceIn(sums, gauge);
  if ((shape.inverse() * pull).norm() > reach && reach > 0) {
    shape += pull.norm() / reach * one;
  }
  step = shape.inverse() * pull / caution;
  stiffness = caution * p / 2 * sums.spread * shape;
}

/// By the update of Broyden, Fletcher, Goldfarb and Shanno.
template <int D>
void Bowl<D>::aimAt(const Vector<D>& bottom) {
  const Vector<D> pull = stiffness * step;
  const Vector<D> before = stiffness * bottom;
  if (pull.dot(bottom) > 0.01 * pull.norm() * bottom.norm()) {
    stiffness += pull / pull.dot(bottom) * pull.transpose() -
                 before / before.dot(bottom) * before.transpose();
  }
  step = bottom;
}

template <int D>
Vector<D> Bowl<D>::lowestFrom(const Vector<D>& place, const Ground<D>& ground,
                              bool isFenced) const {
  const Vector<D> bottom = ground.gauge.moved(place, step);
  return !isFenced || ground.allows(bottom) ? bottom : ground.bestOnFence(place, stiffness, step);
}

template <int D>
Vector<D> placeOfLeastTransport(const std::function<Sums<D>(const Vector<D>&)>& about,
                                Vector<D> place, Sums<D> sums, const Ground<D>& ground,
                                bool isFenced, double accuracy) {
  const Gauge& gauge = ground.gauge;
  // Sums over points have no error, and no smoothness to count on.
  const double noise = sums.nearestPoint ? 8 * epsilon : 0.1 * accuracy;
  const double shortest = sums.nearestPoint ? 1e-10 : std::sqrt(0.3 * accuracy);
  const auto moveIfBetter = [&](const Vector<D>& next, double allowance) {
    const Sums<D> there = about(next);
    const bool isBetter = there.transport < (1 + allowance) * sums.transport;
    if (isBetter) {
      place = next;
      sums = there;
    }
    return isBetter;
  };
  double caution = 1;
  for (int round = 0; round < 200 && caution < 1e12; ++round) {
    const Vector<D> next = Bowl<D>(sums, gauge, caution).lowestFrom(place, ground, isFenced);
    const double length = gauge.stepBetween(place, next).norm();
    // Near concentrated mass the second derivatives change within a shorter length.
    if (!(length > shortest * sums.transport / sums.spread / meanDistanceIn(sums, gauge))) {
      return length > 0 ? next : place;
    }
    // For p = 1 the least may be a kink at a point, which Newton's steps would only circle.
    if (const auto point = sums.nearestPoint;
        point && gauge.exponent() < 2 && gauge.stepBetween(place, *point).norm() < 2 * length &&
        moveIfBetter(*point, 0)) {
      caution = 1;
    } else {
      caution = moveIfBetter(next, noise) ? std::max(caution / 3, 1.0) : 3 * caution;
    }
  }
  return place;
}

template struct Bowl<2>;
template struct Bowl<3>;
template Vector<2> placeOfLeastTransport<2>(const std::function<Sums<2>(const Vector<2>&)>&,
                                            Vector<2>, Sums<2>, const Ground<2>&, bool, double);
template Vector<3> placeOfLeastTransport<3>(const std::function<Sums<3>(const Vector<3>&)>&,
                                            Vector<3>, Sums<3>, const Ground<3>&, bool, double);

} // namespace powercells
