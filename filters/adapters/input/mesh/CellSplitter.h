#pragma once

#include "geometry/SimplexMesh.h"

#include <vtkGenericCell.h>
#include <vtkIdList.h>
#include <vtkNew.h>
#include <vtkPoints.h>

class vtkDataSet;

namespace powercells {

/// Divides VTK's cells into simplices. How a polygon is divided depends only on where its corners
/// are, so cells that share a face agree on it, in any block and on any process.
class CellSplitter {
public:
  /// The data set's own ids.
  using Triangle = std::array<vtkIdType, 3>;

  /// A 2D cell itself, or the faces of a 3D cell, all wound one way. Until the next call.
  const std::vector<Triangle>& trianglesOf(vtkDataSet* data, vtkIdType cell);

  /// The corner of that 3D cell from which its tetrahedra are cones to those triangles.
  vtkIdType apex() const { return apex_; }

private:
  void addPolygon(vtkCell* polygon);
  void addLoop();
  void windAsOne();

  vtkDataSet* data_ = nullptr;
  vtkNew<vtkGenericCell> cell_;
  vtkNew<vtkIdList> ids_;
  vtkNew<vtkPoints> scratch_;
  std::vector<vtkIdType> loop_;
  std::vector<Vector<3>> places_;
  std::vector<Triangle> triangles_;
  vtkIdType apex_ = 0;
};

} // namespace powercells
