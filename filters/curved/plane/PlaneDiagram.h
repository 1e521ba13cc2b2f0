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

  /// The ground must outlive it.
  CurvedDiagram(const Ground<2>& ground, const Generators<2>& generators,
                const Execution& execution);

  const SiteTree<2>& sites() const { return sites_; }

  /// Finds one cell after another, on one thread.
  class Cutter {
  public:
    explicit Cutter(const CurvedDiagram& diagram)
        : diagram_(diagram), ground_(diagram.ground_), tracer_(ground_, diagram.sites_),
          clipper_(ground_) {}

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
    bool cutToSolid(const Contour& contour, double size, const Box<2>& box);

    const CurvedDiagram& diagram_;
    const Ground<2>& ground_;
    StarTracer tracer_;
    ContourClipper clipper_;
    /// Empty on the globe.
    std::vector<Corner> corners_;
  };

private:
  BorderSite siteOf(const Copy<2>& copy) const;

  const Ground<2>& ground_;
  SiteTree<2> sites_;
};

/// In degrees. All longitudes meet at a pole, so cells keep this far from one.
constexpr double polarCap = 1e-6;

} // namespace powercells
