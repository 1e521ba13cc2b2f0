#include "medium/curved/LoadedCell.h"

#include "curved/Bowl.h"

namespace powercells {

template <int D>
Sums<D> LoadedCell<D>::sumsAbout(const Vector<D>& place, double tolerance) const {
  return points_ != nullptr   ? sumsOfPoints(place)
         : cell_.volume() > 0 ? cell_.sumsAbout(place, ground_, tolerance)
                              : Sums<D>();
}

template <int D>
Sums<D> LoadedCell<D>::sumsOfPoints(const Vector<D>& place) const {
  const Gauge& gauge = ground_.gauge;
  const double coincident = std::pow(gauge.unit() * ground_.domain.resolution(), 2);
  const Eigen::Matrix3d frame =
      gauge.isOnGlobe() ? gauge.frameAt(place.template head<2>()) : Eigen::Matrix3d();
  Sums<D> sums;
  sums.nearestPoint = place;
  double least = infinity;
  double massHere = 0;
  for (const Lump<D>& point : *points_) {
    const Vector<3> direction = gauge.isOnGlobe()
                                    ? Vector<3>(frame * gauge.spotOf(point.centre) / radiusOfGlobe)
                                    : Vector<3>::Zero();
    const double q = gauge.isOnGlobe() ? Metric::stepOnGlobe(direction).squaredNorm()
                                       : (point.centre - place).squaredNorm();
    if (q <= coincident) {
      massHere += point.mass;
    } else if (gauge.isOnGlobe()) {
      sums.addOnGlobe(gauge, direction, 0, point.mass);
    } else {
      sums.add(gauge, point.centre - place, q, point.mass);
    }
    if (q > coincident && q < least) {
      least = q;
      sums.nearestPoint = point.centre;
    }
  }
  sums.mass += massHere;
  // For p = 1, a point at the place holds out against any pull up to its mass.
  if (gauge.exponent() == 1 && massHere > 0) {
    sums.pull *= sums.pull.norm() > massHere ? 1 - massHere / sums.pull.norm() : 0;
  }
  return sums;
}

template <int D>
CellMeasure<D> LoadedCell<D>::measure(const Vector<D>& place, const Sums<D>& sums, Aim aim) const {
  const Gauge& gauge = ground_.gauge;
  const bool hasMass = sums.mass > 0 && sums.transport >= 0;
  CellMeasure<D> found;
  CellMoments<D>& moments = found.moments;
  moments.volume =
      hasMass ? std::max(cell_.volume(), std::pow(ground_.resolution(), D)) : cell_.volume();
  if (!hasMass) {
    if (moments.volume > 0) {
      moments.toCentroid = gauge.stepBetween(place, cell_.centre(ground_));
      found.toTarget = gauge.stepBetween(place, ground_.nearestAllowed(cell_.centre(ground_)));
    }
    return found;
  }
  moments.mass = points_ == nullptr && ground_.raster->isOne() ? moments.volume : sums.mass;
  moments.transport = sums.transport;
  Bowl<D> bowl(sums, gauge);
  const bool findsCentroid = aim != Aim::Rough;
  const double way =
      aim == Aim::ForAStep && !ground_.raster->isOne() ? bowl.step.norm() / moments.size(D) : 0;
  const double accuracy = std::max(ground_.tolerance, 1e-3 * std::min(way, 1.0));
  const auto leastWithin = [&](bool isFenced) {
    return placeOfLeastTransport<D>(
        [&](const Vector<D>& other) { return sumsAbout(other, accuracy); }, place, sums, ground_,
        isFenced, accuracy);
  };
  if (findsCentroid) {
    bowl.aimAt(gauge.stepBetween(place, leastWithin(false)));
  }
  found.toTarget = moments.toCentroid = bowl.step;
  found.stiffness = bowl.stiffness;
  if (!(sums.spread > 0)) {
    // The one point at the generator gives no length, so the cell's size stands in.
    found.stiffness.diagonal().fill(sums.mass * std::pow(moments.size(D), gauge.exponent() - 2));
  }
  if (ground_.fence && !ground_.allows(gauge.moved(place, bowl.step))) {
    found.toTarget = gauge.stepBetween(
        place, findsCentroid ? leastWithin(true) : bowl.lowestFrom(place, ground_, true));
  }
  return found;
}

template class LoadedCell<2>;
template class LoadedCell<3>;

} // namespace powercells
