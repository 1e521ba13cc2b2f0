#pragma once

#include "curved/plane/Border.h"

#include <vector>

namespace powercells {

/// A piece of a border, or of a wall, which is straight in the coordinates.
struct Stretch {
  Waypoint from;
  Waypoint to;
  /// Their parameters. Those on a wall are any that run evenly.
  double start = 0;
  double end = 1;
  /// Within its contour, or −1 for a wall.
  int border = -1;

  double length() const { return (to.spot - from.spot).norm(); }
  /// The parts before and after a point that lies at this share of its parameters.
  std::array<Stretch, 2> splitAt(double share, const Waypoint& point) const {
    const double middle = start + share * (end - start);
    return {Stretch{from, point, start, middle, border}, Stretch{point, to, middle, end, border}};
  }
};

/// The boundary of a cell in 2D, with the cell on its left. Its stretches are in no order, but as
/// many leave each point as reach it.
struct Contour {
  std::vector<Border> borders;
  std::vector<Stretch> stretches;

  Waypoint pointOn(const Stretch& stretch, double share, const TabulatedMetric& metric) const {
    const auto& [from, to, start, end, border] = stretch;
    if (border >= 0) {
      return borders[border].at(start + share * (end - start),
                                from.spot + share * (to.spot - from.spot));
    }
    const Vector<2> place = from.place + share * (to.place - from.place);
    return {place, metric.spotOf(place)};
  }

  std::array<Stretch, 2> split(const Stretch& stretch, double share,
                               const TabulatedMetric& metric) const {
    return stretch.splitAt(share, pointOn(stretch, share, metric));
  }

  Copy<2> rivalBeyond(const Stretch& stretch) const {
    return stretch.border < 0 ? Copy<2>{-1, Shift<2>::Zero()} : borders[stretch.border].rival();
  }

  bool isOnRim(const Stretch& stretch) const {
    return stretch.border >= 0 && borders[stretch.border].isRim();
  }

  bool isStraight(const Stretch& stretch) const {
    return stretch.border < 0 || borders[stretch.border].isStraight();
  }
};

/// The share of a border's stretch at which it is best halved: that of an apex, where it bends
/// most, or nothing if it has none. On a closed border, one lies at each half turn.
inline std::optional<double> apexOf(const Stretch& stretch, bool isClosed) {
  const double low = std::min(stretch.start, stretch.end);
  const double high = std::max(stretch.start, stretch.end);
  const double apex = isClosed ? halfTurn * std::round((low + high) / (2 * halfTurn)) : 0;
  const double share = (apex - stretch.start) / (stretch.end - stretch.start);
  return 1e-9 < share && share < 1 - 1e-9 ? std::optional(share) : std::nullopt;
}

} // namespace powercells
