#pragma once

#include "curved/CurvedProblem.h"
#include "curved/SiteTree.h"
#include "curved/plane/Chart.h"
#include "curved/plane/Contour.h"

namespace powercells {

/// On the globe it is moved by the problem's jitter.
BorderSite borderSiteOf(const Copy<2>& copy, const SiteTree<2>& sites,
                        const CurvedProblem<2>& problem);

/// The quick way to a cell in 2D whose borders bend gently in its Chart, as most do.
///
/// At the distance r from the generator, a rival at the step s leaves it the points x for which
/// 2 x·s ≤ |s|² − G(r), where G is the surplus. While G changes slowly, each ray leaves the cell
/// just once, and two borders cross just once unless they are nearly parallel. So the cell is known
/// from its corners, which Newton's method finds from those of a polygon. Each thread needs its
/// own.
class StarTracer {
public:
  /// Both must outlive it.
  StarTracer(const CurvedProblem<2>& problem, const SiteTree<2>& sites);

  /// Of a generator's cell within a box. Nothing where that cannot be proved so, as at a tie. On
  /// the globe it may reach beyond the box.
  std::optional<Contour> contourOf(int generator, const Box<2>& box);

  // For the generator last tried, whatever came of that.

  /// A part of the box that holds its cell clear of any new side.
  Box<2> boundsWithin(const Box<2>& box);
  /// Some of its nearest rivals, from the nearest on, with their squared distances.
  const std::vector<std::pair<double, Copy<2>>>& nearest() const { return nearest_; }

private:
  /// The first four are the sides of the box or, on the globe, of the chart.
  struct Rival : Chart::Image {
    /// Its cell is −1 for a wall.
    Copy<2> copy;
    /// The length of its step.
    double distance;
    /// Its weight less the generator's.
    double lead;
    /// It cannot win within this squared distance of the generator, which has this cost.
    double nearest;
    double nearestCost;
    /// The most by which its border would lean from its bisector in the plane, as a sine.
    double lean;
    /// Whether it is so light that a greater lead stands for its own. That only shows it harmless.
    bool isStandIn;
  };

  /// Where the border with one rival starts, on the way round.
  struct Corner {
    Vector<2> step;
    int rival;
  };

  double leastShareOfTheWay(double lack) const;
  bool addRival(const Copy<2>& copy, const Chart::Image& image, double lead);
  bool addRival(const Copy<2>& copy);
  void addWall(const Chart::Image& image) { addRival({-1, Shift<2>::Zero()}, image, 0); }
  bool isKnown(const Copy<2>& copy) const;
  TabulatedMetric::Surplus surplusOf(const Rival& rival, const Chart::Ring& ring) const;
  /// Where its border is nearest.
  double roughSurplusOf(const Rival& rival) const {
    return isConvex_ ? rival.lead : rival.lead / rival.nearestCost * rival.nearest;
  }
  /// Within a ring that holds the corners.
  double leanOf(const Rival& rival, const Chart::Ring& ring) const;
  void startPolygon(const Box<2>& box);
  void cutPolygon(const Vector<2>& step, double surplus, int rival);
  bool guessPolygon(const Box<2>& box);
  bool findMoreIfOpen();
  bool findCorners();
  bool dropReversedSide();
  enum class Search { Failed, Begun, Complete };
  Search addDistantRivals();
  Search addRivalsForCorners();
  /// Sets the margins, and lets the first rival that takes a corner in.
  bool letInARival();
  bool areSidesClear();
  Contour contour(const Box<2>& box) const;

  const Corner& cornerAt(int k) const { return corners_[k < count(corners_) ? k : 0]; }
  const Rival& rivalBefore(int k) const {
    return rivals_[(k > 0 ? corners_[k - 1] : corners_.back()).rival];
  }

  const CurvedProblem<2>& problem_;
  const TabulatedMetric& metric_;
  const SiteTree<2>& sites_;
  Chart chart_;
  /// For p = 2 a cell is in one piece, and need not hold its generator (Loeper 2009).
  bool isConvex_;
  /// Bounds how far a lead moves a border, and how it changes a surplus on the way to a corner.
  double leastSlope_;
  double cornerGrowth_;

  // Of the present cell.
  BorderSite own_{};
  std::vector<std::pair<double, Copy<2>>> nearest_;
  std::vector<Rival> rivals_;
  std::vector<Copy<2>> runnersUp_;
  std::vector<Corner> corners_;
  std::vector<Corner> kept_;
  /// The squared distance to the farthest corner.
  double reach_ = 0;
  /// The rivals that can win within that, and for each how far every corner is from its border.
  std::vector<int> threats_;
  std::vector<double> margins_;
  std::vector<double> leans_;
};

} // namespace powercells
