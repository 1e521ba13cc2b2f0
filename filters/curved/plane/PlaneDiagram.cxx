#include "curved/plane/PlaneDiagram.h"

#include "support/Random.h"

#include <algorithm>

namespace powercells {

CurvedDiagram<2>::CurvedDiagram(const CurvedProblem<2>& problem, const Generators<2>& generators,
                                const Execution& execution)
    : problem_(problem), sites_(problem.metric, problem.domain.tile(), generators, execution) {}

BorderSite CurvedDiagram<2>::siteOf(const Copy<2>& copy) const {
  Vector<3> spot = sites_.spotOf(copy);
  if (problem_.metric.isOnGlobe()) {
    Random random(copy.cell);
    for (double& coordinate : spot) {
      coordinate += problem_.jitter() * (random.uniform() - 0.5);
    }
    spot *= radiusOfGlobe / spot.norm();
  }
  return {copy, spot, sites_[copy.cell].weight};
}

/// Along a period, a generator's own copies then bound its cell.
Box<2> CurvedDiagram<2>::Cutter::boxRound(int generator) const {
  Box<2> box = problem_.bounds();
  for (int axis = 0; axis < 2; ++axis) {
    if (problem_.domain.periodic()[axis]) {
      const double half = 0.51 * box.sizes()[axis];
      box.min()[axis] = diagram_.sites_[generator].position[axis] - half;
      box.max()[axis] = diagram_.sites_[generator].position[axis] + half;
    }
  }
  if (problem_.metric.isOnGlobe()) {
    const auto [equator, middle] = problem_.metric.graticule();
    box.clamp({Vector<2>(middle - 180, equator - 90 + polarCap),
               Vector<2>(middle + 180, equator + 90 - polarCap)});
  }
  return box;
}

/// In the plane a cost is convex, so a rival's power is above its tangent at the cell's centre.
bool CurvedDiagram<2>::Cutter::isTooWeak(const Copy<2>& rival, const Vector<2>& centre) const {
  const Vector<2> step = centre - diagram_.sites_.placeOf(rival);
  const Vector<2> gradient = problem_.metric.gradientOf(step);
  const double power =
      problem_.metric.costAt(step.squaredNorm()) - diagram_.sites_[rival.cell].weight;
  const double slope = gradient.norm();
  return !corners_.empty() &&
         std::all_of(corners_.begin(), corners_.end(), [&](const Corner& corner) {
           return power + gradient.dot(corner.step) - slope * corner.sway > corner.power;
         });
}

/// The nearest sites make the cell small, and then few others can reach it.
void CurvedDiagram<2>::Cutter::cutByAllRivals(int generator) {
  const TabulatedMetric& metric = problem_.metric;
  const BorderSite own = diagram_.siteOf({generator, Shift<2>::Zero()});
  const double resolution = problem_.resolution();
  const auto cutBy = [&](const Copy<2>& rival) {
    return clipper_.cutBy({metric, own, diagram_.siteOf(rival), resolution});
  };
  const std::vector<std::pair<double, Copy<2>>>& nearest = tracer_.nearest();
  for (const auto& [squared, rival] : nearest) {
    cutBy(rival);
  }
  if (clipper_.isEmpty()) {
    return;
  }
  Vector<3> centre = clipper_.boundsOfSpots().center();
  if (metric.isOnGlobe()) {
    centre = centre.norm() > radiusOfGlobe / 2 ? Vector<3>(radiusOfGlobe * centre.normalized())
                                               : own.spot;
  }
  double margin = 0;
  double bar = 0;
  const auto measure = [&] {
    const double reach = clipper_.reachFrom(own.spot) + resolution;
    margin = clipper_.reachFrom(centre) + resolution;
    bar = clipper_.isEmpty() ? -infinity : metric.costAt(reach * reach) - own.weight;
    corners_.clear();
    if (!metric.isOnGlobe()) {
      const double slope = metric.exponent() * metric.costAt(reach * reach) / reach;
      clipper_.forEachCorner([&](const Vector<3>& spot, double sway) {
        const double power = metric.costAt((spot - own.spot).squaredNorm()) - own.weight;
        corners_.push_back({(spot - centre).head<2>(), sway, power + slope * (sway + resolution)});
      });
    }
  };
  measure();
  diagram_.sites_.forEachRival(centre, margin, bar, [&](const Copy<2>& rival, double /*power*/) {
    const auto isIt = [&](const auto& tried) { return isSameCopy(tried.second, rival); };
    if (!isSameCopy(rival, own.copy) && std::none_of(nearest.begin(), nearest.end(), isIt) &&
        !isTooWeak(rival, centre.head<2>()) && cutBy(rival)) {
      measure();
    }
  });
}

/// The same borders then cut the part of the solid that is near. False if the solid holds the cell.
bool CurvedDiagram<2>::Cutter::cutToSolid(const Contour& contour, double size, const Box<2>& box) {
  const Solid<2>& solid = *problem_.solid;
  const std::vector<Arc> arcs =
      arcsAlong(contour, problem_.metric, 1e-5 * size + problem_.resolution());
  std::vector<Leg> legs;
  for (const Arc& arc : arcs) {
    addLegsOf(arc, legs);
  }
  Box<2> window;
  for (const Leg& leg : legs) {
    window.extend(leg.from).extend(leg.to);
  }
  const Vector<2> margin = 0.0137 * window.sizes().array() + 1e-3 * size / problem_.metric.unit() +
                           problem_.domain.resolution();
  window = Box<2>(window.min() - margin, window.max() + margin);
  bool meetsBoundary = false;
  solid.tree().boxes().forEachWhere(
      [&](const Box<2>& bounds) { return !meetsBoundary && bounds.intersects(window); },
      [&](int facet) {
        meetsBoundary = meetsBoundary || solid.boundary().boundsOf(facet).intersects(window);
      });
  if (!meetsBoundary && solid.contains(window.center())) {
    return false;
  }
  clipper_.start(window.intersection(box), &solid);
  for (const Border& border : contour.borders) {
    clipper_.cutBy(border);
  }
  return true;
}

CurvedCell<2> CurvedDiagram<2>::Cutter::cellOf(int generator) {
  const Box<2> box = boxRound(generator);
  std::optional<Contour> uncut = tracer_.contourOf(generator, box);
  Box<3> bounds;
  if (uncut) {
    for (const Stretch& stretch : uncut->stretches) {
      bounds.extend(stretch.from.spot);
    }
  } else {
    clipper_.start(tracer_.boundsWithin(box), nullptr);
    cutByAllRivals(generator);
    uncut = clipper_.contour();
    bounds = clipper_.boundsOfSpots();
  }
  if (!problem_.solid || bounds.isEmpty() || !cutToSolid(*uncut, bounds.diagonal().norm(), box)) {
    return {std::move(*uncut), problem_};
  }
  return {clipper_.contour(), problem_, std::move(*uncut)};
}

} // namespace powercells
