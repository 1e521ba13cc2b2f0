#include "density/UniformDensity.h"

#include "diagram/CellShapes.h"
#include "geometry/SimplexMesh.h"
#include "support/CompensatedSum.h"

#include <Eigen/LU>

#include <algorithm>

namespace powercells {

template <int D>
UniformDensity<D>::UniformDensity(const Domain<D>& domain) : Density<D>(domain) {
  const Facets<D> boundary{domain.cornerPositions(), domain.facets()};
  CompensatedSum volume;
  for (int facet = 0; facet < boundary.size(); ++facet) {
    volume += coneVolume<D>(boundary.points[0], boundary.cornersOf(facet));
  }
  levels_.push_back({1, domain.isTile() ? domain.tile().upright().volume() : volume.value()});
}

template <int D>
void UniformDensity<D>::splitIntoSimplices() const {
  const Domain<D>& domain = this->domain();
  PowerDiagram<D> whole(domain.withoutPeriodicity());
  whole.build({{domain.bounds().center(), 0}}, Execution());
  const Vertices<D>& vertices = whole.vertices();
  double volume = 0;
  CellFaces<D> faces(whole);
  for (const Face& face : faces.of(0)) {
    for (int last = D - 1; last < face.size; ++last) {
      Eigen::Matrix<double, D, D + 1> simplex;
      simplex.col(0) = vertices[0];
      simplex.col(1) = vertices[face.vertices[0]];
      simplex.col(D - 1) = vertices[face.vertices[last - 1]];
      simplex.col(D) = vertices[face.vertices[last]];
      const Eigen::Matrix<double, D, D> edges =
          simplex.template rightCols<D>().colwise() - vertices[0];
      volume += std::abs(edges.determinant()) / (D == 2 ? 2 : 6);
      simplices_.push_back(simplex);
      runningVolume_.push_back(volume);
    }
  }
}

template <int D>
void UniformDensity<D>::integrate(const PowerDiagram<D>& diagram, DiagramMoments<D>& moments,
                                  const Execution& execution) const {
  moments.setSize(diagram.generatorCount());
  moments.transportNoise = 0;
  const Ranks::Share share = execution.ranks().shareOf(diagram.cellCount());
  const auto take = [&](int cell, const Moments<D>& shape) {
    if (const int generator = diagram.generatorOf(cell); generator >= 0) {
      moments.cells[generator] = {shape, shape};
    }
  };
  forEachShape<D>(diagram, share, take, execution);
  if (execution.ranks().size() > 1) {
    std::vector<CellMoments<D>> own(share.size());
    for (int k = 0; k < share.size(); ++k) {
      const int generator = diagram.generatorOf(share.begin + k);
      own[k] = generator >= 0 ? moments.cells[generator] : CellMoments<D>();
    }
    const std::vector<CellMoments<D>> all = execution.ranks().gather(std::move(own));
    for (int cell = 0; cell < diagram.cellCount(); ++cell) {
      if (const int generator = diagram.generatorOf(cell); generator >= 0) {
        moments.cells[generator] = all[cell];
      }
    }
  }
}

template <int D>
std::vector<Moments<D>> UniformDensity<D>::integrateInside(const Regions<D>& regions,
                                                           const Execution& execution) const {
  return regions.measured(
      [](int /*worker*/, const Region<D>& region) { return shapeInside(region); }, execution);
}

template <int D>
std::vector<FaceMoments<D>> UniformDensity<D>::integrateAlong(const Regions<D>& regions,
                                                              const Execution& execution) const {
  return regions.measured(
      [](int /*worker*/, const Region<D>& region) { return shapeAlong(region); }, execution);
}

template <int D>
std::vector<Vector<D>> UniformDensity<D>::sample(int pointCount, double /*exponent*/,
                                                 const Random& random,
                                                 const Execution& execution) const {
  std::vector<Vector<D>> points(pointCount);
  execution.forEach(pointCount, 1 << 10,
                    [&](int index) { points[index] = sampleOne(random.fork(index), pointCount); });
  return points;
}

template <int D>
std::vector<Vector<D>> UniformDensity<D>::sampleSome(const std::vector<std::int64_t>& indices,
                                                     std::int64_t pointCount, const Random& random,
                                                     const Execution& execution) const {
  std::vector<Vector<D>> points(indices.size());
  execution.forEach(count(points), 1 << 10,
                    [&](int k) { points[k] = sampleOne(random.fork(indices[k]), pointCount); });
  return points;
}

/// Rounding can change how a hull falls into simplices, as when a source makes its shape in pieces.
/// Rejection gives the same points all the same, so it comes first where it is cheap.
template <int D>
Vector<D> UniformDensity<D>::sampleOne(Random random, std::int64_t pointCount) const {
  const Domain<D>& domain = this->domain();
  const int tries = domain.isBox() || count(domain.walls()) * pointCount > 100'000'000 ? 0 : 32;
  for (int tried = 0; tried < tries; ++tried) {
    const Vector<D> fractions = Vector<D>::NullaryExpr([&random] { return random.uniform(); });
    Vector<D> point = domain.bounds().min() + fractions.cwiseProduct(domain.bounds().sizes());
    if (domain.contains(point)) {
      return point;
    }
  }
  return sampleInASimplex(random);
}

template <int D>
Vector<D> UniformDensity<D>::sampleInASimplex(Random& random) const {
  std::call_once(isSplit_, [this] { splitIntoSimplices(); });
  const auto chosen = std::upper_bound(runningVolume_.begin(), runningVolume_.end() - 1,
                                       random.uniform() * runningVolume_.back());
  // The gaps between sorted uniform numbers are uniform barycentric coordinates.
  std::array<double, D + 2> cuts{0, 1};
  std::generate(cuts.begin() + 2, cuts.end(), [&random] { return random.uniform(); });
  std::sort(cuts.begin(), cuts.end());
  return simplices_[chosen - runningVolume_.begin()] *
         (Vector<D + 1>(&cuts[1]) - Vector<D + 1>(cuts.data()));
}

template class UniformDensity<2>;
template class UniformDensity<3>;

} // namespace powercells
