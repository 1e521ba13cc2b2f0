#include "curved/plane/Chart.h"

namespace powercells {

Chart::Chart(const TabulatedMetric& metric, const Box<2>& bounds) : metric_(metric) {
  if (!metric.isOnGlobe() || bounds.sizes().x() > 170) {
    return;
  }
  const double half = bounds.sizes().x() / 2 * radiansPerDegree;
  const Eigen::Matrix3d frame = metric.frameAt({bounds.center().x(), metric.graticule().equator});
  for (const double sign : {-1, 1}) {
    // A great circle between two ends of a parallel bulges towards the nearer pole.
    const double slope =
        sign * std::tan(metric.latitudeOf((sign > 0 ? bounds.max() : bounds.min()).y()));
    for (const Vector<3>& normal :
         {Vector<3>(sign, 0, -std::tan(half)),
          Vector<3>(0, sign, -slope / (slope > 0 ? std::cos(half) : 1))}) {
      normals_.emplace_back(frame.transpose() * normal.normalized());
    }
  }
}

void Chart::centreOn(const Vector<3>& spot) {
  spot_ = spot;
  if (metric_.isOnGlobe()) {
    frame_.row(2) = spot / radiusOfGlobe;
    frame_.row(0) = Vector<3>(-spot.y(), spot.x(), 0).normalized();
    frame_.row(1) = frame_.row(2).cross(frame_.row(0));
    const double sine =
        std::min(0.7, 0.99 * (spot.x() < 0 ? std::abs(frame_(2, 1)) : frame_(1, 2)));
    squaredRadius_ = squareOfGlobe * sine * sine / (1 - sine * sine);
  }
}

Vector<3> Chart::spotAt(const Vector<2>& step) const {
  const Vector<3> spot = spot_ + frame_.topRows<2>().transpose() * step;
  return metric_.isOnGlobe() ? Vector<3>(radiusOfGlobe / spot.norm() * spot) : spot;
}

Chart::Image Chart::imageOf(const Vector<3>& spot) const {
  const Vector<3> chord = spot - spot_;
  if (!metric_.isOnGlobe()) {
    return {chord.head<2>(), chord.squaredNorm()};
  }
  const double gain = 1 / (1 - chord.squaredNorm() / (4 * squareOfGlobe));
  return {gain * (frame_.topRows<2>() * chord), metric_.squaredLengthOf(chord.squaredNorm()), gain};
}

} // namespace powercells
