#include "diagram/Metric.h"

namespace powercells {

Vector<2> Metric::placeOf(const Vector<3>& spot) const {
  const auto [equator, middle] = graticule();
  return {middle + std::atan2(spot.y(), spot.x()) / radiansPerDegree,
          equator + std::atan2(spot.z(), spot.head<2>().norm()) / radiansPerDegree};
}

Eigen::Matrix3d Metric::frameAt(const Vector<2>& place) const {
  const double longitude = (place.x() - graticule().middle) * radiansPerDegree;
  const double cosine = std::cos(longitude);
  const double sine = std::sin(longitude);
  const double width = std::cos(latitudeOf(place.y()));
  const double height = std::sin(latitudeOf(place.y()));
  Eigen::Matrix3d frame;
  frame << -sine, cosine, 0, -height * cosine, -height * sine, width, width * cosine, width * sine,
      height;
  return frame;
}

Vector<2> Metric::movedOnGlobe(const Vector<2>& from, const Vector<2>& step) const {
  const double angle = step.norm() / radiusOfGlobe;
  if (angle == 0) {
    return from;
  }
  Vector<3> direction;
  direction << std::sin(angle) * step.normalized(), std::cos(angle);
  return placeOf(frameAt(from).transpose() * direction);
}

} // namespace powercells
