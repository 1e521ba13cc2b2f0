#pragma once

#include "curved/space/LeafRule.h"
#include "curved/space/LiftedCells.h"

#include <deque>
#include <mutex>

namespace powercells {

/// Cells are LiftedCells where those are close enough. For any other,
/// space is halved until each box has one site or is a leaf, for the LeafRule.
///
/// In an image, boxes follow the voxels, and a leaf is small beside the distance to its sites. For
/// density 1, each cell has leaves of one size, in a grid that moves and grows with its generator.
template <>
class CurvedDiagram<3> {
public:
  static constexpr bool hasLightCells = false;

  /// The problem must outlive it.
  CurvedDiagram(const CurvedProblem<3>& problem, const Generators<3>& generators,
                const Execution& execution);

  const SiteTree<3>& sites() const { return sites_; }

  /// Finds one cell after another, on one thread.
  class Cutter {
  public:
    explicit Cutter(const CurvedDiagram& diagram)
        : diagram_(diagram), rule_(diagram.problem_, diagram.contest_),
          walker_(diagram.lifted_ ? std::optional(diagram.lifted_->newWalker()) : std::nullopt) {}

    CurvedCell<3> cellOf(int generator);

  private:
    CurvedCell<3> cellOfLeaves(int generator);
    CurvedCell<3> cellWith(int generator, double fineness);
    void addOwnGrid(int generator);
    /// Returns whether any was new.
    bool callInWinners(Entrants& entrants) const;
    void addBox(const Box<3>& box, const Entrants& entrants, int depth);
    bool isLeafOfImage(const Box<3>& box, const Entrants& entrants) const;

    const CurvedDiagram& diagram_;
    LeafRule rule_;
    std::optional<CellFaces<3>> walker_;
    /// For each depth.
    std::deque<Entrants> narrowed_;
    CurvedCell<3> cell_;
    int site_ = 0;
    /// The longest side of a leaf for each unit of distance from its sites, and the shortest of
    /// all.
    double fineness_ = 0;
    double shortest_ = 0;
    /// In a cell's own grid.
    int depthOfLeaves_ = 0;
    /// The centres of its leaves that are outside its districts.
    std::vector<Vector<3>> strays_;
    std::vector<std::pair<double, Copy<3>>> nearest_;
    std::vector<int> closeRivals_;
    unsigned boxCount_ = 0;
  };

private:
  /// A box of few sites.
  struct District {
    Box<3> box;
    Entrants entrants;
  };

  /// Only the first call does anything, on whichever thread.
  void findDistricts() const;
  void divide(const Box<3>& box, const Entrants& outer, int depth) const;
  /// For density 1 it holds the cells whole, and otherwise cuts them at the periodic sides.
  Box<3> region() const;
  Box<3> inSpace(const Box<3>& box) const;
  std::array<Box<3>, 2> halves(const Box<3>& box) const;

  const CurvedProblem<3>& problem_;
  /// At a fine tolerance one cell takes too long to wait for.
  Execution execution_;
  SiteTree<3> sites_;
  Contest contest_;
  std::optional<LiftedCells> lifted_;
  mutable std::mutex mutex_;
  mutable bool hasDistricts_ = false;
  mutable std::vector<District> districts_;
  /// For each generator, the districts that it may have a part of, and as which site.
  mutable std::vector<std::vector<std::pair<int, int>>> claims_;
};

} // namespace powercells
