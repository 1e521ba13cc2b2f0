#include "curved/QuadraticModel.h"

#include <Eigen/LU>

namespace powercells {
namespace {

template <int D>
double meanDistanceIn(const Sums<D>& sums, const TabulatedMetric& metric) {
  return std::sqrt(metric.squaredLengthWith(std::max(sums.transport / sums.mass, 0.0)));
}

} // namespace

template <int D>
QuadraticModel<D>::QuadraticModel(const Sums<D>& sums, const TabulatedMetric& metric,
                                  double caution) {
  const double p = metric.exponent();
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
  const double reach = meanDistanceIn(sums, metric);
  if ((shape.inverse() * pull).norm() > reach && reach > 0) {
    shape += pull.norm() / reach * one;
  }
  step = shape.inverse() * pull / caution;
  stiffness = caution * p / 2 * sums.spread * shape;
}

/// By the update of Broyden, Fletcher, Goldfarb and Shanno.
template <int D>
void QuadraticModel<D>::aimAt(const Vector<D>& bottom) {
  const Vector<D> pull = stiffness * step;
  const Vector<D> before = stiffness * bottom;
  if (pull.dot(bottom) > 0.01 * pull.norm() * bottom.norm()) {
    stiffness += pull / pull.dot(bottom) * pull.transpose() -
                 before / before.dot(bottom) * before.transpose();
  }
  step = bottom;
}

template <int D>
Vector<D> QuadraticModel<D>::lowestFrom(const Vector<D>& place, const CurvedProblem<D>& problem,
                                        bool isFenced) const {
  const Vector<D> bottom = problem.metric.moved(place, step);
  return !isFenced || problem.allows(bottom) ? bottom : problem.bestOnFence(place, stiffness, step);
}

template <int D>
Vector<D> placeOfLeastTransport(const std::function<Sums<D>(const Vector<D>&)>& about,
                                Vector<D> place, Sums<D> sums, const CurvedProblem<D>& problem,
                                bool isFenced, double accuracy) {
  const TabulatedMetric& metric = problem.metric;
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
    const Vector<D> next =
        QuadraticModel<D>(sums, metric, caution).lowestFrom(place, problem, isFenced);
    const double length = metric.stepBetween(place, next).norm();
    // Near concentrated mass the second derivatives change within a shorter length. For p = 2 only
    // the globe's curvature changes them.
    const double reach = meanDistanceIn(sums, metric);
    const double smoothness =
        metric.exponent() == 2 ? std::max(radiusOfGlobe / (reach + length), 1.0) : 1;
    if (!(length > smoothness * shortest * sums.transport / sums.spread / reach)) {
      return length > 0 ? next : place;
    }
    // For p = 1 the least may be a kink at a point, which Newton's steps would only circle.
    if (const auto point = sums.nearestPoint;
        point && metric.exponent() < 2 && metric.stepBetween(place, *point).norm() < 2 * length &&
        moveIfBetter(*point, 0)) {
      caution = 1;
    } else {
      caution = moveIfBetter(next, noise) ? std::max(caution / 3, 1.0) : 3 * caution;
    }
  }
  return place;
}

template struct QuadraticModel<2>;
template struct QuadraticModel<3>;
POWERCELLS_INSTANTIATE(placeOfLeastTransport);

} // namespace powercells
