#pragma once

#include "data/Cells.h"

namespace powercells {

/// Divides cells into simplices, and those of higher order by their corners alone. How a polygon is
/// divided depends only on where its corners are, so cells that share a face agree on it, in any
/// block and on any process.
class CellSplitter {
public:
  /// The data's own ids.
  using Triangle = std::array<Id, 3>;

  explicit CellSplitter(const Data& data) : data_(data) {}

  /// A 2D cell itself, or the faces of a 3D cell, all wound one way. Until the next call.
  const std::vector<Triangle>& trianglesOf(Id cell);

  /// The corner of that 3D cell from which its tetrahedra are cones to those triangles.
  Id apex() const { return apex_; }

private:
  bool isBefore(Id a, Id b) const;
  void addFlatCell(CellType type);
  void addLoop();
  void windAsOne();

  const Data& data_;
  std::vector<Id> ids_;
  std::vector<Id> loop_;
  std::vector<Vector<3>> places_;
  std::vector<Triangle> triangles_;
  Id apex_ = 0;
};

} // namespace powercells
