#pragma once

#include "density/DensityLevel.h"
#include "geometry/SimplexMesh.h"
#include "support/Execution.h"
#include "support/Random.h"

namespace powercells {

/// The histogram of a density on simplices, and random points drawn by it. Each simplex counts with
/// its mean. Neither depends on the order of the simplices, or on how processes share them.
template <int D, int K>
class SimplexSampler {
public:
  /// Of those simplices of each process's mesh. The mesh must outlive it.
  SimplexSampler(const ValuedMesh<D, K>& mesh, const std::vector<int>& simplices,
                 const Ranks& ranks);

  const std::vector<DensityLevel>& levels() const { return levels_; }

  /// See Density::draw.
  std::vector<Vector<D>> sample(int pointCount, double exponent, const Random& random,
                                const Execution& execution) const;

private:
  struct Entry {
    /// From its place, so it is the same on any process.
    std::uint64_t name;
    int simplex;
  };

  int bucketOf(const Entry& entry) const {
    return static_cast<int>((entry.name >> 32U) * bucketCount_ >> 32U);
  }

  const ValuedMesh<D, K>& mesh_;
  /// By their names.
  std::vector<Entry> entries_;
  std::uint64_t bucketCount_;
  std::vector<DensityLevel> levels_;
};

} // namespace powercells
