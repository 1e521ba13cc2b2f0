#pragma once

#include "curved/CurvedProblem.h"
#include "curved/SiteTree.h"
#include "curved/plane/Contour.h"

namespace powercells {

/// The quick way to a cell in the plane whose borders bend gently, as most do.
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

  /// Of a generator's cell within a box. Nothing where that cannot be proved so, as at a tie.
  std::optional<Contour> contourOf(int generator, const Box<2>& box);

  // For the generator last tried, whatever came of that.

  /// A part of the box that holds its cell clear of any new side.
  Box<2> boundsWithin(const Box<2>& box);
  /// Some of its nearest rivals, from the nearest on, with their squared distances.
  const std::vector<std::pair<double, Copy<2>>>& nearest() const { return nearest_; }

private:
  /// A side of the box is a rival too: the generator's mirror image.
  struct Rival {
    /// Its cell is −1 for a side of the box.
    Copy<2> copy;
    Vector<2> step;
    double distance;
    /// Its weight less the generator's.
    double lead;
    /// It cannot win within this squared distance of the generator, which has this cost.
    double nearest;
    double nearestCost;
    /// The most by which its border leans from its bisector, as a sine.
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
  bool addRival(const Copy<2>& copy, const Vector<2>& step, double lead);
  TabulatedMetric::Surplus surplusOf(const Rival& rival, double q, double cost) const;
  void startPolygon(const Box<2>& box);
  void cutPolygon(const Vector<2>& step, double surplus, int rival);
  bool guessPolygon(const Box<2>& box);
  bool findMoreIfOpen();
  bool findCorners();
  bool dropReversedSide();
  bool addDistantRivals();
  /// Sets the margins, and lets the first rival that takes a corner in.
  bool letInARival();
  bool areSidesClear() const;
  Contour contour(const Box<2>& box) const;

  const Corner& cornerAt(int k) const { return corners_[k < count(corners_) ? k : 0]; }
  const Rival& rivalBefore(int k) const {
    return rivals_[(k > 0 ? corners_[k - 1] : corners_.back()).rival];
  }

  const CurvedProblem<2>& problem_;
  const TabulatedMetric& metric_;
  const SiteTree<2>& sites_;
  /// Bounds how far a lead moves a border, and how it changes a surplus on the way to a corner.
  double leastSlope_;
  double cornerGrowth_;

  // Of the present cell.
  int generator_ = 0;
  std::vector<std::pair<double, Copy<2>>> nearest_;
  std::vector<Rival> rivals_;
  std::vector<Corner> corners_;
  std::vector<Corner> kept_;
  /// The squared distance to the farthest corner.
  double reach_ = 0;
  /// The rivals that can win within that, and for each how far every corner is from its border.
  std::vector<int> threats_;
  std::vector<double> margins_;
};

} // namespace powercells
