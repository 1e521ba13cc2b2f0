#pragma once

#include "solver/labels/GrainModel.h"

namespace powercells {

/// A smooth count of the voxels that lie in another grain's cell. Each voxel is shared among the
/// grains in proportion to exp(−power), and counts (1 − pᵠ) / q if its own gets p. A low q pulls at
/// far voxels too, and q = 1 is just the share that is lost (Zhang and Sabuncu 2018).
template <int D>
class SmoothCount {
public:
  struct Value {
    double loss = 0;
    /// The voxels that are in their own cells.
    double matched = 0;
    std::vector<typename GrainModel<D>::Sums> sums;
    /// The same sums of about the second derivative.
    std::vector<typename GrainModel<D>::Sums> curvatures;
  };

  /// It counts about this share of the voxels, but all of a small grain and only some thousands of
  /// a large one. The model must outlive it.
  SmoothCount(const GrainMap<D>& map, const GrainModel<D>& model, double share,
              const Execution& execution);

  int size() const { return count(sample_.grains); }
  Value at(const TensorSites<D>& sites, double q, const Execution& execution) const;

private:
  struct Tally;
  void addVoxel(int k, const TensorSites<D>& sites, const std::vector<int>& rivals, double q,
                Tally& tally) const;

  const GrainModel<D>& model_;
  /// What each voxel of a grain counts for.
  std::vector<double> weights_;
  GrainMap<D> sample_;
  PointGroups<D> groups_;
};

} // namespace powercells
