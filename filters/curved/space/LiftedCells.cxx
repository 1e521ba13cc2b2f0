#include "curved/space/LiftedCells.h"

#include "geometry/Quadrature.h"
#include "geometry/SimplexMesh.h"

#include <algorithm>

namespace powercells {
namespace {

using FourSteps = std::array<Lanes, 3>;

POWERCELLS_INLINE Lanes dotOf(const FourSteps& a, const FourSteps& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

POWERCELLS_INLINE Lanes lanesOf(const Vector<3>& step) {
  return {step.x(), step.y(), step.z(), 0};
}

/// A face of a flat cell, with the border that it stands for. All steps are from the generator.
struct FlatFace {
  const CurvedProblem<3>& problem;
  int site;
  Vector<3> normal;
  double height;
  /// To the rival, and its weight less the generator's. That is 0 for a wall.
  Vector<3> step;
  double lead;

  struct Slide {
    /// What brings each point to the border.
    Lanes factor;
    /// The border's normal there, over its product with the point.
    FourSteps normal;
  };

  /// By a step of Newton's method, which is exact for p = 1.
  POWERCELLS_INLINE Slide slideOf(const FourSteps& points) const {
    if (lead == 0) {
      return {1, {normal.x() / height, normal.y() / height, normal.z() / height}};
    }
    const Lanes square = dotOf(points, points);
    const Lanes cost = problem.metric.costsAt(square);
    const Lanes raised = problem.metric.squaredLengthsWith(cost + lead);
    const Lanes slope = cost * raised / ((cost + lead) * square) - 1;
    const double ahead = height * step.dot(normal);
    const Lanes perRate = 1 / (ahead + slope * square);
    return {1 + (0.5 * (step.squaredNorm() + square - raised) - ahead) * perRate,
            {(step.x() + slope * points[0]) * perRate, (step.y() + slope * points[1]) * perRate,
             (step.z() + slope * points[2]) * perRate}};
  }

  template <int Points>
  POWERCELLS_INLINE void addNodes(const Quadrature<Points>& rule, const Facet<3>& triangle,
                                  double area, CurvedCell<3>& cell) const {
    for (int first = 0; first < Points; first += 4) {
      FourSteps points = rule.template fourPoints<3>(first, lanesOf(triangle[0]),
                                                     lanesOf(triangle[1] - triangle[0]),
                                                     lanesOf(triangle[2] - triangle[0]));
      auto [factor, areas] = slideOf(points);
      const Lanes size = area * height * Lanes::load(&rule.weights[first]) * factor * factor;
      POWERCELLS_UNROLL
      for (int axis = 0; axis < 3; ++axis) {
        points[axis] = points[axis] * factor;
        areas[axis] = areas[axis] * size;
      }
      cell.addFourCones(points, areas);
    }
  }

  /// For one between the face's centre and an edge. Returns about its error, as a volume.
  POWERCELLS_VECTORISED double addTriangle(const Facet<3>& triangle, double area,
                                           CurvedCell<3>& cell) const {
    const double longest = std::max({(triangle[2] - triangle[1]).squaredNorm(),
                                     (triangle[1] - triangle[0]).squaredNorm(),
                                     (triangle[2] - triangle[0]).squaredNorm()});
    const double ratio = longest / centreOf<3, 3>(triangle).squaredNorm();
    double error = 6e-4 * problem.roughness * ratio * ratio;
    if (error < problem.tolerance / 2) {
      addNodes(cubicTriangleRule, triangle, area, cell);
    } else {
      addNodes(sexticTriangleRule, triangle, area, cell);
      error *= 0.002 * ratio;
    }
    return error * area * height / 3;
  }

  /// Beside an edge, one face slides on beyond the border of the other. This takes that sliver off,
  /// closes the step between them, and returns about the error that is left.
  POWERCELLS_VECTORISED double trimEdge(const FlatFace& other, const Vector<3>& from,
                                        const Vector<3>& edge, CurvedCell<3>& cell) const {
    const FourSteps points = segmentRule.fourPoints<3>(0, lanesOf(from), lanesOf(edge), 0);
    const Lanes own = slideOf(points).factor;
    const Lanes gaps = own - other.slideOf(points).factor;
    const Lanes shares = gaps * gaps * Lanes::load(segmentRule.weights.data());
    const double sine = std::max(normal.cross(other.normal).norm(), 0.05);
    const double volume = edge.norm() * shares.sum() * height * other.height / (2 * sine);
    if (volume > 0) {
      const double middle = (shares * Lanes::load(segmentRule.s.data())).sum() / shares.sum();
      cell.addNode(cell.origin() + from + middle * edge, -volume, 1);
      const Lanes mean = own - 0.5 * gaps;
      const Lanes size = gaps * mean * Lanes::load(segmentRule.weights.data());
      const Vector<3> side = edge.cross(from);
      cell.addFourCones({mean * points[0], mean * points[1], mean * points[2]},
                        {side.x() * size, side.y() * size, side.z() * size});
    }
    return volume * (0.3 + 3 * std::sqrt(shares.sum()) / sine);
  }
};

/// The site beyond the other face at an edge, which runs between two simplices.
int siteBeside(const CellFaces<3>& faces, const Face& face, int k) {
  const int next = face.vertices[k + 1 < face.size ? k + 1 : 0];
  const Simplex<3>& simplex = faces.diagram().triangulation().simplices()[face.vertices[k]];
  int sum = -faces.diagram().siteOf(faces.cell()) - face.neighbour;
  for (int corner = 0; corner < 4; ++corner) {
    sum += simplex.across[corner].simplex() == next ? 0 : simplex.sites[corner];
  }
  return sum;
}

} // namespace

std::optional<LiftedCells> LiftedCells::of(const CurvedProblem<3>& problem,
                                           const SiteTree<3>& sites, const Execution& execution) {
  const TabulatedMetric& metric = problem.metric;
  // That of the edges of the best cells, which are truncated octahedra.
  const double square =
      std::pow(0.69 * std::cbrt(problem.domain.bounds().volume() / sites.size()), 2);
  const double rate = 2 / metric.exponent() * square / metric.costAt(square);
  Generators<3> flat(sites.size());
  double mean = 0;
  for (int i = 0; i < sites.size(); ++i) {
    flat[i] = {sites[i].position, rate * (sites[i].weight - sites.greatestWeight())};
    mean += flat[i].weight / sites.size();
  }
  // A heavy site that is no neighbour of a flat cell might take much of the true one.
  if (!problem.raster->isOne() || !(mean > -square)) {
    return std::nullopt;
  }
  LiftedCells lifted(problem, sites);
  lifted.diagram_.build(flat, execution);
  for (int cell = 0; cell < lifted.diagram_.cellCount(); ++cell) {
    lifted.cells_[lifted.diagram_.generatorOf(cell)] = cell;
  }
  return lifted;
}

LiftedCells::Outcome LiftedCells::cellOf(int generator, CellFaces<3>& walker) const {
  const TabulatedMetric& metric = problem_.metric;
  const CellFaces<3>& faces = walker.of(cells_[generator]);
  const Vector<3>& origin = diagram_.positionOf(faces.cell());
  CurvedCell<3> cell(sites_[generator].position);
  double error = 0;
  std::vector<FlatFace> flats;
  flats.reserve(faces.end() - faces.begin());
  for (const Face& face : faces) {
    const auto cornerAt = [&](int k) -> Vector<3> {
      return faces.corner(face, k < face.size ? k : 0) - origin;
    };
    const Vector<3> step = faces.normalOf(face);
    const Vector<3> normal = step.normalized();
    FlatFace& flat = flats.emplace_back(
        FlatFace{problem_, face.neighbour, normal, normal.dot(cornerAt(0)), step, 0});
    CurvedFace<3>* shared = nullptr;
    if (!diagram_.sites().isWall(face.neighbour)) {
      const auto [other, shift] = diagram_.copyAt(face.neighbour);
      shared = &cell.faceWith({diagram_.generatorOf(other), shift});
      flat.lead = sites_[shared->rival.cell].weight - sites_[generator].weight;
    }
    // Beyond these the surplus is far from linear along a ray.
    const double share = flat.lead / metric.costAt(flat.height * flat.height);
    if (!(flat.height > problem_.resolution() && -0.8 < share && share < 3)) {
      return {{}, infinity};
    }
    // The centroid of its rim does not jump when it gains a corner.
    Vector<3> centre = Vector<3>::Zero();
    double perimeter = 0;
    for (int k = 0; k < face.size; ++k) {
      const double length = (cornerAt(k + 1) - cornerAt(k)).norm();
      centre += length * (cornerAt(k) + cornerAt(k + 1));
      perimeter += length;
    }
    for (int k = 0; k < face.size && perimeter > 0; ++k) {
      const Facet<3> triangle{centre / (2 * perimeter), cornerAt(k), cornerAt(k + 1)};
      const double area = areaVectorOf(triangle).dot(flat.normal);
      error += flat.addTriangle(triangle, area, cell);
      const int beside = siteBeside(faces, face, k);
      const auto other = std::find_if(flats.begin(), flats.end(),
                                      [&](const FlatFace& one) { return one.site == beside; });
      if (other != flats.end()) {
        error += flat.trimEdge(*other, triangle[1], triangle[2] - triangle[1], cell);
      }
      if (const Vector<3> middle = centreOf<3, 3>(triangle); shared != nullptr) {
        shared->add(middle, area, 1,
                    (metric.gradientOf(middle) - metric.gradientOf<3>(middle - step)).norm());
      }
    }
  }
  const bool isSolid = cell.volume() > problem_.resolution() * cell.area();
  const double doubt = isSolid && error >= 0 ? error / cell.volume() : infinity;
  return {std::move(cell), doubt};
}

} // namespace powercells
