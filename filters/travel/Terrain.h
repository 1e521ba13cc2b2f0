#pragma once

#include "curved/TabulatedMetric.h"
#include "density/Image.h"
#include "shape/Solid.h"

#include <optional>

namespace powercells {

/// A pixel, or the node at its lowest corner.
using Pixel = Eigen::Vector2i;

/// From a pixel to its nodes, anticlockwise.
inline const std::array<Pixel, 4> stepsToCorners{Pixel(0, 0), Pixel(1, 0), Pixel(1, 1),
                                                 Pixel(0, 1)};

/// The pixels that can be crossed, each with one friction. They are those that have a value and a
/// part of the domain, and a rim of closed ones lies round them. Ways run between their corners.
///
/// Its *times* are in units of that which a usual pixel takes along y.
class Terrain {
public:
  static constexpr int longestSide = 65'000;

  /// The map is cell data, with NaN where it has no value. A generator on a closed pixel sets out
  /// from an open one within so many. Throws InputError if a friction is not positive.
  Terrain(const Image<2>& friction, Solid<2> outline, const Metric& metric, int leeway,
          const Execution& execution);

  const Metric& metric() const { return metric_; }
  const Solid<2>& outline() const { return outline_; }
  /// With the rim.
  const Pixel& size() const { return size_; }
  int pixelCount() const { return size_.prod(); }
  int indexOf(const Pixel& pixel) const { return pixel.x() + size_.x() * pixel.y(); }
  Pixel pixelOf(int index) const { return {index % size_.x(), index / size_.x()}; }
  /// Those of a pixel's nodes, anticlockwise.
  std::array<int, 4> cornersOf(int index) const {
    return {index, index + 1, index + 1 + size_.x(), index + size_.x()};
  }

  Vector<2> toGrid(const Vector<2>& place) const {
    return (metric_.wrap(place) - origin_).cwiseQuotient(spacing_);
  }
  Vector<2> fromGrid(const Vector<2>& point) const {
    return origin_ + point.cwiseProduct(spacing_);
  }
  /// The width of a pixel over its height, along a row of nodes.
  float aspectAt(int row) const { return aspects_[row]; }
  /// The true length of a pixel's height, and the true area of one in a row.
  double height() const { return metric_.unit() * spacing_.y(); }
  double areaIn(int row) const { return areas_[row]; }

  /// Infinite for one that is closed.
  float frictionOf(int index) const { return frictions_[index]; }
  bool isOpen(int index) const { return frictions_[index] < HUGE_VALF; }
  float leastFriction() const { return leastFriction_; }
  /// The share of a pixel that is within the domain, whether it is open or not.
  double coverOf(int index) const { return covers_[index]; }
  /// The boundary of that part, in the domain's coordinates.
  std::vector<Facet<2>> partOf(const Pixel& pixel) const;

  /// The true time that a usual unit of length takes.
  double usualFriction() const { return usualFriction_; }
  double costOf(double time) const {
    const double p = metric_.exponent();
    return unitCost_ * (p == 1 ? time : p == 2 ? time * time : powers_.costAt(time * time));
  }
  double unitCost() const { return unitCost_; }
  /// The same power, in the plane.
  const TabulatedMetric& powers() const { return powers_; }

  /// The nearest point of an open pixel within so many, in grid units.
  std::optional<Vector<2>> openPointNear(const Vector<2>& place, double pixels) const;
  std::optional<Vector<2>> startOf(const Vector<2>& place) const {
    return openPointNear(place, leeway_);
  }
  bool allows(const Vector<2>& place) const;
  /// A place of the domain that can be crossed, and about the nearest.
  Vector<2> nearestAllowed(const Vector<2>& place) const;
  /// One just beside a node, in the quickest of its pixels.
  Vector<2> placeBy(const Pixel& node) const;

private:
  void findCovers(const Execution& execution);
  void takeFrictions(const Image<2>& friction);
  /// Of those that pointIn(pixel) gives for the open pixels within so many of a point.
  template <typename PointIn>
  std::optional<Vector<2>> nearestAmong(const Vector<2>& point, double pixels,
                                        const PointIn& pointIn) const;

  Metric metric_;
  TabulatedMetric powers_;
  Solid<2> outline_;
  int leeway_;
  Pixel size_;
  Vector<2> origin_;
  Vector<2> spacing_;
  std::vector<float> aspects_;
  std::vector<double> areas_;
  std::vector<double> covers_;
  std::vector<float> frictions_;
  float leastFriction_ = 1;
  double usualFriction_ = 1;
  double unitCost_ = 1;
};

} // namespace powercells
