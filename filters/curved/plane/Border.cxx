#include "curved/plane/Border.h"

#include <algorithm>

namespace powercells {
namespace {

/// Newton's method, within a bracket, on a function that changes its sign once, upward.
/// evaluate(x) gives its value, its slope, and the length over which that changes.
template <typename Evaluate>
double risingRootOf(const Evaluate& evaluate, double x, double low, double high) {
  for (int round = 0; round < 200; ++round) {
    const auto [value, slope, scale] = evaluate(x);
    (value < 0 ? low : high) = x;
    const double next = x - value / slope;
    const bool isInside = low <= next && next <= high;
    if (isInside && std::abs(next - x) <= 1e-7 * scale) {
      return next;
    }
    if (value == 0 || (high < infinity && high - low <= 4 * epsilon * high)) {
      break;
    }
    x = isInside ? next : high < infinity ? (low + high) / 2 : 2 * low + scale;
  }
  return x;
}

/// The costs of some squared distances, over those.
POWERCELLS_INLINE Lanes levelsAt(const Lanes& squares, const TabulatedMetric& metric) {
  return metric.kernel().ofFour(squares) * squares;
}

/// Four spots on the globe.
struct Spots {
  std::array<Lanes, 3> coordinates;

  struct Cost {
    Lanes square;
    Lanes value;
    /// Along the velocities.
    Lanes slope;
  };
  POWERCELLS_INLINE Cost costFrom(const Vector<3>& site, const std::array<Lanes, 3>& velocities,
                                  const TabulatedMetric& metric) const {
    Lanes chord = 0;
    Lanes ahead = 0;
    POWERCELLS_UNROLL
    for (int axis = 0; axis < 3; ++axis) {
      const Lanes spoke = coordinates[axis] - site[axis];
      chord += spoke * spoke;
      ahead += spoke * velocities[axis];
    }
    const Lanes squaredSine = chord * (0.25 / squareOfGlobe);
    const Lanes cosine = sqrt(max(1 - squaredSine, 0));
    const Lanes ratio = anglesOverSines(squaredSine, cosine);
    const Lanes square = chord * ratio * ratio;
    const Lanes level = metric.exponent() == 2 ? Lanes(1) : levelsAt(square, metric);
    return {square, level * square, metric.exponent() * level * ratio / cosine * ahead};
  }

  /// The steps in degrees from another spot.
  POWERCELLS_INLINE std::array<Lanes, 2> degreesFrom(const Vector<3>& start) const {
    const auto& [x, y, z] = coordinates;
    const double first = start.head<2>().norm();
    const Lanes width = sqrt(x * x + y * y);
    const auto angleOf = [](const Lanes& sine, const Lanes& cosine) {
      return sine * anglesOverSines(sine * sine, cosine) * (1 / radiansPerDegree);
    };
    const Lanes perWidths = 1 / (first * width);
    constexpr double perSquare = 1 / squareOfGlobe;
    return {angleOf((start.x() * y - start.y() * x) * perWidths,
                    (start.x() * x + start.y() * y) * perWidths),
            angleOf((first * z - start.z() * width) * perSquare,
                    (first * width + start.z() * z) * perSquare)};
  }
};

} // namespace

Border::Border(const TabulatedMetric& metric, const BorderSite& own, const BorderSite& rival,
               double resolution)
    : metric_(&metric), rival_(rival.copy),
      isOwnHeavier_(own.weight != rival.weight ? own.weight > rival.weight
                                               : isEarlierCopy(own.copy, rival.copy)),
      heavier_(isOwnHeavier_ ? own.spot : rival.spot),
      lighter_(isOwnHeavier_ ? rival.spot : own.spot), middle_((heavier_ + lighter_) / 2),
      separation_((lighter_ - heavier_).norm()), lack_(std::abs(own.weight - rival.weight)),
      axis_((lighter_ - heavier_) / separation_), across_(-axis_.y(), axis_.x(), 0), ahead_(axis_) {
  if (!metric.isOnGlobe()) {
    // For p = 1, a site on the rim of another's ball has no more than a ray.
    exists_ = separation_ > 0 && (metric.exponent() > 1 || lack_ < (1 - 1e-12) * separation_);
    return;
  }
  // The lighter site does best opposite the heavier.
  const double farthest = halfTurn * radiusOfGlobe;
  const double distance = std::sqrt(metric.squaredLengthOf(separation_ * separation_));
  exists_ = distance > resolution &&
            (lack_ == 0 ||
             lack_ < metric.costOf(farthest) - metric.costOf(farthest - distance + resolution));
  const Vector<3> up = heavier_.normalized();
  across_ = up.cross(axis_);
  across_ = across_.norm() > 1e-14 ? Vector<3>(across_ - across_.dot(up) * up).normalized()
                                   : up.unitOrthogonal();
  ahead_ = isBent() ? across_.cross(up) : axis_.cross(across_);
}

Border Border::rimRound(const TabulatedMetric& metric, const Vector<3>& spot, double radius) {
  const Copy<2> beyond{beyondReach, Shift<2>::Zero()};
  Border rim(metric, {beyond, spot, 0}, {beyond, spot + Vector<3>::Ones(), 0}, 0);
  const Vector<3> up = metric.isOnGlobe() ? spot.normalized() : Vector<3>::UnitZ();
  rim.exists_ = rim.isOwnHeavier_ = true;
  rim.heavier_ = rim.lighter_ = rim.middle_ = spot;
  rim.separation_ =
      metric.isOnGlobe() ? 2 * radiusOfGlobe * std::sin(radius / (2 * radiusOfGlobe)) : radius;
  rim.axis_ = up;
  rim.ahead_ = up.unitOrthogonal();
  rim.across_ = up.cross(rim.ahead_);
  return rim;
}

Waypoint Border::onRimAt(double parameter) const {
  const double drop = metric_->isOnGlobe() ? radius() * radius() / (2 * radiusOfGlobe) : 0;
  const Vector<3> spot = middle_ - drop * axis_ +
                         std::sqrt((radius() - drop) * (radius() + drop)) *
                             (std::cos(parameter) * ahead_ + std::sin(parameter) * across_);
  return {metric_->isOnGlobe() ? metric_->placeOf(spot) : spot.head<2>(), spot};
}

double Border::parameterOf(const Vector<3>& spot) const {
  if (!isClosed()) {
    return (spot - middle_).dot(across_);
  }
  const Vector<3> spoke = isBent() || isRim() ? Vector<3>(spot - heavier_) : spot;
  return std::atan2(spoke.dot(across_), spoke.dot(ahead_));
}

double Border::heightOfHyperbolaAt(double parameter) const {
  return lack_ *
         std::sqrt(0.25 + parameter * parameter / ((separation_ - lack_) * (separation_ + lack_)));
}

double Border::heightAt(double parameter, double guess) const {
  const double half = separation_ / 2;
  if (lack_ == 0 || metric_->exponent() == 1) {
    return heightOfHyperbolaAt(parameter);
  }
  const auto evaluate = [&](double height) {
    const double q =
        (height - half) * (height - half) + parameter * parameter + 1e-30 * half * half;
    const auto [surplus, slope] = metric_->slopedSurplusAt(q, lack_);
    return std::array{steepness() * height - surplus, steepness() - 2 * (height - half) * slope,
                      std::abs(height - half) + std::abs(parameter) + 1e-7 * half};
  };
  return risingRootOf(evaluate, std::max(guess, 0.0), 0, infinity);
}

/// By Newton's method on the difference of the two costs, which cancels far from the sites.
POWERCELLS_VECTORISED bool Border::improveHeights(const Column& parameters, double accuracy,
                                                  Column& heights) const {
  if (metric_->exponent() == 1) {
    for (int k = 0; k < count(heights); ++k) {
      heights[k] = heightOfHyperbolaAt(parameters[k]);
    }
    return true;
  }
  const double half = separation_ / 2;
  for (int round = 0; round < 6; ++round) {
    Lanes doubts = 0;
    POWERCELLS_UNROLL
    for (int first = 0; first < count(heights); first += 4) {
      const Lanes along = Lanes::load(&parameters[first]);
      const Lanes height = Lanes::load(&heights[first]);
      const Lanes farther = (half + height) * (half + height) + along * along;
      const Lanes nearer = (half - height) * (half - height) + along * along;
      const Lanes heavier = levelsAt(farther, *metric_);
      const Lanes lighter = levelsAt(nearer, *metric_);
      const Lanes step =
          (lack_ - (heavier * farther - lighter * nearer)) /
          (metric_->exponent() * (heavier * (half + height) + lighter * (half - height)));
      (height + step).store(&heights[first]);
      doubts += unlessBelow((step * step) * (step * step), accuracy * accuracy * nearer, 1) +
                unlessBelow(farther, 400 * half * half, 1);
    }
    if (doubts.sum() == 0) {
      return true;
    }
  }
  return false;
}

POWERCELLS_VECTORISED bool Border::findOnGlobe(const Waypoint& from, const Waypoint& to,
                                               const Batch& shares, double accuracy,
                                               std::array<Vector<2>, batchSize>& places) const {
  const Vector<3> chord = to.spot - from.spot;
  const Vector<3> side = from.spot.cross(chord).normalized();
  std::array<Lanes, 2> offsets{0, 0};
  const auto spotsOf = [&](int half, std::array<Lanes, 3>& velocities) {
    const Lanes along = Lanes::load(&shares[half == 0 ? 0 : batchSize - 4]);
    Spots spots;
    Lanes square = 0;
    POWERCELLS_UNROLL
    for (int axis = 0; axis < 3; ++axis) {
      spots.coordinates[axis] =
          from.spot[axis] + (along * chord[axis] + offsets[half] * side[axis]);
      square += spots.coordinates[axis] * spots.coordinates[axis];
    }
    const Lanes perSquare = 1 / square;
    const Lanes scale = radiusOfGlobe * sqrt(perSquare);
    POWERCELLS_UNROLL
    for (int axis = 0; axis < 3; ++axis) {
      velocities[axis] = scale * (side[axis] - offsets[half] * perSquare * spots.coordinates[axis]);
      spots.coordinates[axis] = scale * spots.coordinates[axis];
    }
    return spots;
  };
  std::array<Lanes, 3> velocities;
  bool isFound = !isBent();
  for (int round = 0; round < 6 && !isFound; ++round) {
    Lanes doubts = 0;
    POWERCELLS_UNROLL
    for (int half = 0; half < 2; ++half) {
      const Spots spots = spotsOf(half, velocities);
      const Spots::Cost farther = spots.costFrom(heavier_, velocities, *metric_);
      const Spots::Cost nearer = spots.costFrom(lighter_, velocities, *metric_);
      const Lanes step = (lack_ - (farther.value - nearer.value)) / (farther.slope - nearer.slope);
      offsets[half] += step;
      doubts += unlessBelow((step * step) * (step * step), accuracy * accuracy * nearer.square, 1) +
                unlessBelow(offsets[half] * offsets[half], 0.1 * chord.squaredNorm(), 1) +
                unlessBelow(farther.square, 4 * squareOfGlobe, 1);
    }
    isFound = doubts.sum() == 0;
  }
  for (int half = 0; half < 2 && isFound; ++half) {
    const auto [east, north] = spotsOf(half, velocities).degreesFrom(from.spot);
    for (int lane = 0; lane < 4; ++lane) {
      places[half * (batchSize - 4) + lane] = from.place + Vector<2>(east[lane], north[lane]);
    }
  }
  return isFound;
}

std::array<Vector<2>, Border::batchSize> Border::placesBetween(const Waypoint& from, double start,
                                                               const Waypoint& to, double end,
                                                               const Batch& shares,
                                                               double accuracy) const {
  std::array<Vector<2>, batchSize> places;
  if (metric_->isOnGlobe() && !isRim() && findOnGlobe(from, to, shares, accuracy, places)) {
    return places;
  }
  const double first = heightOf(from.spot);
  const double rise = heightOf(to.spot) - first;
  Column parameters;
  Column heights;
  for (int k = 0; k < count(heights); ++k) {
    parameters[k] = start + shares[k % batchSize] * (end - start);
    heights[k] = first + shares[k % batchSize] * rise;
  }
  const bool areFound = !isClosed() && improveHeights(parameters, accuracy, heights);
  for (int k = 0; k < batchSize; ++k) {
    places[k] = areFound
                    ? Vector<2>((middle_ + parameters[k] * across_ + heights[k] * axis_).head<2>())
                    : at(parameters[k], from.spot + shares[k] * (to.spot - from.spot)).place;
  }
  return places;
}

Waypoint Border::onGlobeAt(double parameter, const Vector<3>& guess) const {
  const Vector<3> ray =
      radiusOfGlobe * (std::cos(parameter) * ahead_ + std::sin(parameter) * across_);
  if (!isBent()) {
    // Rounding moves the bisector of near sites off the globe's centre.
    const Vector<3> spot = radiusOfGlobe * (ray - heightOf(ray) * axis_).normalized();
    return {metric_->placeOf(spot), spot};
  }
  const auto evaluate = [&](double angle) {
    const Vector<3> spot = std::cos(angle) * heavier_ + std::sin(angle) * ray;
    const Vector<3> velocity = std::cos(angle) * ray - std::sin(angle) * heavier_;
    const Vector<3> spoke = spot - lighter_;
    const auto [surplus, slope] = metric_->surplusOfChord(spoke.squaredNorm(), lack_);
    return std::array{steepness() * heightOf(spot) - surplus,
                      velocity.dot(steepness() * axis_ - 2 * slope * spoke),
                      std::min(spoke.norm() / radiusOfGlobe, halfTurn - angle) + 1e-9};
  };
  const double angle = risingRootOf(
      evaluate, std::atan2(guess.cross(heavier_).norm(), guess.dot(heavier_)), 0, halfTurn);
  const Vector<3> spot = std::cos(angle) * heavier_ + std::sin(angle) * ray;
  return {metric_->placeOf(spot), spot};
}

Waypoint Border::at(double parameter, const Vector<3>& guess) const {
  if (isClosed()) {
    return isRim() ? onRimAt(parameter) : onGlobeAt(parameter, guess);
  }
  const Vector<3> spot =
      middle_ + parameter * across_ + heightAt(parameter, heightOf(guess)) * axis_;
  return {spot.head<2>(), spot};
}

} // namespace powercells
