#include "medium/curved/LoadedCell.h"

#include "curved/QuadraticModel.h"

namespace powercells {

template <int D>
Sums<D> LoadedCell<D>::sumsAbout(const Vector<D>& place, double tolerance) const {
  if (points_ != nullptr || !(cell_.volume() > 0)) {
    return points_ != nullptr ? sumsOfPoints(place) : Sums<D>();
  }
  if (restore_ && !restored_) {
    restored_ = restore_();
  }
  return (restored_ ? *restored_ : cell_).sumsAbout(place, problem_, tolerance);
}

template <int D>
Sums<D> LoadedCell<D>::sumsOfPoints(const Vector<D>& place) const {
  const TabulatedMetric& metric = problem_.metric;
  const double coincident = std::pow(metric.unit() * problem_.domain.resolution(), 2);
  const Eigen::Matrix3d frame =
      metric.isOnGlobe() ? metric.frameAt(place.template head<2>()) : Eigen::Matrix3d();
  Sums<D> sums;
  sums.nearestPoint = place;
  double least = infinity;
  double massHere = 0;
  for (const Lump<D>& point : *points_) {
    const Vector<3> direction = metric.isOnGlobe()
                                    ? Vector<3>(frame * metric.spotOf(point.centre) / radiusOfGlobe)
                                    : Vector<3>::Zero();
    const double q = metric.isOnGlobe() ? Metric::stepOnGlobe(direction).squaredNorm()
                                        : (point.centre - place).squaredNorm();
    if (q <= coincident) {
      massHere += point.mass;
    } else if (metric.isOnGlobe()) {
      sums.addOnGlobe(metric, direction, 0, point.mass);
    } else {
      sums.add(metric, point.centre - place, q, point.mass);
    }
    if (q > coincident && q < least) {
      least = q;
      sums.nearestPoint = point.centre;
    }
  }
  sums.mass += massHere;
  // For p = 1, a point at the place holds out against any pull up to its mass.
  if (metric.exponent() == 1 && massHere > 0) {
    sums.pull *= sums.pull.norm() > massHere ? 1 - massHere / sums.pull.norm() : 0;
  }
  return sums;
}

template <int D>
CellMeasure<D> LoadedCell<D>::measure(const Vector<D>& place, const Sums<D>& sums, Aim aim) const {
  const TabulatedMetric& metric = problem_.metric;
  const bool hasMass = sums.mass > 0 && sums.transport >= 0;
  CellMeasure<D> found;
  if constexpr (D == 2) {
    found.hasRim = cell_.hasRim();
  }
  CellMoments<D>& moments = found.moments;
  moments.volume =
      hasMass ? std::max(cell_.volume(), std::pow(problem_.resolution(), D)) : cell_.volume();
  if (!hasMass) {
    if (moments.volume > 0) {
      moments.toCentroid = metric.stepBetween(place, cell_.centre(problem_));
      found.toTarget = metric.stepBetween(place, problem_.nearestAllowed(cell_.centre(problem_)));
    }
    return found;
  }
  moments.mass = points_ == nullptr && problem_.isUniform() ? moments.volume : sums.mass;
  moments.transport = sums.transport;
  QuadraticModel<D> model(sums, metric);
  const bool findsCentroid = aim != Aim::Approximate;
  const double way =
      aim == Aim::ForAStep && !problem_.isUniform() ? model.step.norm() / moments.size(D) : 0;
  const double accuracy = std::max(problem_.tolerance, 1e-3 * std::min(way, 1.0));
  const auto leastWithin = [&](bool isFenced) {
    return placeOfLeastTransport<D>(
        [&](const Vector<D>& other) { return sumsAbout(other, accuracy); }, place, sums, problem_,
        isFenced, accuracy);
  };
  if (findsCentroid) {
    model.aimAt(metric.stepBetween(place, leastWithin(false)));
  }
  found.toTarget = moments.toCentroid = model.step;
  found.stiffness = model.stiffness;
  if (!(sums.spread > 0)) {
    // The one point at the generator gives no length, so the cell's size stands in.
    found.stiffness.diagonal().fill(sums.mass * std::pow(moments.size(D), metric.exponent() - 2));
  }
  if (problem_.fence && !problem_.allows(metric.moved(place, model.step))) {
    found.toTarget = metric.stepBetween(
        place, findsCentroid ? leastWithin(true) : model.lowestFrom(place, problem_, true));
  }
  return found;
}

template class LoadedCell<2>;
template class LoadedCell<3>;

} // namespace powercells
