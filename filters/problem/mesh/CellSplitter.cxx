#include "problem/mesh/CellSplitter.h"

#include "geometry/Ridges.h"
#include "geometry/planar/PlanarRegion.h"

namespace powercells {

bool CellSplitter::isBefore(Id a, Id b) const {
  return comesFirst<3>(pointOf(data_, a), pointOf(data_, b));
}

/// A fan from the corner that comes first, where that has no triangle turned over.
void CellSplitter::addLoop() {
  // Some files close a polygon by repeating its first corner.
  while (loop_.size() > 3 && pointOf(data_, loop_.back()) == pointOf(data_, loop_[0])) {
    loop_.pop_back();
  }
  const int size = count(loop_);
  if (size < 3) {
    return;
  }
  std::rotate(
      loop_.begin(),
      std::min_element(loop_.begin(), loop_.end(), [this](Id a, Id b) { return isBefore(a, b); }),
      loop_.end());
  const bool isReversed = isBefore(loop_.back(), loop_[1]);
  if (isReversed) {
    std::reverse(loop_.begin() + 1, loop_.end());
  }
  places_.resize(size);
  std::vector<std::array<int, 3>> pieces;
  Vector<3> area = Vector<3>::Zero();
  for (int k = 0; k < size; ++k) {
    places_[k] = pointOf(data_, loop_[k]);
    if (k >= 2) {
      pieces.push_back({0, k - 1, k});
      area += areaVectorOf(Facet<3>{places_[0], places_[k - 1], places_[k]});
    }
  }
  const auto isTurnedOver = [&](const std::array<int, 3>& piece) {
    return areaVectorOf(Facet<3>{places_[0], places_[piece[1]], places_[piece[2]]}).dot(area) < 0;
  };
  if (std::any_of(pieces.begin(), pieces.end(), isTurnedOver)) {
    std::vector<Edge> edges(size);
    for (int k = 0; k < size; ++k) {
      edges[k] = {k, (k + 1) % size};
    }
    pieces = PlanarRegion(edges, places_, 64 * epsilon * places_[0].norm()).triangles();
  }
  for (const auto& [a, b, c] : pieces) {
    triangles_.push_back({loop_[a], loop_[isReversed ? c : b], loop_[isReversed ? b : c]});
  }
}

void CellSplitter::addFlatCell(CellType type) {
  const int size = count(ids_);
  if (type == CellType::TriangleStrip) {
    for (int k = 0; k + 2 < size; ++k) {
      triangles_.push_back({ids_[k + k % 2], ids_[k + 1 - k % 2], ids_[k + 2]});
    }
    return;
  }
  loop_.resize(cornerCountOf(type) > 0 ? cornerCountOf(type) : size);
  // A quadratic polygon has its corners first, and then the middles of its edges.
  const bool hasMiddles = type != CellType::Polygon && cornerCountOf(type) == 0;
  for (int k = 0; k < count(loop_); ++k) {
    loop_[k] = ids_[hasMiddles                ? k / 2 + k % 2 * (size / 2)
                    : type == CellType::Pixel ? k ^ k / 2
                                              : k];
  }
  addLoop();
}

/// VTK asks no particular winding of a polyhedron's faces.
void CellSplitter::windAsOne() {
  std::vector<Id> ids = ids_;
  std::sort(ids.begin(), ids.end());
  Facets<3> facets{std::vector<Vector<3>>(ids.size() + 1, Vector<3>::Zero()), {}};
  for (const Triangle& triangle : triangles_) {
    std::transform(
        triangle.begin(), triangle.end(), facets.simplices.emplace_back().begin(), [&](Id id) {
          return static_cast<int>(std::lower_bound(ids.begin(), ids.end(), id) - ids.begin());
        });
  }
  const Patches patches = Patches::of(facets, Ridges<3>(facets));
  for (int k = 0; k < count(triangles_); ++k) {
    std::swap(triangles_[k][0], triangles_[k][patches.isAgainst[k] ? 1 : 0]);
  }
}

const std::vector<CellSplitter::Triangle>& CellSplitter::trianglesOf(Id cell) {
  const CellType type = typeOfCell(data_, cell);
  pointsOfCell(data_, cell, ids_);
  triangles_.clear();
  if (dimensionOfType(type) == 2) {
    addFlatCell(type);
    return triangles_;
  }
  if (type == CellType::Polyhedron) {
    for (const std::vector<Id>& face : facesOfPolyhedron(data_, cell)) {
      loop_ = face;
      addLoop();
    }
    windAsOne();
  }
  for (std::string_view rest = facesOf(type); !rest.empty();) {
    loop_.clear();
    for (const char digit : rest.substr(0, rest.find(' '))) {
      loop_.push_back(ids_[digit < 'a' ? digit - '0' : digit - 'a' + 10]);
    }
    rest.remove_prefix(std::min(loop_.size() + 1, rest.size()));
    addLoop();
  }
  apex_ = triangles_.empty() ? 0 : triangles_[0][0];
  for (const Triangle& triangle : triangles_) {
    apex_ = isBefore(triangle[0], apex_) ? triangle[0] : apex_;
  }
  return triangles_;
}

} // namespace powercells
