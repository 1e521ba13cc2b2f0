#include "maps/Longitudes.h"

#include "geometry/Ridges.h"
#include "geometry/Welding.h"
#include "geometry/planar/PlanarRegion.h"

namespace powercells {

void LongitudeSurvey::add(double west, double east) {
  west_ = std::min(west_, west);
  east_ = std::max(east_, east);
  const auto first = static_cast<int>(west - 360 * std::floor(west / 360));
  for (int k = 0; k <= std::min(std::floor(east) - std::floor(west), 360.0); ++k) {
    uses_[(first + k) % 360] = 1;
  }
}

std::optional<double> LongitudeSurvey::betterMiddle(const Ranks& ranks) const {
  std::vector<double> uses = uses_;
  ranks.sum(uses);
  const double east = ranks.largestOf(east_);
  const double width = east + ranks.largestOf(-west_);
  int widestGap = 0;
  int endOfGap = 0;
  for (int k = 0, gap = 0; k < 720; ++k) {
    gap = uses[k % 360] > 0 ? 0 : gap + 1;
    endOfGap = gap > widestGap ? k + 1 : endOfGap;
    widestGap = std::max(widestGap, gap);
  }
  return width > 180 && widestGap > std::clamp(2 * (360 - width), 90.0, 180.0)
             ? std::optional(turnedTowards(0, endOfGap) + (360 - widestGap) / 2.0)
             : std::nullopt;
}

void unstitch(std::vector<Vector<3>>& ring) {
  std::vector<Vector<3>> joined = ring;
  double turns = 0;
  Box<3> bounds;
  for (int k = 1; k < count(ring); ++k) {
    const double step = ring[k].x() - ring[k - 1].x();
    turns -= std::abs(step) > 350 ? std::round(step / 360) : 0;
    joined[k].x() += 360 * turns;
    bounds.extend(joined[k]);
  }
  // A box round the world has such steps too, and so has a ring that is closed along a pole.
  if (count(ring) > 5 && turns == 0 && bounds.sizes().x() > 0) {
    ring = std::move(joined);
  }
}

std::vector<Facet<2>> partsOnTheMap(const Facet<2>& segment) {
  const bool goesEast = segment[0].x() < segment[1].x();
  const Vector<2>& west = segment[goesEast ? 0 : 1];
  const Vector<2>& east = segment[goesEast ? 1 : 0];
  std::vector<Facet<2>> parts;
  Vector<2> start = west;
  // A segment along the antimeridian is on the side of what lies to its left.
  const bool staysWest = west.x() == east.x() && segment[1].y() > segment[0].y();
  double turn = staysWest ? std::ceil((west.x() - 180) / 360) : std::floor((west.x() + 180) / 360);
  for (bool goesOn = true; goesOn; ++turn) {
    const double side = 360 * turn + 180;
    goesOn = east.x() > side;
    const Vector<2> end =
        goesOn ? Vector<2>(side, west.y() + (side - west.x()) / (east.x() - west.x()) *
                                                (east.y() - west.y()))
               : east;
    const Vector<2> shift(360 * turn, 0);
    parts.push_back({(goesEast ? start : end) - shift, (goesEast ? end : start) - shift});
    start = end;
  }
  if (!goesEast) {
    std::reverse(parts.begin(), parts.end());
  }
  return parts;
}

/// Each end on a side of the map is led to one point of the pole, and what is not needed cancels.
Facets<2> boundaryOnTheMap(const std::vector<Facet<2>>& boundary, double latitudeOfPole) {
  constexpr double rounding = 1e-9;
  std::vector<Vector<2>> ends;
  for (const Facet<2>& segment : boundary) {
    for (const auto& [from, to] : partsOnTheMap(segment)) {
      ends.insert(ends.end(), {from, to});
      const Vector<2> pole(0, latitudeOfPole);
      if (const Vector<2> corner(from.x(), latitudeOfPole); std::abs(from.x()) > 180 - rounding) {
        ends.insert(ends.end(), {pole, corner, corner, from});
      }
      if (const Vector<2> corner(to.x(), latitudeOfPole); std::abs(to.x()) > 180 - rounding) {
        ends.insert(ends.end(), {to, corner, corner, pole});
      }
    }
  }
  const std::vector<int> ids = firstNearEach<2>(ends, 2 * rounding, Execution());
  std::vector<Edge> edges;
  for (int k = 0; k < count(ids); k += 2) {
    edges.push_back({ids[k], ids[k + 1]});
  }
  cancelOpposites(edges);
  const Stops stops = stopsOn<2>(edges, ends, rounding, Execution());
  Facets<2> split{std::move(ends), {}};
  for (const auto& [from, to] : edges) {
    const std::vector<int> path = pathAlong(from, to, stops);
    for (int k = 1; k < count(path); ++k) {
      split.simplices.push_back({path[k - 1], path[k]});
    }
  }
  return split;
}

} // namespace powercells
