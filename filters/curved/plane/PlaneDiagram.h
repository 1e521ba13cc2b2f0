#pragma once

#include "curved/SiteTree.h"
#include "curved/plane/ContourClipper.h"
#include "curved/plane/PlaneCell.h"
#include "curved/plane/StarTracer.h"

namespace powercells {

template <>
class CurvedDiagram<2> {
public:
  /// Cells are small enough to be kept.
  static constexpr bool hasLightCells = true;

  /// The problem must outlive it.
  CurvedDiagram(const CurvedProblem<2>& problem, const Generators<2>& generators,
                const Execution& execution);

  const SiteTree<2>& sites() const { return sites_; }

  /// Finds one cell after another, on one thread.
  class Cutter {
  public:
    explicit Cutter(const CurvedDiagram& diagram)
        : diagram_(diagram), problem_(diagram.problem_), tracer_(problem_, diagram.sites_),
          clipper_(problem_) {}

    /// In a periodic box it lies about its wrapped generator.
    CurvedCell<2> cellOf(int generator);

  private:
    struct Corner {
      /// From the cell's centre.
      Vector<2> step;
      double sway;
      /// The most that the cell's own power is near it.
      double power;
    };

    Box<2> boxRound(int generator) const;
    void cutByAllRivals(int generator);
    bool isTooWeak(const Copy<2>& rival, const Vector<2>& centre) const;
    /// Nothing unless the generator's reach may end within the bounds.
    std::optional<Border> rimOf(int generator, const Box<2>& bounds) const;
    /// Round a cell, unless that lies clear of all walls and within them.
    std::optional<Box<2>> windowToCut(const Box<2>& bounds, const Box<2>& box, bool mustCut) const;

    const CurvedDiagram& diagram_;
    const CurvedProblem<2>& problem_;
    StarTracer tracer_;
    ContourClipper clipper_;
    /// Empty on the globe.
    std::vector<Corner> corners_;
  };

private:
  const CurvedProblem<2>& problem_;
  SiteTree<2> sites_;
};

/// In degrees. All longitudes meet at a pole, so cells keep this far from one.
constexpr double polarCap = 1e-6;

} // namespace powercells
