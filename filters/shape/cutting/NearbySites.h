#pragma once

#include "diagram/Generators.h"
#include "geometry/BoxTree.h"
#include "shape/cutting/Neighbours.h"

namespace powercells {

/// For each cell, all sites that could bound it within a given distance of its generator (the
/// radius of security of Lévy and Bonneel 2013).
///
/// On a surface a cell is small and has few neighbours, while in space it is long and has many. So
/// this is much quicker than a triangulation, as long as the weights differ little.
class NearbySites final : public Neighbours<3> {
public:
  /// `reaches` tells how far each generator's cell is likely to extend. Returns false, and is then
  /// of no use, if the lists would be so long that a triangulation is quicker.
  bool update(const Generators<3>& generators, const std::vector<double>& reaches,
              double resolution, const Execution& execution);

  int generatorOf(int cell) const override { return tree_.order()[cell]; }
  bool isKnownEmpty(int /*cell*/) const override { return false; }
  void addRivals(int cell, const Vector<3>& point, std::vector<int>& sites) const override;

private:
  void placeSites(const Generators<3>& generators, const Execution& execution);
  double radiusOf(int cell) const;
  void gatherRound(int begin, int end, std::vector<int>& sites) const;

  BoxTree<3> tree_;
  int updates_ = 0;
  /// In the tree's order.
  Sites<3> ordered_;
  double heaviest_ = 0;
};

} // namespace powercells
