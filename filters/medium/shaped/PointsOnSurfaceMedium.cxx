#include "medium/shaped/PointsOnSurfaceMedium.h"

#include "density/points/PointMasses.h"
#include "diagram/Labeller.h"
#include "medium/Integrand.h"
#include "medium/shaped/SurfaceFinder.h"

#include <numeric>

namespace powercells {
namespace {

class PointsOnSurfaceFinder final : public SurfaceFinder {
public:
  PointsOnSurfaceFinder(const Surface& surface, const OutputMedium<3>& medium,
                        const PointMasses<3>& points)
      : SurfaceFinder(surface, medium.domain(), false), medium_(medium), points_(points) {}

  void measure(State<3>& state, const Execution& execution) override {
    SurfaceFinder::measure(state, execution);
    std::vector<Claimant<3>> claimants;
    for (const int i : state.indicesWithVolume(execution)) {
      claimants.push_back({state.generators[i].position, state.generators[i].weight, 0, i});
    }
    const std::vector<Moments<3>> masses = points_.divideAmong(claimants, state.size(), execution);
    state.moments.toTargets.resize(state.size());
    execution.forEach(state.size(), 1 << 7, [&](int i) {
      CellMoments<3>& cell = state.moments.cells[i];
      cell = {cell.moments(), masses[i]};
      const Vector<3> centroid = state.generators[i].position + cell.toCentroid;
      state.moments.toTargets[i] =
          cell.toCentroid + (medium_.confinement().nearestTo(centroid) - centroid);
    });
    state.moments.transportNoise = 16 * epsilon * execution.sum(state.size(), 1 << 13, [&](int i) {
      return masses[i].second;
    });
  }

private:
  const OutputMedium<3>& medium_;
  const PointMasses<3>& points_;
};

} // namespace

PointsOnSurfaceMedium::PointsOnSurfaceMedium(ValuedMesh<3, 3> mesh,
                                             std::unique_ptr<const Density<3>> points,
                                             bool confinesGenerators, const Execution& execution)
    : SurfaceMedium(std::move(mesh), points->domain(), confinesGenerators, execution),
      points_(std::move(points)) {
  if (const double area = massOf(SurfaceMedium::levels()); !points_->levels().empty()) {
    levels_ = {{points_->totalMass() / area, area}};
  }
}

std::unique_ptr<CellFinder<3>> PointsOnSurfaceMedium::newFinder() const {
  return std::make_unique<PointsOnSurfaceFinder>(surface(), *this, *points_->pointMasses());
}

State<3> PointsOnSurfaceMedium::measuredWith(Integrand<3> integrand, State<3> state,
                                             const Execution& execution) const {
  PointsOnSurfaceFinder(surface(), *this, *integrand.inVolume->pointMasses())
      .measure(state, execution);
  return state;
}

void PointsOnSurfaceMedium::addTo(Fingerprint& fingerprint, const Execution& execution) const {
  SurfaceMedium::addTo(fingerprint, execution);
  points_->addTo(fingerprint, execution);
}

/// A point goes to the nearest piece of its own cell.
void PointsOnSurfaceMedium::shareOutAmong(PieceMesh<3>& pieces, const State<3>& state,
                                          const Execution& execution) const {
  Facets<3> triangles{pieces.points, {}};
  std::vector<int> pieceOf;
  for (int piece = 0; piece < pieces.size(); ++piece) {
    const Loops::Loop loop = pieces.loops[piece];
    for (int k = 2; k < loop.size(); ++k) {
      triangles.simplices.push_back({loop[0], loop[k - 1], loop[k]});
      pieceOf.push_back(piece);
    }
  }
  const FacetTree<3> tree(std::move(triangles), execution);
  const std::vector<Lump<3>>& points = points_->pointMasses()->points();
  std::vector<Vector<3>> places(points.size());
  std::transform(points.begin(), points.end(), places.begin(),
                 [](const Lump<3>& point) { return point.centre; });
  std::vector<Label> cells(state.size());
  std::iota(cells.begin(), cells.end(), 0);
  std::vector<Label> owners(points.size());
  Labeller(state.generators, cells, Eigen::Matrix3d::Zero())
      .label(places, owners.data(), execution);

  std::vector<int> nearest(points.size(), -1);
  execution.forEach(count(points), 1 << 9, [&](int k) {
    double least = infinity;
    tree.boxes().forEachWithin(places[k], least, [&](int triangle) {
      const bool isOwn = pieces.generators[pieceOf[triangle]] == owners[k];
      if (const double squared =
              isOwn ? (tree.nearestOn(triangle, places[k]) - places[k]).squaredNorm() : infinity;
          squared < least) {
        least = squared;
        nearest[k] = pieceOf[triangle];
      }
    });
  });
  std::vector<Moments<3>> masses(pieces.size());
  for (int k = 0; k < count(points); ++k) {
    if (nearest[k] >= 0) {
      masses[nearest[k]] += points[k].about(state.generators[owners[k]].position);
    }
  }
  for (int piece = 0; piece < pieces.size(); ++piece) {
    pieces.moments[piece] = {pieces.moments[piece].moments(), masses[piece]};
  }
}

PointsOnSurfaceMedium::Meshes PointsOnSurfaceMedium::meshesOf(const State<3>& state,
                                                              const PowerDiagram<3>& diagram,
                                                              OutputType type,
                                                              const Execution& execution) const {
  Meshes meshes = SurfaceMedium::meshesOf(state, diagram, type, execution);
  if (type == OutputType::Faces) {
    std::fill(meshes.output->masses.begin(), meshes.output->masses.end(), 0);
  } else if (type == OutputType::Cells) {
    shareOutAmong(*meshes.output, state, execution);
  }
  return meshes;
}

} // namespace powercells
