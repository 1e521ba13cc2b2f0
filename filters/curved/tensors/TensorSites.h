#pragma once

#include "diagram/Tile.h"
#include "geometry/BoxTree.h"

namespace powercells {

template <int D>
using Tensor = Eigen::Matrix<double, D, D>;

/// A generator with a positive matrix of its own, or a periodic copy of one.
template <int D>
struct TensorSite {
  Vector<D> place;
  Tensor<D> tensor;
  double weight;
  int generator;

  double powerAt(const Vector<D>& point) const {
    const Vector<D> step = point - place;
    return step.dot(tensor * step) - weight;
  }
};

template <int D>
using TensorSites = std::vector<TensorSite<D>>;

/// By how much a site's power exceeds another's: at the centre of a box, and the most by which its
/// linear and its quadratic terms change that within it.
struct Excess {
  double value;
  double linear;
  double quadratic;
};

template <int D>
Excess excessIn(const Box<D>& box, const TensorSite<D>& site, const TensorSite<D>& other) {
  const Vector<D> half = box.sizes() / 2;
  const Vector<D> step = box.center() - site.place;
  const Vector<D> otherStep = box.center() - other.place;
  const Vector<D> pull = site.tensor * step;
  const Vector<D> otherPull = other.tensor * otherStep;
  return {(step.dot(pull) - site.weight) - (otherStep.dot(otherPull) - other.weight),
          2 * (pull - otherPull).cwiseAbs().dot(half),
          half.dot((site.tensor - other.tensor).cwiseAbs() * half)};
}

/// Of some rising indices, the first with the least power at a point.
template <int D>
int leaderAt(const TensorSites<D>& sites, const std::vector<int>& among, const Vector<D>& point) {
  int leader = among[0];
  double least = infinity;
  for (const int k : among) {
    const double power = sites[k].powerAt(point);
    leader = power < least ? k : leader;
    least = std::min(least, power);
  }
  return leader;
}

/// Those that may come within a margin of the least power somewhere in a box.
template <int D>
std::vector<int> rivalsIn(const Box<D>& box, const TensorSites<D>& sites,
                          const std::vector<int>& among, double margin = 0);

/// With all the copies whose cells may meet a region within the tile, in the order of their
/// generators. Throws InputError if cells would wind round the period too often.
template <int D>
TensorSites<D> withPeriodicCopies(TensorSites<D> sites, const Tile<D>& tile, const Box<D>& region);

/// Points in groups of near neighbours, for each of which only a few sites need be tried.
template <int D>
class PointGroups {
public:
  /// The points must outlive it.
  PointGroups(const std::vector<Vector<D>>& points, const Execution& execution);

  /// Calls visit(block, rivals) for runs of order(), on any thread, and then finish(block). The
  /// runs of one block come in turn, and the blocks do not depend on the threads.
  using Visit = std::function<void(const Block&, const std::vector<int>& rivals)>;
  void forEachGroup(const TensorSites<D>& sites, double margin, const Visit& visit,
                    const std::function<void(const Block&)>& finish,
                    const Execution& execution) const;
  /// There are no more blocks than this.
  int mostBlocks() const { return 1 + 2 * count(points_) / (pointsPerBlock - 1); }
  const std::vector<int>& order() const { return tree_.order(); }

  /// For each point the site of least power.
  std::vector<int> winners(const TensorSites<D>& sites, const Execution& execution) const;

private:
  static constexpr int pointsPerBlock = 1 << 13;

  /// Goes down to the nodes of so many points, or of one rival if it may stop there.
  template <typename Take>
  void descend(int node, int most, bool mayStop, const TensorSites<D>& sites,
               const std::vector<int>& among, double margin, const Take& take) const;

  const std::vector<Vector<D>>& points_;
  BoxTree<D> tree_;
};

} // namespace powercells
