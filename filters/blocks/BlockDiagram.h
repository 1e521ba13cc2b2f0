#pragma once

#include "blocks/Lender.h"

#include <optional>

namespace powercells {

/// One process's block of a diagram in a box, whose generators are divided among the execution's
/// owners. Its cells are exactly those of the whole diagram.
///
/// It triangulates its own generators together with *ghosts*, which are those of other blocks and
/// periodic copies. A first layer of them is guessed, and more are asked for in rounds until every
/// cell is proved final. That is right wherever the generators are, and quick if each block's lie
/// together. All processes call `build` and `update` together.
template <int D>
class BlockDiagram {
public:
  explicit BlockDiagram(const Domain<D>& domain) : BlockDiagram(domain, domain) {}
  /// For a domain that reaches far beyond its core, to whose scale it then works.
  BlockDiagram(const Domain<D>& domain, const Domain<D>& core);
  BlockDiagram(const BlockDiagram&) = delete;
  BlockDiagram& operator=(const BlockDiagram&) = delete;

  /// Ties are broken by the ids.
  void build(const Generators<D>& generators, const std::vector<SeedId>& ids,
             const Execution& execution);

  /// For the same generators after a step, of which some may be gone. Returns false on all
  /// processes, and leaves nothing of use, if the blocks had better be built afresh.
  bool update(const Generators<D>& generators, const Execution& execution);

  const PowerDiagram<D>& diagram() const { return diagram_; }
  int ghostCount() const { return diagram_.sites().size() - diagram_.siteOf(diagram_.cellCount()); }
  /// The seed that a site is or stands for.
  SeedId idOf(int site) const { return atlas_.idOf(diagram_.sites().rank(site)); }
  /// For each site, the process that has that seed.
  std::vector<int> lendersOfSites() const;
  /// The rounds of questions that the last diagram took.
  int roundCount() const { return roundCount_; }

private:
  void publish(const Execution& execution);
  Generators<D> followed(const Generators<D>& generators, const Execution& execution);
  /// Appends their ghosts to those that are about to be added, and notes where each will be.
  void borrow(const Parcels<D>& parcels, std::vector<RankedPoint<D>>& added);
  void prove(const Parcels<D>& loans, const Execution& execution);

  PeriodicGrid<D> grid_;
  PowerDiagram<D> diagram_;
  Atlas<D> atlas_;
  BlockSummary<D> summary_;
  std::optional<Lender<D>> lender_;
  /// Which ghost each is that a block has lent, in the order of lending.
  std::map<int, std::vector<int>> borrowed_;
  int borrowedCount_ = 0;

  int roundCount_ = 0;
  /// The ghosts and the questions of the last diagram, and of the last that was built afresh.
  double effort_ = 0;
  double firstEffort_ = 0;
};

} // namespace powercells
