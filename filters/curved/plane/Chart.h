#pragma once

#include "curved/plane/Border.h"

#include <vector>

namespace powercells {

/// The plane in which a cell is traced, with its generator at the origin.
///
/// On the globe it is the gnomonic projection. Great circles are straight in that, and any other
/// border is straight but for a surplus that depends on the radius alone.
class Chart {
public:
  /// The metric must outlive it.
  Chart(const TabulatedMetric& metric, const Box<2>& bounds);

  void centreOn(const Vector<3>& spot);
  /// Of the part that it serves for. That holds no pole, and no jump of the longitude.
  double squaredRadius() const { return squaredRadius_; }
  Vector<3> spotAt(const Vector<2>& step) const;

  /// A circle round the origin.
  struct Ring {
    /// Its true squared radius, and the cost of that.
    double square;
    double cost;
    // Of its angle at the centre of the globe.
    double secant = 1;
    double cosine = 1;
  };
  Ring ringAt(double squaredRadius) const {
    if (!metric_.isOnGlobe()) {
      return {squaredRadius, metric_.costAt(squaredRadius)};
    }
    const double secant = std::sqrt(1 + squaredRadius / squareOfGlobe);
    const double squaredSine = squaredRadius / (squareOfGlobe + squaredRadius);
    const double ratio = Metric::angleOverSine(squaredSine, 1 / secant);
    const double square = squareOfGlobe * squaredSine * ratio * ratio;
    return {square, metric_.costAt(square), secant, 1 / secant};
  }

  /// A site, or the generator's mirror image in a wall.
  struct Image {
    /// Twice the way to the bisector.
    Vector<2> step;
    /// The true squared distance.
    double square;
    /// What a surplus is multiplied by.
    double gain = 1;
  };
  Image imageOf(const Vector<3>& spot) const;
  /// On the globe, calls visit(image) for great circles round the bounds, unless those are wide.
  template <typename Visit>
  void forEachWall(const Visit& visit) const {
    for (const Vector<3>& normal : normals_) {
      visit(imageOf(spot_ - 2 * normal.dot(spot_) * normal));
    }
  }

  /// That of a border on a ring, by the squared radius, from its true one.
  TabulatedMetric::Surplus surplusOn(const Ring& ring, const Image& image,
                                     const TabulatedMetric::Surplus& surplus) const {
    if (!metric_.isOnGlobe() || surplus.value == 0) {
      return surplus;
    }
    const auto [rise, slope] = TabulatedMetric::inChords(ring.square, surplus);
    return {image.gain * rise * ring.secant,
            image.gain * ring.cosine * (slope * ring.cosine + rise * (0.5 / squareOfGlobe))};
  }

  /// The most by which the globe changes a surplus of this size, by the squared radius.
  double driftOf(double surplus) const {
    return metric_.isOnGlobe() ? 0.55 / squareOfGlobe * std::abs(surplus) : 0;
  }

private:
  const TabulatedMetric& metric_;
  std::vector<Vector<3>> normals_;
  double squaredRadius_ = infinity;
  Vector<3> spot_ = Vector<3>::Zero();
  /// On the globe, its rows point east, north and up.
  Eigen::Matrix3d frame_ = Eigen::Matrix3d::Identity();
};

} // namespace powercells
