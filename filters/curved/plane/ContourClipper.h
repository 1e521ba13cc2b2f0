#pragma once

#include "curved/CurvedProblem.h"
#include "curved/plane/Contour.h"

#include <vector>

namespace powercells {

/// Cuts a region by one border after another. Which points are lost depends on nothing but those
/// points, and the rest are joined in their order along the border. So the contour stays closed
/// whatever rounding does, and a mistake costs no more than a sliver.
class ContourClipper {
public:
  explicit ContourClipper(const CurvedProblem<2>& problem)
      : problem_(problem), metric_(problem.metric) {}

  /// With all of a box, or with a solid's part of it.
  void start(const Box<2>& box, const Solid<2>* solid);
  /// Returns whether it took anything. A rim must come last.
  bool cutBy(const Border& border);

  bool isEmpty() const { return spans_.empty(); }
  /// Those that have taken something.
  const std::vector<Border>& borders() const { return contour_.borders; }
  /// They hold the spots of the boundary.
  Box<3> boundsOfSpots() const;
  /// No part of the region is farther from a spot.
  double reachFrom(const Vector<3>& spot) const;
  /// Calls visit(spot, sway). The region is within the hull of the spots, grown by their sways.
  template <typename Visit>
  void forEachCorner(const Visit& visit) const {
    for (const Span& span : spans_) {
      visit(span.stretch.from.spot, span.sway);
      if (span.sway > 0) {
        visit(span.stretch.to.spot, span.sway);
      }
    }
  }
  Contour contour() const;

private:
  /// A stretch that is short enough for its ends to tell much about it.
  struct Span {
    Stretch stretch;
    /// The spans of one stretch have the same number.
    int number;
    /// How far it may stray from its chord, and how many times it is longer than its tightest bend.
    double sway;
    double roughness;
  };
  using Probe = Border::Probe;
  using Crossing = std::pair<double, Waypoint>;

  Span spanOf(const Stretch& stretch, int number) const;
  void addSpans(const Stretch& stretch, int number, int depth);
  /// What the border's surplus may add to its margin within the region.
  std::pair<double, double> gainsOf(const Border& border) const;
  bool doEndsTell(const Span& span, const Probe& first, const Probe& last,
                  const Border& border) const;
  bool doEndsTellOfRim(const Span& span, const Border& rim) const;
  void cutSpan(const Span& span, const Probe& first, const Probe& last, const Border& border,
               int depth);
  std::pair<double, Waypoint> crossingOn(const Stretch& stretch, double first, double last,
                                         const Border& border) const;
  bool holds(const Waypoint& point) const;
  void unwindCrossings(const Border& border);

  const CurvedProblem<2>& problem_;
  const TabulatedMetric& metric_;
  Box<2> box_;
  const Solid<2>* solid_ = nullptr;
  /// It has only the borders.
  Contour contour_;
  std::vector<Span> spans_;
  int stretchCount_ = 0;

  // Of the present cut.
  std::vector<Span> kept_;
  int lossCount_ = 0;
  /// Where the boundary leaves the own side and comes back, by their way along the border.
  std::vector<Crossing> exits_;
  std::vector<Crossing> entries_;
};

} // namespace powercells
