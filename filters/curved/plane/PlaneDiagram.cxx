#include "curved/plane/PlaneDiagram.h"

#include <algorithm>

namespace powercells {

CurvedDiagram<2>::CurvedDiagram(const CurvedProblem<2>& problem, const Generators<2>& generators,
                                const Execution& execution)
    : problem_(problem), sites_(problem.metric, problem.domain.tile(), generators, execution) {}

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
  const BorderSite own = borderSiteOf({generator, Shift<2>::Zero()}, diagram_.sites_, problem_);
  const double resolution = problem_.resolution();
  const auto cutBy = [&](const Copy<2>& rival) {
    return clipper_.cutBy(
        {metric, own, borderSiteOf(rival, diagram_.sites_, problem_), resolution});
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

std::optional<Border> CurvedDiagram<2>::Cutter::rimOf(int generator, const Box<2>& bounds) const {
  const TabulatedMetric& metric = problem_.metric;
  const auto& [place, weight] = diagram_.sites_[generator];
  const double radius = std::sqrt(metric.squaredLengthWith(metric.ceiling() + weight));
  const Vector<2> farthest = (bounds.max() - place).cwiseMax(place - bounds.min());
  if (radius >= metric.unit() * farthest.norm() ||
      (metric.isOnGlobe() && radius >= (1 - 1e-6) * halfTurn * radiusOfGlobe)) {
    return std::nullopt;
  }
  return Border::rimRound(metric, metric.spotOf(place), radius);
}

std::optional<Box<2>> CurvedDiagram<2>::Cutter::windowToCut(const Box<2>& bounds, const Box<2>& box,
                                                            bool mustCut) const {
  const Vector<2> margin = 0.0137 * bounds.sizes().array() + 1e-3 * bounds.sizes().maxCoeff() +
                           problem_.domain.resolution();
  const Box<2> window(bounds.min() - margin, bounds.max() + margin);
  bool isClear = !mustCut && box.contains(window);
  if (const Solid<2>* solid = problem_.solid.get()) {
    solid->tree().boxes().forEachWhere(
        [&](const Box<2>& node) { return isClear && node.intersects(window); },
        [&](int facet) {
          isClear = isClear && !solid->boundary().boundsOf(facet).intersects(window);
        });
    isClear = isClear && solid->contains(window.center());
  }
  return isClear ? std::nullopt : std::optional(window.intersection(box));
}

/// Near a shape's boundary, or where its reach ends, the cell's borders cut that part of the shape.
CurvedCell<2> CurvedDiagram<2>::Cutter::cellOf(int generator) {
  const TabulatedMetric& metric = problem_.metric;
  if (metric.ceiling() + diagram_.sites_[generator].weight <= 0) {
    return {};
  }
  const Box<2> box = boxRound(generator);
  std::optional<Contour> traced = tracer_.contourOf(generator, box);
  const bool mayStickOut = problem_.solid || (traced && problem_.metric.isOnGlobe());
  if (!traced) {
    clipper_.start(tracer_.boundsWithin(box), nullptr);
    cutByAllRivals(generator);
  }
  CurvedCell<2> uncut(traced ? std::move(*traced) : clipper_.contour(), problem_);
  if (!(uncut.volume() > 0) || !(mayStickOut || metric.hasReach())) {
    return uncut;
  }
  const std::optional<Border> rim =
      metric.hasReach() ? rimOf(generator, uncut.bounds()) : std::nullopt;
  const std::optional<Box<2>> window =
      mayStickOut || rim ? windowToCut(uncut.bounds(), box, rim.has_value()) : std::nullopt;
  if (!window) {
    return uncut;
  }
  if (window->isEmpty()) {
    return {};
  }
  const auto contourIn = [&](const Solid<2>* solid) {
    clipper_.start(*window, solid);
    for (const Border& border : uncut.contour().borders) {
      clipper_.cutBy(border);
    }
    if (rim) {
      clipper_.cutBy(*rim);
    }
    return clipper_.contour();
  };
  CurvedCell<2> cell(contourIn(problem_.solid.get()), problem_,
                     problem_.solid ? uncut.contour() : Contour());
  if (problem_.mesh && problem_.isMeshWithinSolid && cell.volume() > 0) {
    cell.integrateAs({contourIn(nullptr), problem_});
  }
  return cell;
}

} // namespace powercells
