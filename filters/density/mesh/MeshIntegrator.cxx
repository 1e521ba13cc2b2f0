#include "density/mesh/MeshIntegrator.h"

#include "density/mesh/TetrahedronSlicer.h"
#include "geometry/SimplexIntegrals.h"

#include <algorithm>

namespace powercells {

template <int D>
IndexedMesh<D>::IndexedMesh(DensityMesh<D> given, const Execution& execution)
    : mesh(std::move(given)), gradients(mesh.size()),
      tree(
          mesh.size(), [this](int simplex) { return mesh.boundsOf(simplex); }, execution),
      nodeMoments(tree.nodes().size()) {
  execution.forEach(mesh.size(), 1 << 12, [&](int simplex) {
    const Corners<D, D + 1> corners = mesh.cornersOf(simplex);
    const std::array<Wall<D>, D + 1> walls = wallsOf<D>(corners);
    Vector<D> slope = Vector<D>::Zero();
    for (int k = 1; k <= D; ++k) {
      slope -= (mesh.values[simplex][k] - mesh.values[simplex][0]) * walls[k].normal;
    }
    slope /= D * std::abs(measureOf<D, D + 1>(corners));
    gradients[simplex] = slope.allFinite() ? slope : Vector<D>::Zero();
  });
  for (int index = count(nodeMoments) - 1; index >= 0; --index) {
    const auto& node = tree.nodes()[index];
    const Vector<D> centre = node.bounds.center();
    for (int half = node.halves; node.halves != 0 && half < node.halves + 2; ++half) {
      nodeMoments[index] += nodeMoments[half].movedBy(centre - tree.nodes()[half].bounds.center());
    }
    for (int k = node.begin; node.halves == 0 && k < node.end; ++k) {
      nodeMoments[index] += momentsWithin(
          tree.order()[k], relativeTo<D, D + 1>(centre, mesh.cornersOf(tree.order()[k])), centre);
    }
  }
}

template <int D>
double IndexedMesh<D>::densityAt(int simplex, const Vector<D>& fromOrigin,
                                 const Vector<D>& origin) const {
  const int brick = mesh.brickOf[simplex];
  return brick >= 0 ? mesh.bricks[brick].at(origin + fromOrigin)
                    : mesh.values[simplex][0] +
                          gradients[simplex].dot(
                              fromOrigin + (origin - mesh.points[mesh.simplices[simplex][0]]));
}

template <int D>
Moments<D> IndexedMesh<D>::momentsWithin(int simplex, const Corners<D, D + 1>& part,
                                         const Vector<D>& origin) const {
  const double volume = measureOf<D, D + 1>(part);
  if (mesh.brickOf[simplex] < 0) {
    std::array<double, D + 1> values{};
    for (int k = 0; k <= D; ++k) {
      values[k] = densityAt(simplex, part[k], origin);
    }
    return momentsOf<D, D + 1>(part, volume, values);
  }
  Moments<D> sum;
  for (const SimplexNode<D + 1>& node : quinticRule<D + 1>()) {
    const Vector<D> point = pointAt<D, D + 1>(node.shares, part);
    sum += Moments<D>{1, point, point.squaredNorm()} *
           (volume * node.weight * densityAt(simplex, point, origin));
  }
  return sum;
}

template <int D>
Moments<D> MeshIntegrator<D>::within(const std::vector<Wall<D>>& walls, const Box<D>& bounds) {
  bounds_ = Box<D>(bounds.min().array() - resolution_, bounds.max().array() + resolution_);
  origin_ = bounds.center();
  walls_ = walls;
  for (const auto& [normal, offset] : limits_) {
    walls_.push_back({normal, offset - normal.dot(origin_)});
  }
  sum_ = {};
  if (!indexed_.tree.nodes().empty()) {
    addNode(0, 0);
  }
  return sum_;
}

template <int D>
void MeshIntegrator<D>::addNode(int node, int firstWall) {
  const auto& [box, begin, end, halves] = indexed_.tree.nodes()[node];
  const Vector<D> centre = box.center() - origin_;
  const Vector<D> half = box.sizes() / 2;
  const int firstOwn = count(walls_);
  bool isOutside = !box.intersects(bounds_);
  for (int k = firstWall; k < firstOwn && !isOutside; ++k) {
    const Wall<D> wall = walls_[k];
    const double height = wall.normal.dot(centre) - wall.offset;
    const double reach = wall.normal.cwiseAbs().dot(half);
    isOutside = height >= reach;
    if (height > -reach) {
      walls_.push_back(wall);
    }
  }
  if (!isOutside && count(walls_) == firstOwn) {
    sum_ += indexed_.nodeMoments[node].movedBy(-centre);
  } else if (!isOutside && halves != 0) {
    addNode(halves, firstOwn);
    addNode(halves + 1, firstOwn);
  } else if (!isOutside) {
    for (int k = begin; k < end; ++k) {
      addSimplex(indexed_.tree.order()[k], firstOwn);
    }
  }
  walls_.resize(firstOwn);
}

template <int D>
POWERCELLS_INLINE bool
MeshIntegrator<D>::addSlice([[maybe_unused]] int simplex,
                            [[maybe_unused]] const Corners<D, D + 1>& corners) {
  if constexpr (D == 3) {
    if (count(cuts_) > mostSlicingWalls || indexed_.mesh.brickOf[simplex] >= 0) {
      return false;
    }
    std::array<Lanes, mostSlicingWalls> walls;
    for (int k = 0; k < count(cuts_); ++k) {
      const auto& [normal, offset] = walls_[cuts_[k].second];
      walls[k] = {normal.x(), normal.y(), normal.z(), offset};
    }
    std::array<Lanes, 4> sliced;
    double size = 0;
    for (int k = 0; k < 4; ++k) {
      const Vector<3>& corner = corners[k];
      sliced[k] = {corner.x(), corner.y(), corner.z(), indexed_.mesh.values[simplex][k]};
      size = std::max(size, (corner - corners[0]).template lpNorm<1>());
    }
    const Slice slice = sliceOf(sliced, measureOf<3, 4>(corners), {walls.data(), count(cuts_)});
    // Only its own extent tells a small part from one that is rounding.
    if (slice.volume == 0 || std::abs(slice.volume) > resolution_ * size * size) {
      sum_ += slice.moments;
      return true;
    }
  }
  return false;
}

template <int D>
POWERCELLS_VECTORISED void MeshIntegrator<D>::addSimplex(int simplex, int firstWall) {
  const Corners<D, D + 1> corners = relativeTo<D, D + 1>(origin_, indexed_.mesh.cornersOf(simplex));
  std::array<Lanes, D> places;
  for (int axis = 0; axis < D; ++axis) {
    places[axis] = {corners[0][axis], corners[1][axis], corners[2][axis], corners[D][axis]};
  }
  cuts_.clear();
  for (int k = firstWall; k < count(walls_); ++k) {
    Lanes heights = walls_[k].normal[0] * places[0];
    for (int axis = 1; axis < D; ++axis) {
      heights += walls_[k].normal[axis] * places[axis];
    }
    heights -= walls_[k].offset;
    const double outside = unlessBelow(heights, 0, 1).sum();
    if (outside == 4) {
      return;
    }
    if (outside > 0) {
      cuts_.emplace_back(-heights.sum() / abs(heights).sum(), k);
    }
  }
  // Those that take most come first, which leaves the others little to cut.
  std::sort(cuts_.begin(), cuts_.end());
  if (addSlice(simplex, corners)) {
    return;
  }
  if (cuts_.empty()) {
    sum_ += indexed_.momentsWithin(simplex, corners, origin_);
    return;
  }
  solid_.reset(corners);
  for (int k = 0; k < count(cuts_) && !solid_.isEmpty(); ++k) {
    solid_.clip(walls_[cuts_[k].second]);
  }
  Moments<D> own;
  double volume = 0;
  double size = 0;
  solid_.forEachSimplex([&](const Corners<D, D + 1>& part) {
    own += indexed_.momentsWithin(simplex, part, origin_);
    volume += measureOf<D, D + 1>(part);
    size = std::max(size, (part[1] - part[0]).template lpNorm<1>() +
                              (part[D] - part[0]).template lpNorm<1>());
  });
  if (std::abs(volume) > resolution_ / 256 * size * (D == 3 ? size : 1)) {
    sum_ += own;
  }
}

template <int D>
FaceMoments<D> MeshIntegrator<D>::along(const Facet<D>& facet, const Vector<D>& normal,
                                        const Vector<D>& about) {
  const Vector<D> shift = -resolution_ * normal.normalized();
  const Facet<D> own = relativeTo<D, D>(about, facet);
  const Vector<D> origin = about + shift;
  Box<D> bounds;
  for (const Vector<D>& corner : facet) {
    bounds.extend(corner + shift);
  }
  const auto mayHold = [&](const Box<D>& box) {
    return box.intersects(bounds) && std::abs(normal.dot(box.center() - facet[0] - shift)) <=
                                         normal.cwiseAbs().dot(box.sizes()) * 0.501;
  };
  FaceMoments<D> sum = FaceMoments<D>::Zero();
  indexed_.tree.forEachWhere(mayHold, [&](int simplex) {
    if (!mayHold(indexed_.mesh.boundsOf(simplex))) {
      return;
    }
    const Corners<D, D + 1> corners =
        relativeTo<D, D + 1>(origin, indexed_.mesh.cornersOf(simplex));
    const double volume = measureOf<D, D + 1>(corners);
    flat_.reset(own);
    for (const Wall<D>& wall : wallsOf<D>(corners)) {
      flat_.clip(wall);
    }
    for (auto limit = limits_.begin(); limit != limits_.end() && !flat_.isEmpty(); ++limit) {
      flat_.clip({limit->normal, limit->offset - limit->normal.dot(origin)});
    }
    const double sign = volume > 0 ? 1 : volume < 0 ? -1 : 0;
    flat_.forEachSimplex([&](const Facet<D>& part) {
      sum +=
          productMomentsOf<D, D>(part, sign * measureOf<D, D>(part), [&](const Vector<D>& point) {
            return indexed_.densityAt(simplex, point, origin);
          });
    });
  });
  return sum;
}

template struct IndexedMesh<2>;
template struct IndexedMesh<3>;
template class MeshIntegrator<2>;
template class MeshIntegrator<3>;

} // namespace powercells
