#include "curved/plane/PlaneCell.h"

#include "curved/plane/ConeQuadrature.h"
#include "curved/plane/StripQuadrature.h"
#include "curved/plane/TriangleDensity.h"
#include "curved/plane/TriangleQuadrature.h"
#include "geometry/Quadrature.h"

#include <algorithm>

namespace powercells {
namespace {

/// Calls visit(place, step) for the nodes of a rule along a part of an arc.
template <typename Visit>
void forEachNodeOn(const Arc& arc, double start, double end, int order, const Visit& visit) {
  const GaussRule& rule = GaussRule::of(order);
  for (int k = 0; k < order; ++k) {
    const auto [place, velocity] = arc.placeAndVelocityAt(start + (end - start) * rule.nodes[k]);
    visit(place, Vector<2>((end - start) * rule.weights[k] * velocity));
  }
}

/// With so many, a rule that is exact in the plane is as good as that on the globe.
int partCountOf(const Arc& arc, const TabulatedMetric& metric) {
  return metric.isOnGlobe() ? 1 + static_cast<int>((arc.to - arc.from).norm() / 20) : 1;
}

template <typename Visit>
void forEachNodeAlong(const std::vector<Arc>& arcs, const TabulatedMetric& metric,
                      const Visit& visit) {
  for (const Arc& arc : arcs) {
    const int parts = partCountOf(arc, metric);
    const int order = arc.isStraight && !metric.isOnGlobe() ? 2 : Arc::degree;
    for (int k = 0; k < parts; ++k) {
      forEachNodeOn(arc, 2.0 * k / parts - 1, 2.0 * (k + 1) / parts - 1, order, visit);
    }
  }
}

/// In a map that keeps areas: y itself, or on the globe the height above the equator's plane.
POWERCELLS_INLINE Lanes heightsOf(const Lanes& y, const TabulatedMetric& metric) {
  if (!metric.isOnGlobe()) {
    return y;
  }
  const Lanes angle = (y - metric.graticule().equator) * radiansPerDegree;
  Lanes sinc = 0;
  POWERCELLS_UNROLL
  for (int k = count(seriesOfSinc) - 1; k >= 0; --k) {
    sinc = sinc * (angle * angle) + seriesOfSinc[k];
  }
  return radiusOfGlobe * angle * sinc;
}

POWERCELLS_VECTORISED double areaWithin(const std::vector<Arc>& arcs,
                                        const TabulatedMetric& metric) {
  const GaussRule& rule = GaussRule::of(Arc::degree + 1);
  Lanes area = 0;
  const Lanes level = heightsOf(arcs.empty() ? 0 : arcs[0].from.y(), metric);
  for (const Arc& arc : arcs) {
    if (arc.isStraight && (arc.from.x() == arc.to.x() || arc.from.y() == arc.to.y())) {
      area += (level - heightsOf(arc.from.y(), metric)) * ((arc.to.x() - arc.from.x()) / 4);
      continue;
    }
    const int parts = partCountOf(arc, metric);
    for (int part = 0; part < parts; ++part) {
      for (int first = 0; first <= Arc::degree; first += 4) {
        const Lanes t = (2.0 / parts) * (part + Lanes::load(&rule.nodes[first])) - 1;
        area += (level - heightsOf(arc.coordinateAt(1, t)[0], metric)) * arc.coordinateAt(0, t)[1] *
                ((2.0 / parts) * Lanes::load(&rule.weights[first]));
      }
    }
  }
  return metric.unit() * area.sum();
}

/// The parameters at which an arc meets a side of a pixel, of a triangle or of the periodic box,
/// with its ends.
std::vector<double> breaksOf(const Arc& arc, const CurvedProblem<2>& problem) {
  std::vector<double> breaks{-1, 1};
  std::vector<Leg> legs;
  if (!problem.isUniform()) {
    addLegsOf(arc, legs);
  }
  const Image<2>& grid = problem.raster->grid();
  for (const Leg& leg : legs) {
    if (problem.mesh) {
      problem.mesh->addBreaksOf(leg, breaks);
      continue;
    }
    const Box<2> bounds = Box<2>(leg.from).extend(leg.to);
    const auto breakAt = [&](int axis, double at) {
      if (bounds.min()[axis] < at && at < bounds.max()[axis]) {
        breaks.push_back(leg.splitAt(axis, at)[0].end);
      }
    };
    problem.domain.tile().forEachCopyAt(bounds, [&](const Vector<2>& offset) {
      const Vector<2> low =
          grid.toGrid(bounds.min() - offset).cwiseMax(0).cwiseMin(grid.grid().max());
      const Vector<2> high =
          grid.toGrid(bounds.max() - offset).cwiseMax(-1).cwiseMin(grid.grid().max());
      for (int axis = 0; axis < 2; ++axis) {
        breakAt(axis, problem.domain.bounds().min()[axis] + offset[axis]);
        for (int line = static_cast<int>(low[axis]); line <= high[axis]; ++line) {
          breakAt(axis, grid.origin[axis] + offset[axis] + line * grid.spacing[axis]);
        }
      }
    });
  }
  std::sort(breaks.begin(), breaks.end());
  return breaks;
}

/// A wall runs just along the edge of a mesh.
double densityLeftOf(const Vector<2>& place, const Vector<2>& way,
                     const CurvedProblem<2>& problem) {
  return problem.mesh
             ? problem.mesh->valueAt(place + problem.domain.resolution() *
                                                 Vector<2>(-way.y(), way.x()).normalized())
             : problem.raster->valueAt(problem.raster->grid().toGrid(problem.domain.wrap(place)));
}

/// Its rows point east, north and up. In the plane it is the identity.
Eigen::Matrix3d frameOf(const Vector<2>& place, const Metric& metric) {
  return metric.isOnGlobe() ? metric.frameAt(place) : Eigen::Matrix3d::Identity();
}

/// How fast the difference of the two powers changes across a border.
double slopeAcross(const Border& border, const Vector<2>& place, const Eigen::Matrix3d& frame,
                   const TabulatedMetric& metric) {
  const auto gradientFrom = [&](const Vector<3>& spot) {
    return metric.gradientOf<2>(metric.isOnGlobe()
                                    ? Metric::stepOnGlobe(frame * spot / radiusOfGlobe)
                                    : Vector<2>(spot.head<2>() - place));
  };
  const Vector<2> own = gradientFrom(border.ownSpot());
  return border.isRim() ? own.norm() : (own - gradientFrom(border.rivalSpot())).norm();
}

std::vector<CurvedFace<2>> facesOfArcs(const std::vector<Arc>& arcs, const Contour& contour,
                                       const Vector<2>& generator,
                                       const CurvedProblem<2>& problem) {
  const TabulatedMetric& metric = problem.metric;
  const Eigen::Matrix3d home = frameOf(generator, metric);
  std::vector<CurvedFace<2>> faces;
  for (const Arc& arc : arcs) {
    const Stretch& stretch = contour.stretches[arc.stretch];
    CurvedFace<2>& face = faceWith(contour.rivalBeyond(stretch), faces);
    const auto addNode = [&](const Vector<2>& place, const Vector<2>& step) {
      const Eigen::Matrix3d frame = frameOf(place, metric);
      face.add(
          metric.isOnGlobe() ? Metric::stepOnGlobe(home * frame.row(2).transpose())
                             : Vector<2>(place - generator),
          metric.unit() *
              Vector<2>(metric.isOnGlobe() ? frame(1, 2) * step.x() : step.x(), step.y()).norm(),
          densityLeftOf(place, step, problem),
          stretch.border < 0 ? 0
                             : slopeAcross(contour.borders[stretch.border], place, frame, metric));
    };
    // A shape may have many short sides, along which all is nearly linear.
    const bool isEven =
        metric.isOnGlobe() && stretch.border < 0 && (arc.to - arc.from).norm() < 0.5;
    const std::vector<double> breaks = breaksOf(arc, problem);
    for (int k = 0; k + 1 < count(breaks); ++k) {
      const double span = breaks[k + 1] - breaks[k];
      forEachNodeOn(arc, breaks[k], breaks[k + 1],
                    isEven       ? 2
                    : span > 0.5 ? 8
                    : span > 0.1 ? 4
                                 : 2,
                    addNode);
    }
  }
  return faces;
}

double lengthOf(const Contour& contour) {
  double length = 0;
  for (const Stretch& stretch : contour.stretches) {
    length += contour.isOnRim(stretch)
                  ? contour.borders[stretch.border].radius() * std::abs(stretch.end - stretch.start)
                  : stretch.length();
  }
  return length;
}

} // namespace

CurvedCell<2>::CurvedCell(Contour contour, const CurvedProblem<2>& problem, Contour uncut)
    : contour_(std::move(contour)), uncut_(std::move(uncut)) {
  const TabulatedMetric& metric = problem.metric;
  // Only a rough density feels the arcs' own errors. Those cancel in a smooth integral.
  const double share = problem.isUniform()
                           ? std::min(0.003 * std::sqrt(problem.tolerance), 1e3 * problem.tolerance)
                           : problem.tolerance;
  // A cell's width is not known at first, and its stretches may be closed curves.
  double width =
      contour_.stretches.empty() ? 0 : std::max(lengthOf(contour_) / 4, 1e3 * problem.resolution());
  for (int round = 0; round < 3 && width > 0; ++round) {
    arcs_ = arcsAlong(contour_, metric, std::max(share * width, problem.domain.resolution() / 100));
    volume_ = areaWithin(arcs_, metric);
    double perimeter = 0;
    for (const Arc& arc : arcs_) {
      perimeter +=
          (arc.to - arc.from).cwiseProduct(metric.roughScalesAt(arc.coefficients.col(0))).norm();
    }
    if (!(volume_ > problem.resolution() * perimeter / 2)) {
      *this = {};
    }
    width = 32 * volume_ < width * perimeter ? 4 * volume_ / perimeter : 0;
  }
}

Box<2> CurvedCell<2>::bounds() const {
  Box<2> all;
  for (const Arc& arc : arcs_) {
    // That bounds how far each power of the parameter is from its own chord.
    const Vector<2> sway = arc.coefficients.rightCols<Arc::degree - 1>().cwiseAbs().rowwise().sum();
    all.extend(Box<2>(arc.from.cwiseMin(arc.to) - sway, arc.from.cwiseMax(arc.to) + sway));
  }
  return all;
}

Vector<2> CurvedCell<2>::centre(const CurvedProblem<2>& problem) const {
  const TabulatedMetric& metric = problem.metric;
  const Vector<2> origin = arcs_[0].from;
  Vector<3> sum = Vector<3>::Zero();
  forEachNodeAlong(arcs_, metric, [&](const Vector<2>& place, const Vector<2>& step) {
    if (metric.isOnGlobe()) {
      // A patch of a sphere has its centroid along its area vector, which its boundary gives.
      const Eigen::Matrix3d frame = metric.frameAt(place);
      const Vector<3> move =
          frame.topRows<2>().transpose() * step.cwiseProduct(metric.scalesAt(place));
      sum += (metric.spotOf(place) - metric.spotOf(origin)).cross(move);
    } else {
      sum.head<2>() += crossOf(place - origin, step) / 3 * (place - origin);
    }
  });
  return metric.isOnGlobe() ? metric.placeOf(sum) : Vector<2>(origin + sum.head<2>() / volume_);
}

Sums<2> CurvedCell<2>::sumsAbout(const Vector<2>& place, const CurvedProblem<2>& problem,
                                 double tolerance) const {
  const bool hasCones = problem.isUniform() && !problem.metric.isOnGlobe();
  return (hasCones       ? sumsOfCones
          : problem.mesh ? sumsOfTriangles
                         : sumsOfStrips)(wideArcs_.empty() ? arcs_ : wideArcs_, place,
                                         std::sqrt(volume_), problem, tolerance);
}

std::vector<CurvedFace<2>> CurvedCell<2>::faces(const Vector<2>& place,
                                                const CurvedProblem<2>& problem) const {
  return facesOfArcs(arcs_, contour_, place, problem);
}

std::vector<CurvedFace<2>> CurvedCell<2>::facesBeforeTheCut(const Vector<2>& place,
                                                            const CurvedProblem<2>& problem) const {
  std::vector<CurvedFace<2>> faces;
  for (const Stretch& stretch : uncut_.stretches) {
    if (stretch.border >= 0) {
      const Vector<2> middle = uncut_.pointOn(stretch, 0.5, problem.metric).place;
      faceWith(uncut_.rivalBeyond(stretch), faces)
          .add(problem.metric.stepBetween(place, middle), stretch.length(), 0,
               slopeAcross(uncut_.borders[stretch.border], middle, frameOf(middle, problem.metric),
                           problem.metric));
    }
  }
  return faces;
}

std::vector<Vector<2>> CurvedCell<2>::outposts() const {
  std::vector<Vector<2>> places;
  places.reserve(arcs_.size());
  for (const Arc& arc : arcs_) {
    places.push_back(arc.from);
  }
  return places;
}

std::vector<CurvedFace<2>> facesAlong(const Contour& contour, const Vector<2>& place,
                                      const CurvedProblem<2>& problem) {
  const double deviation = problem.tolerance * lengthOf(contour) + problem.resolution();
  return facesOfArcs(arcsAlong(contour, problem.metric, deviation), contour, place, problem);
}

} // namespace powercells
