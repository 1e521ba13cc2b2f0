#pragma once

#include "geometry/BoxTree.h"

#include <functional>

namespace powercells {

/// A number at every place in space, such as the price of land. Where its data ends, the nearest
/// counts. It may jump.
class Field {
public:
  virtual ~Field() = default;

  struct Sample {
    double value = 0;
    Vector<3> gradient = Vector<3>::Zero();
  };

  virtual Sample at(const Vector<3>& place) const = 0;

  /// A lower bound on a score, for the places at least so far off whose values are within a range.
  using Bound = std::function<double(double squaredDistance, double lowest, double highest)>;

  /// Calls offer(place), which may lower the score to beat, for the places round a centre that may
  /// beat it: the nearest of each patch of one value, or else its corners.
  void offerPlaces(const Vector<3>& centre, const Bound& bound, const double& toBeat,
                   const std::function<void(const Vector<3>&)>& offer) const;

protected:
  /// A part of the data, in its own coordinates.
  struct Item {
    Box<3> bounds;
    double lowest = infinity;
    double highest = -infinity;

    void add(double value) {
      lowest = std::min(lowest, value);
      highest = std::max(highest, value);
    }
  };

  /// Its coordinates run along these orthonormal columns.
  explicit Field(const Eigen::Matrix3d& axes) : axes_(axes) {}

  /// A subclass calls this when it is made.
  void index(const std::vector<Item>& items, const Execution& execution);
  /// In its own coordinates.
  virtual void offerPlacesOf(int item, const Vector<3>& centre,
                             const std::function<void(const Vector<3>&)>& offer) const = 0;

  /// Linear along each axis between values at the corners, x fastest. The box may be flat.
  static Sample multilinear(const Box<3>& box, std::array<double, 8> values,
                            const Vector<3>& place);

  /// How far within a patch a place is offered, so that rounding leaves it there.
  static constexpr double inset = 1e-6;

  const Eigen::Matrix3d& axes() const { return axes_; }
  const BoxTree<3>& tree() const { return tree_; }

private:
  Eigen::Matrix3d axes_;
  BoxTree<3> tree_;
  /// The least and the greatest value in each node.
  std::vector<std::pair<double, double>> ranges_;
};

} // namespace powercells
