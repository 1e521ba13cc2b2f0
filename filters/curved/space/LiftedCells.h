#pragma once

#include "curved/SiteTree.h"
#include "curved/space/SpaceCell.h"
#include "diagram/CellFaces.h"

namespace powercells {

/// The quick way to cells of density 1 in 3D whose weights differ little, as in a descent.
///
/// The lifting gives flat cells, for weights that have about the same effect at the usual distance
/// of an edge. Each node of a rule on their faces then slides along its ray from the generator, to
/// the true border. That adds a sliver along each edge, which is taken off again.
class LiftedCells {
public:
  /// Nothing if the density is not 1, or the weights differ too much. The first two must outlive
  /// it.
  static std::optional<LiftedCells> of(const CurvedProblem<3>& problem, const SiteTree<3>& sites,
                                       const Execution& execution);

  CellFaces<3> newWalker() const { return CellFaces<3>(diagram_); }

  struct Outcome {
    CurvedCell<3> cell;
    /// About the relative error of its integrals. It may be infinite.
    double doubt;
  };
  Outcome cellOf(int generator, CellFaces<3>& walker) const;

private:
  LiftedCells(const CurvedProblem<3>& problem, const SiteTree<3>& sites)
      : problem_(problem), sites_(sites), diagram_(problem.domain), cells_(sites.size()) {}

  const CurvedProblem<3>& problem_;
  const SiteTree<3>& sites_;
  PowerDiagram<3> diagram_;
  /// That of each generator.
  std::vector<int> cells_;
};

} // namespace powercells
