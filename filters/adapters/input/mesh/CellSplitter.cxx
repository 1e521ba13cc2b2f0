#include "adapters/input/mesh/CellSplitter.h"

#include "geometry/Ridges.h"
#include "geometry/planar/PlanarRegion.h"

#include <vtkDataSet.h>

namespace powercells {

/// A fan from the corner that comes first, where that has no triangle turned over.
void CellSplitter::addLoop() {
  const int size = count(loop_);
  const auto isBefore = [this](vtkIdType a, vtkIdType b) {
    return comesFirst<3>(Vector<3>(data_->GetPoint(a)), Vector<3>(data_->GetPoint(b)));
  };
  std::rotate(loop_.begin(), std::min_element(loop_.begin(), loop_.end(), isBefore), loop_.end());
  const bool isReversed = isBefore(loop_.back(), loop_[1]);
  if (isReversed) {
    std::reverse(loop_.begin() + 1, loop_.end());
  }
  places_.resize(size);
  std::vector<std::array<int, 3>> pieces;
  Vector<3> area = Vector<3>::Zero();
  for (int k = 0; k < size; ++k) {
    data_->GetPoint(loop_[k], places_[k].data());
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

void CellSplitter::addPolygon(vtkCell* polygon) {
  const int type = polygon->GetCellType();
  if (type == VTK_TRIANGLE || type == VTK_QUAD || type == VTK_PIXEL || type == VTK_POLYGON) {
    loop_.assign(polygon->GetPointIds()->begin(), polygon->GetPointIds()->end());
    if (type == VTK_PIXEL) {
      std::swap(loop_[2], loop_[3]);
    }
    // Some files close a polygon by repeating its first corner.
    while (loop_.size() > 3 &&
           Vector<3>(data_->GetPoint(loop_.back())) == Vector<3>(data_->GetPoint(loop_[0]))) {
      loop_.pop_back();
    }
    if (loop_.size() > 2) {
      addLoop();
    }
    return;
  }
  polygon->Triangulate(0, ids_, scratch_);
  for (vtkIdType first = 0; first + 2 < ids_->GetNumberOfIds(); first += 3) {
    triangles_.push_back({ids_->GetId(first), ids_->GetId(first + 1), ids_->GetId(first + 2)});
  }
}

/// VTK asks no particular winding of a polyhedron's faces.
void CellSplitter::windAsOne() {
  std::vector<vtkIdType> ids(cell_->GetPointIds()->begin(), cell_->GetPointIds()->end());
  std::sort(ids.begin(), ids.end());
  Facets<3> facets{std::vector<Vector<3>>(ids.size() + 1, Vector<3>::Zero()), {}};
  for (const Triangle& triangle : triangles_) {
    std::transform(triangle.begin(), triangle.end(), facets.simplices.emplace_back().begin(),
                   [&](vtkIdType id) {
                     return static_cast<int>(std::lower_bound(ids.begin(), ids.end(), id) -
                                             ids.begin());
                   });
  }
  const Patches patches = Patches::of(facets, Ridges<3>(facets));
  for (int k = 0; k < count(triangles_); ++k) {
    std::swap(triangles_[k][0], triangles_[k][patches.isAgainst[k] ? 1 : 0]);
  }
}

const std::vector<CellSplitter::Triangle>& CellSplitter::trianglesOf(vtkDataSet* data,
                                                                     vtkIdType cell) {
  data_ = data;
  data->GetCell(cell, cell_);
  triangles_.clear();
  if (cell_->GetCellDimension() == 2) {
    addPolygon(cell_->GetRepresentativeCell());
    return triangles_;
  }
  for (int face = 0, faceCount = cell_->GetNumberOfFaces(); face < faceCount; ++face) {
    addPolygon(cell_->GetFace(face));
  }
  if (cell_->GetCellType() == VTK_POLYHEDRON || cell_->GetCellType() == VTK_CONVEX_POINT_SET) {
    windAsOne();
  }
  apex_ = triangles_.empty() ? 0 : triangles_[0][0];
  for (const Triangle& triangle : triangles_) {
    apex_ = comesFirst<3>(Vector<3>(data->GetPoint(triangle[0])), Vector<3>(data->GetPoint(apex_)))
                ? triangle[0]
                : apex_;
  }
  return triangles_;
}

} // namespace powercells
