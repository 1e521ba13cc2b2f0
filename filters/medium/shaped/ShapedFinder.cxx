#include "medium/shaped/ShapedFinder.h"

namespace powercells {

template <int D>
void ShapedFinder<D>::cutFacets(const Neighbours<D>& neighbours, int generatorCount,
                                const Execution& execution) {
  neighbours_ = &neighbours;
  cut_.update(neighbours, tree_.facets(), tree_.boxes().order(), execution);
  moments_.setSize(generatorCount);
}

/// The tree is searched only if some border of the cell is nearer than its own facets.
template <int D>
typename FacetTree<D>::Spot ShapedFinder<D>::nearestFromWithin(int cell,
                                                               const Vector<D>& point) const {
  const Span<const FacetPiece<D>> pieces = cut_.piecesOf(cell);
  if (pieces.empty() || pieces.size() > 16) {
    return tree_.nearestTo(point, pieces.empty() ? -1 : pieces[pieces.size() / 2].facet);
  }
  typename FacetTree<D>::Spot best{point, -1};
  double least = infinity;
  for (const FacetPiece<D>& piece : pieces) {
    const Vector<D> place = tree_.nearestOn(piece.facet, point);
    if (const double squared = (place - point).squaredNorm(); squared < least) {
      least = squared;
      best = {place, piece.facet};
    }
  }
  const Generator<D>& own = neighbours_->pointOf(cell);
  const auto isNearer = [&](int site) {
    const Generator<D>& other = neighbours_->sites().point(site);
    const Vector<D> step = other.position - own.position;
    const double excess = step.dot(step - 2 * (point - own.position)) + own.weight - other.weight;
    return excess * std::abs(excess) <= 4 * least * step.squaredNorm();
  };
  const Span<const int> sites = neighbours_->of(cell);
  const bool isSure =
      (point - own.position).norm() + std::sqrt(least) <= neighbours_->sureReachOf(cell);
  return !isSure || std::any_of(sites.begin(), sites.end(), isNearer)
             ? tree_.nearestTo(point, best.facet)
             : best;
}

template <int D>
Vector<D> ShapedFinder<D>::toNearestFacet(int cell, const CellMoments<D>& moments) const {
  const Vector<D>& generator = neighbours_->pointOf(cell).position;
  const Vector<D> centroid = generator + moments.toCentroid;
  const auto nearest = nearestFromWithin(cell, centroid);
  const double asNear = (nearest.point - centroid).norm() + diagram_.domain().resolution();
  if (moments.toCentroid.norm() <= asNear && (nearest.point - generator).norm() > 1e-6 * asNear) {
    if (const Vector<D> own =
            tree_.nearestOn(tree_.nearestTo(generator, nearest.facet).facet, centroid);
        (own - centroid).norm() <= asNear) {
      return own - generator;
    }
  }
  return nearest.point - generator;
}

template <int D>
void ShapedFinder<D>::linkAcrossGaps(Interface<D>& face, double whole) const {
  const CellMoments<D>& own = moments_.cells[face.generator];
  const CellMoments<D>& other = moments_.cells[face.neighbour];
  if (face.area > 0) {
    return;
  }
  const double size = std::min(own.size(moments_.dimension), other.size(moments_.dimension));
  face.area = 0.02 * std::min(whole, std::pow(size, moments_.dimension - 1));
  // The point of their border that is nearest to the middle between their centroids.
  const Vector<D> middle = (own.toCentroid + face.step + other.toCentroid) / 2;
  face.centre = middle + face.step.dot(face.centre - middle) / face.step.squaredNorm() * face.step;
}

/// Each takes the corner of a cell at which its power exceeds the least by least.
template <int D>
void ShapedFinder<D>::revive(const std::vector<Hidden>& hidden, Generators<D>& generators,
                             const Execution& execution) const {
  std::vector<Vector<D>> corners;
  std::vector<int> sites;
  CellFaces<D> faces(diagram_);
  for (int cell = 0; cell < neighbours_->cellCount(); ++cell) {
    if (const int i = neighbours_->generatorOf(cell); i >= 0 && moments_.cells[i].volume > 0) {
      addVerticesOf(cell, faces, corners);
      for (const FacetPiece<D>& piece : cut_.piecesOf(cell)) {
        std::transform(piece.corners.begin(), piece.corners.end(), std::back_inserter(corners),
                       [](const PieceCorner<D>& corner) { return corner.position; });
      }
      sites.resize(corners.size(), neighbours_->siteOf(cell));
    }
  }
  const auto powerAt = [&](int k, const Generator<D>& generator) {
    return (corners[k] - generator.position).squaredNorm() - generator.weight;
  };
  double highest = -infinity;
  for (int k = 0; k < count(corners); ++k) {
    highest = std::max(highest, powerAt(k, neighbours_->sites().point(sites[k])));
  }
  const BoxTree<D> boxes(
      count(corners), [&](int k) { return Box<D>(corners[k]); }, execution);
  execution.forEach(corners.empty() ? 0 : count(hidden), 4, [&](int index) {
    Generator<D>& generator = generators[hidden[index].generator];
    std::pair<double, int> best{infinity, 0};
    double reach = infinity;
    boxes.forEachWithin(generator.position, reach, [&](int k) {
      best =
          std::min(best, {powerAt(k, generator) - powerAt(k, neighbours_->sites().point(sites[k])),
                          sites[k]});
      reach = best.first + generator.weight + highest;
    });
    // That puts its faces about 0.3 of its size from the corner.
    generator.weight +=
        best.first +
        0.6 * (neighbours_->sites().point(best.second).position - generator.position).norm() *
            hidden[index].size;
  });
}

template class ShapedFinder<2>;
template class ShapedFinder<3>;

} // namespace powercells
