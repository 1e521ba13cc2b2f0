#pragma once

#include "density/Lump.h"
#include "diagram/Domain.h"
#include "diagram/Generators.h"
#include "diagram/Metric.h"
#include "geometry/BoxTree.h"
#include "support/Span.h"

namespace powercells {

/// A generator, or a periodic copy of one, that competes for points.
template <int D>
struct Claimant {
  Vector<D> position;
  double weight;
  /// How much its weight may yet change either way.
  double slack;
  int generator;
  /// Null for the squared distance.
  const Metric* metric = nullptr;

  double powerAt(const Vector<D>& point) const {
    return (metric != nullptr ? metric->costBetween(position, point)
                              : (point - position).squaredNorm()) -
           weight;
  }
};

/// With their copies along periodic axes, in the order of their generators.
template <int D>
std::vector<Claimant<D>> withCopies(const std::vector<Claimant<D>>& claimants,
                                    const Domain<D>& domain);

/// Points with masses, in a tree whose nodes know their moments. A node that lies within one cell
/// is added to it whole, so the work follows the cells' borders (Kanungo and others 2002).
template <int D>
class PointMasses {
public:
  /// Those without mass are left out, and those at one place become one.
  PointMasses(std::vector<Vector<D>> points, std::vector<double> masses,
              const Execution& execution);

  /// In the order of the tree, whose nodes hold runs of them.
  const std::vector<Lump<D>>& points() const { return points_; }
  const BoxTree<D>& tree() const { return tree_; }
  /// The mass that every point was given, or 0 if they differ.
  double unit() const { return unit_; }

  /// About so many nodes and points that have all the mass, and spread as little as they can.
  std::vector<Lump<D>> inLumps(int most) const;

  /// The points are shared out in parts that do not depend on the number of threads.
  int partCount() const { return count(parts_); }

  /// Goes through one part, with just the claimants that may have some of it.
  class Walk {
  public:
    Walk(const PointMasses& points, int part, const std::vector<Claimant<D>>& all);

    const std::vector<Claimant<D>>& claimants() const { return claimants_; }

    /// Calls visit(lump, rivals) with the rising indices of the claimants that may have it, given
    /// their slack. A node of no more points than the grain is not taken apart. Nor is one that has
    /// only one rival, unless cells have rims.
    template <typename Visit>
    void forEachLump(int grain, const Visit& visit, bool hasRims = false) {
      hasRims_ = hasRims;
      visitNode(root_, 0, count(claimants_), grain, visit);
    }

  private:
    /// Appends the rivals of a run of them that may win within the bounds.
    void narrow(const Box<D>& bounds, const std::vector<Claimant<D>>& among, int begin, int end);
    void narrowByDistance(const Box<D>& bounds, const std::vector<Claimant<D>>& among, int begin,
                          int end);

    template <typename Visit>
    void visitNode(int index, int begin, int end, int grain, const Visit& visit) {
      const auto& node = owner_.tree_.nodes()[index];
      const Span<const int> rivals{&rivals_[begin], end - begin};
      if ((rivals.size() == 1 && !hasRims_) || node.end - node.begin <= grain) {
        visit(owner_.lumps_[index], rivals);
      } else if (node.halves == 0 || node.end - node.begin <= (grain == 1 ? pointsInARun : 0)) {
        for (int k = node.begin; k < node.end; ++k) {
          visit(owner_.points_[k], rivals);
        }
      } else {
        for (const int half : {node.halves, node.halves + 1}) {
          narrow(owner_.tree_.nodes()[half].bounds, claimants_, begin, end);
          visitNode(half, end, count(rivals_), grain, visit);
          rivals_.resize(end);
        }
      }
    }

    /// So few are compared more quickly than their rivals are narrowed.
    static constexpr int pointsInARun = 16;

    const PointMasses& owner_;
    int root_;
    bool hasRims_ = false;
    std::vector<Claimant<D>> claimants_;
    /// A stack of runs, one for each node above the present one.
    std::vector<int> rivals_;
  };

  /// Of each generator's points, about it or the copy that has them. Of equals the first wins.
  /// Under another distance than the squared one, only the masses mean anything.
  std::vector<Moments<D>> divideAmong(const std::vector<Claimant<D>>& claimants, int generatorCount,
                                      const Execution& execution) const;

private:
  void sumNodes();

  std::vector<Lump<D>> points_;
  BoxTree<D> tree_;
  /// For each node.
  std::vector<Lump<D>> lumps_;
  std::vector<int> parts_;
  double unit_ = 0;
};

} // namespace powercells
