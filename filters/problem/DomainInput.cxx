#include "problem/DomainInput.h"

#include "data/BoundingBoxes.h"
#include "data/Cells.h"
#include "geometry/Ridges.h"
#include "geometry/Welding.h"
#include "support/Error.h"

#include <algorithm>

namespace powercells {
namespace {

std::optional<Domain<2>> crossSection(const Domain<3>& solid, const Domain<2>& shadow,
                                      const Execution& execution) {
  std::vector<Wall<2>> traces;
  for (const Wall<3>& wall : solid.walls()) {
    if (!wall.normal.head<2>().isZero(0)) {
      traces.push_back({wall.normal.head<2>(), wall.offset});
    } else if (wall.offset < 0) {
      return std::nullopt;
    }
  }
  return shadow.cutBy(traces, execution);
}

/// Of points in local coordinates. In 2D that is the projection of a flat hull, and the
/// cross-section of a solid one.
template <int D>
std::optional<Domain<D>> convexHullOf(const std::vector<Point>& points,
                                      const Execution& execution) {
  std::vector<Vector<D>> projected;
  projected.reserve(points.size());
  for (const Point& point : points) {
    projected.emplace_back(point.head<D>());
  }
  // The order of the walls, and so the seeds that are drawn, must not depend on the processes.
  mergeEqualPoints(projected);
  std::optional<Domain<D>> hull = Domain<D>::hullOf(projected, execution);
  if constexpr (D == 2) {
    const Point sizes = boundsOf(points).sizes();
    if (hull && sizes.z() > 1e-3 * sizes.maxCoeff()) {
      if (const std::optional<Domain<3>> solid = convexHullOf<3>(points, execution)) {
        return crossSection(*solid, *hull, execution);
      }
    }
  }
  return hull;
}

template <int D>
Domain<D> withPeriodicity(const Domain<D>& domain, const std::array<int, 3>& wanted,
                          const Frame& frame) {
  Periodicity<D> periodic{};
  for (int axis = 0; axis < D; ++axis) {
    periodic[axis] = wanted[frame.column(axis)] == 1;
  }
  if (periodic == Periodicity<D>{}) {
    return domain;
  }
  if (!domain.isTile()) {
    throw InputError("`Periodic` needs a domain that is a box along the axes, and this one has ",
                     domain.walls().size(), " walls that do not form one. Turn `Periodic` off, or ",
                     "set `DomainMode` to Bounds and give no `Domain`.");
  }
  Domain<D> repeating = domain.withPeriodicity(periodic);
  // That is about the number of copies that a cell at the rim may need.
  if ((2 * repeating.tile().reach().array() + 1).prod() > 1e4) {
    throw InputError("The periodic box leans too far. Take whole edges off its other edges until "
                     "each tilt is at most half the box, which gives the same lattice.");
  }
  return repeating;
}

/// The tilted box with these corners, unless the frame turns it or a plane cuts it aslant.
template <int D>
std::optional<Domain<D>> tiltedBoxOf(const std::vector<Point>& corners) {
  Vector<D> corner = corners[0].head<D>();
  Eigen::Matrix<double, D, D> edges = Eigen::Matrix<double, D, D>::Zero();
  for (const int end : {1, 2, 4}) {
    Vector<D> edge = (corners[end] - corners[0]).head<D>();
    if (edge.isZero(0)) {
      continue;
    }
    int axis = D - 1;
    while (edge[axis] == 0) {
      --axis;
    }
    if (edges(axis, axis) != 0) {
      return std::nullopt;
    }
    // An image's axes may run backwards.
    corner += edge[axis] < 0 ? edge : Vector<D>::Zero();
    edges.col(axis) = edge[axis] < 0 ? Vector<D>(-edge) : edge;
  }
  return edges.diagonal().minCoeff() > 0 ? std::optional(Domain<D>(Tile<D>(corner, edges, {})))
                                         : std::nullopt;
}

/// Unless the Domain input has cut both ends of every periodic axis.
template <int D>
void checkGuessedPeriod(const Domain<D>& domain, const UncutDomain& uncut, bool isAllowed,
                        Warnings& warnings) {
  const Box<3> guess = boundsOf(uncut.points);
  const Box<D>& bounds = domain.bounds();
  std::string periods;
  for (int axis = 0; axis < D; ++axis) {
    if (domain.periodic()[axis] &&
        (bounds.min()[axis] <= guess.min()[axis] || bounds.max()[axis] >= guess.max()[axis])) {
      periods += text(periods.empty() ? "" : ", ", bounds.sizes()[axis], " along ",
                      "xyz"[uncut.frame.column(axis)]);
    }
  }
  if (!periods.empty() && !isAllowed) {
    throw InputError(
        "`Periodic` needs the box that repeats, but the points have none of their own, or have "
        "been moved since. Set `DomainMode` to Bounds, and `Bounds` to that box.");
  }
  if (!periods.empty()) {
    warnings.push_back(
        text("The period is guessed from the bounding box of the points: ", periods,
             ". They have no box of their own, or have been moved since. Set `DomainMode` to "
             "Bounds, and `Bounds` to the box that they were made for."));
  }
}

} // namespace

template <int D>
Domain<D> hullOfCutter(const Data& cutter, const Frame& frame, const Execution& execution) {
  std::vector<Point> points = pointsOf(cutter, "`Domain`");
  for (Point& point : points) {
    point = frame.toLocal(point);
  }
  const std::optional<Domain<D>> hull = convexHullOf<D>(points, execution);
  if (!hull) {
    throw InputError("`Domain` encloses no ", D == 2 ? "area in the plane of the input" : "volume",
                     ". Give a ", D, "D shape that overlaps the input.");
  }
  return *hull;
}

InputError noOverlapError() {
  return InputError(
      "`Domain` does not overlap the input. Move it, or check that both have the same units.");
}

template <int D>
Domain<D> finished(const Domain<D>& domain, const std::array<int, 3>& periodic,
                   const Frame& frame) {
  Domain<D> result = withPeriodicity(domain, periodic, frame);
  result.allowForOffset(frame.offset().cwiseAbs().maxCoeff());
  const double thinnest = result.bounds().sizes().minCoeff();
  if (thinnest < std::max(smallestDomain, 100 * result.resolution())) {
    throw InputError("The domain is only ", thinnest,
                     " thick, which its coordinates cannot resolve. Scale it up or move it to the "
                     "origin with Transform; for 2D, make it exactly flat.");
  }
  return result;
}

template <int D>
Domain<D> readDomain(const Request& request, const Data* cutter, const UncutDomain& uncut,
                     const std::optional<Domain<D>>& densityHull, Warnings& warnings,
                     const Execution& execution) {
  const Frame& frame = uncut.frame;
  // It comes first, since the uncut domain may be made of its points.
  const auto walls = cutter != nullptr ? hullOfCutter<D>(*cutter, frame, execution).walls()
                                       : std::vector<Wall<D>>();
  std::optional<Domain<D>> domain =
      densityHull ? densityHull : convexHullOf<D>(uncut.points, execution);
  if (domain && !densityHull && uncut.isTilted) {
    domain = tiltedBoxOf<D>(uncut.points).value_or(*domain);
  }
  if (!domain && request.DomainMode == DomainModes::Bounds) {
    throw InputError("`Bounds` encloses no ",
                     D == 2 ? "area in the plane of the 2D" : "volume of the 3D",
                     " input. Give `Bounds` that overlap it; for a 2D problem on a volume, take ",
                     "a slice with Extract Subset.");
  }
  if (!domain) {
    throw InputError("The input encloses no ", D == 2 ? "area" : "volume", ". Give a 2D or 3D ",
                     "shape, or set `DomainMode` to Bounds.");
  }
  if (cutter != nullptr) {
    domain = domain->cutBy(walls, execution);
  }
  if (!domain) {
    throw noOverlapError();
  }
  Domain<D> result = finished(*domain, request.Periodic, frame);
  if (uncut.isGuessed) {
    checkGuessedPeriod(result, uncut, !request.followsFile, warnings);
  }
  return result;
}

POWERCELLS_INSTANTIATE(hullOfCutter);
POWERCELLS_INSTANTIATE(finished);
POWERCELLS_INSTANTIATE(readDomain);

} // namespace powercells
