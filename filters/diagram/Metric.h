#pragma once

#include "support/Compiler.h"
#include "support/Vector.h"

#include <cmath>
#include <optional>

namespace powercells {

constexpr double radiansPerDegree = halfTurn / 180;
/// The mean radius of the Earth, in km.
constexpr double radiusOfGlobe = 6371.0088;
constexpr double squareOfGlobe = radiusOfGlobe * radiusOfGlobe;

/// Where degrees of longitude and latitude lie among the coordinates.
struct Graticule {
  /// The y of the equator.
  double equator = 0;
  /// The x in the middle of the 360 degrees that longitudes are brought into.
  double middle = 0;
};

/// What it costs to carry mass from one place to another: a power of the distance, which is
/// straight or runs along the globe.
///
/// A *step* has a true length. On the globe it is in km to the east and the north of where it
/// starts, and follows a great circle. A *spot* is where a place lies in space.
class Metric {
public:
  Metric() = default;
  explicit Metric(double exponent, std::optional<Graticule> globe = std::nullopt,
                  double reach = infinity)
      : exponent_(exponent), globe_(globe), reach_(reach) {}

  double exponent() const { return exponent_; }
  bool isOnGlobe() const { return globe_.has_value(); }
  Graticule graticule() const { return globe_.value_or(Graticule()); }
  /// Whether cells are those of the lifting, with flat faces.
  bool isSquared() const { return exponent_ == 2 && !globe_ && !hasReach(); }

  /// A cell ends where its power passes the *ceiling*, which is the cost of the reach.
  double reach() const { return reach_; }
  bool hasReach() const { return reach_ < infinity; }
  double ceiling() const { return costOf(reach_); }
  Metric withReach(double reach) const { return Metric(exponent_, globe_, reach); }

  double costOf(double length) const {
    return exponent_ == 2 ? length * length : std::pow(length, exponent_);
  }
  double costOfSquared(double squaredLength) const {
    return exponent_ == 2 ? squaredLength : std::pow(squaredLength, exponent_ / 2);
  }
  template <int D>
  double costBetween(const Vector<D>& a, const Vector<D>& b) const {
    return costOfSquared((isOnGlobe() ? stepBetween(a, b) : Vector<D>(b - a)).squaredNorm());
  }
  /// The length of a unit of y.
  double unit() const { return globe_ ? radiusOfGlobe * radiansPerDegree : 1; }
  /// The lengths of a unit of each coordinate.
  template <int D>
  Vector<D> scalesAt(const Vector<D>& place) const {
    Vector<D> scales = Vector<D>::Constant(unit());
    scales[0] *= globe_ ? std::abs(std::cos(latitudeOf(place[1]))) : 1;
    return scales;
  }
  /// In radians.
  double latitudeOf(double y) const { return (y - graticule().equator) * radiansPerDegree; }

  template <int D>
  Vector<D> stepBetween(const Vector<D>& from, const Vector<D>& to) const {
    if constexpr (D == 2) {
      return globe_ ? stepOnGlobe(frameAt(from) * frameAt(to).row(2).transpose())
                    : Vector<2>(to - from);
    } else {
      return to - from;
    }
  }
  template <int D>
  Vector<D> moved(const Vector<D>& from, const Vector<D>& step) const {
    if constexpr (D == 2) {
      return globe_ ? movedOnGlobe(from, step) : Vector<2>(from + step);
    } else {
      return from + step;
    }
  }
  /// The same place, with its longitude within the graticule's 360 degrees.
  template <int D>
  Vector<D> wrap(Vector<D> place) const {
    if (globe_ && std::abs(place[0] - globe_->middle) > 180) {
      place[0] -= 360 * std::round((place[0] - globe_->middle) / 360);
    }
    return place;
  }

  Vector<3> spotOf(const Vector<3>& place) const {
    return globe_ ? spotOf(Vector<2>(place.head<2>())) : place;
  }
  Vector<3> spotOf(const Vector<2>& place) const {
    return globe_ ? Vector<3>(radiusOfGlobe * frameAt(place).row(2))
                  : Vector<3>(place.x(), place.y(), 0);
  }
  /// The squared distance between spots whose straight line has this squared length.
  double squaredLengthOf(double squaredChord) const {
    if (!globe_) {
      return squaredChord;
    }
    const double squaredSine = std::min(squaredChord * (0.25 / squareOfGlobe), 1.0);
    const double ratio = squaredSine < smallSquare
                             ? seriesOfArcsine(squaredSine)
                             : angleOverSine(squaredSine, std::sqrt(1 - squaredSine));
    return 4 * squareOfGlobe * squaredSine * ratio * ratio;
  }

  // The rest are for the globe.

  Vector<2> placeOf(const Vector<3>& spot) const;
  /// Its rows point east, north and up.
  Eigen::Matrix3d frameAt(const Vector<2>& place) const;
  /// To the point that lies in this direction within the start's frame.
  static Vector<2> stepOnGlobe(const Vector<3>& direction) {
    return radiusOfGlobe * angleOverSine(direction.head<2>().squaredNorm(), direction.z()) *
           direction.head<2>();
  }
  /// The angle over its sine, for an acute one whose squared sine is below `smallSquare`.
  template <typename Number>
  POWERCELLS_INLINE static Number seriesOfArcsine(const Number& s) {
    const Number second = s * s;
    const Number fourth = second * second;
    return 1 + ((s * (1.0 / 6) + second * (3.0 / 40 + s * (5.0 / 112))) +
                fourth * ((35.0 / 1152 + s * (63.0 / 2816) +
                           second * (231.0 / 13312 + s * (143.0 / 10240))) +
                          fourth * (6435.0 / 557056 + s * (12155.0 / 1245184) +
                                    second * (46189.0 / 5505024 + s * (88179.0 / 12058624)))));
  }
  static constexpr double smallSquare = 0.06;
  static double angleOverSine(double squaredSine, double cosine) {
    if (squaredSine < smallSquare && cosine > 0) {
      return seriesOfArcsine(squaredSine);
    }
    const double sine = std::sqrt(squaredSine) + 1e-100;
    return std::atan2(sine, cosine) / sine;
  }

private:
  Vector<2> movedOnGlobe(const Vector<2>& from, const Vector<2>& step) const;

  double exponent_ = 2;
  std::optional<Graticule> globe_;
  double reach_ = infinity;
};

} // namespace powercells
