#pragma once

#include "blocks/BlockDiagram.h"
#include "blocks/Partition.h"
#include "density/Density.h"
#include "medium/CellFinder.h"

namespace powercells {

/// Measures the cells of generators that are divided among the execution's owners.
///
/// A generator stays in one process's state, so that a solver need not follow it. But its cell is
/// found in the block where it lies, and the moments come back. Whenever the blocks are built
/// afresh, the generators that have crossed a border change their block.
template <int D>
class DividedFinder final : public CellFinder<D> {
public:
  /// The density must outlive it.
  DividedFinder(const Density<D>& density, Partition<D> partition)
      : density_(density), partition_(std::move(partition)), block_(density.domain()) {}

  void measure(State<D>& state, const Execution& execution) override;
  void forget() override { isBuilt_ = false; }
  int generatorCount() const override { return generatorCount_; }

  // The methods that call these two need the whole diagram, and are never given this finder.
  FaceIntegrals<D> integrateFaces(const FaceOptions& options, const Execution& execution) override;
  void revive(const std::vector<Hidden>& hidden, Generators<D>& generators,
              const Execution& execution) const override;

private:
  /// For each generator that the blocks were built with, its index in the state, or −1.
  std::vector<int> indicesIn(const State<D>& state) const;

  const Density<D>& density_;
  Partition<D> partition_;
  BlockDiagram<D> block_;
  bool isBuilt_ = false;
  /// The generators that the blocks were built with, and their way there.
  std::vector<SeedId> ids_;
  Route route_;
  DiagramMoments<D> momentsOfBlock_;
  int generatorCount_ = 0;
};

} // namespace powercells
