#pragma once

#include "geometry/FacetTree.h"
#include "support/Random.h"

#include <atomic>
#include <memory>

namespace powercells {

/// An area or a volume, known by its boundary. It may have holes and islands.
template <int D>
class Solid {
public:
  /// The facets must be closed and wound outward, and must not cross.
  Solid(Facets<D> boundary, const Execution& execution);

  const FacetTree<D>& tree() const { return tree_; }
  const Facets<D>& boundary() const { return tree_.facets(); }
  const Box<D>& bounds() const { return tree_.boxes().nodes()[0].bounds; }
  double volume() const { return volume_; }

  /// A point of the boundary may count as either.
  bool contains(const Vector<D>& point) const;

  /// Uniformly random points. Where the solid fills a fair share of its bounds, they are those that
  /// its convex hull would give, if it were that.
  std::vector<Vector<D>> sample(int pointCount, const Random& random,
                                const Execution& execution) const;

private:
  std::vector<Vector<D>> drawOnChords(int pointCount, const Random& random,
                                      const Execution& execution) const;

  bool mayMeetBoundary(const Box<D>& box) const;

  FacetTree<D> tree_;
  /// A grid over the bounds remembers which side its voxels are on, as each is first asked about.
  /// That spares most rays, and changes no answer.
  enum class Side : std::uint8_t { Unknown, Inside, Outside, Both };
  std::shared_ptr<std::vector<std::atomic<Side>>> sides_;
  Eigen::Array<int, D, 1> voxelCounts_;
  double volume_ = 0;
};

} // namespace powercells
