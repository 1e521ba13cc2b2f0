#pragma once

#include "solver/labels/LabelFit.h"

namespace powercells {

/// Each grain's power as a quadratic function of a few numbers, in coordinates in which the grain
/// is about a unit ball, so that all are equally easy to change.
///
/// A grain's column holds a constant, a gradient and, if it is anisotropic, the lower triangle of a
/// matrix L. Its tensor is L Lᵀ and a little more, which is always positive. A last column starts
/// with the logarithm of a factor for all the powers, their *sharpness*.
template <int D>
class GrainModel {
public:
  /// The sums of ∂loss/∂power times (step, 1) (step, 1)ᵀ, with steps from the grain's centroid.
  using Sums = Eigen::Matrix<double, D + 1, D + 1>;

  GrainModel(const GrainMap<D>& map, bool isAnisotropic);

  int size() const { return count(grains_); }
  double voxelCountOf(int grain) const { return grains_[grain].voxelCount; }
  const Vector<D>& centroidOf(int grain) const { return grains_[grain].centroid; }
  /// How many times the grains' ellipsoids would cover the voxels.
  double overlap() const { return overlap_; }

  Eigen::MatrixXd start() const;
  TensorSites<D> sitesOf(const Eigen::MatrixXd& numbers) const;
  Eigen::MatrixXd gradientOf(const Eigen::MatrixXd& numbers, const std::vector<Sums>& sums) const;

  /// Such sums for a grain, with the steps in its own coordinates and the constant first.
  Sums inOwnCoordinates(const Sums& sums, int grain) const;

  /// The same cells, with tensors of the usual size and generators near the centroids.
  void normalise(TensorSites<D>& sites) const;

private:
  struct Grain {
    double voxelCount = 0;
    Vector<D> centroid = Vector<D>::Zero();
    /// To its own coordinates.
    Tensor<D> whitening = Tensor<D>::Zero();
  };

  Tensor<D> factorOf(const Eigen::MatrixXd& numbers, int grain) const;
  /// Before the sharpness.
  Sums formOf(const Eigen::MatrixXd& numbers, int grain) const;

  bool isAnisotropic_;
  std::vector<Grain> grains_;
  double usualVariance_ = 0;
  double overlap_ = 0;
};

} // namespace powercells
