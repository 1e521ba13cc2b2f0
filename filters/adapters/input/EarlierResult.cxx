#include "adapters/input/EarlierResult.h"

#include "adapters/pipeline/Frame.h"
#include "adapters/pipeline/Gathering.h"
#include "adapters/pipeline/PieceArrays.h"
#include "adapters/pipeline/SeedBox.h"
#include "adapters/pipeline/Upstream.h"
#include "support/Error.h"

#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkPointData.h>

#include <algorithm>
#include <numeric>

namespace powercells {
namespace {

/// Adds a piece of a wrapped cell to the sums of the whole.
void addPiece(vtkFieldData* pieces, vtkIdType piece, vtkFieldData* cells, vtkIdType cell) {
  for (const char* name : arraysOfPieces) {
    if (vtkDataArray* sums = cells->GetArray(name)) {
      sums->SetComponent(
          cell, 0, sums->GetComponent(cell, 0) + pieces->GetArray(name)->GetComponent(piece, 0));
    }
  }
}

} // namespace

bool isAResult(vtkDataSet* cloud) {
  return cloud->GetPointData()->GetArray("SeedId") != nullptr &&
         cloud->GetPointData()->HasArray("Generator") != 0;
}

Cloud rejoined(vtkDataSet* cloud, bool wasShared) {
  if (!isAResult(cloud)) {
    return cloud;
  }
  cloud->GetPointData()->RemoveArray("WholeCentroid");
  vtkDataArray* ids = cloud->GetPointData()->GetArray("SeedId");
  const auto idOf = [ids](vtkIdType row) { return ids->GetComponent(row, 0); };
  const auto isSameCell = [&](vtkIdType a, vtkIdType b) {
    return idOf(a) == idOf(b) && Point(cloud->GetPoint(a)) == Point(cloud->GetPoint(b));
  };
  std::vector<vtkIdType> rows(cloud->GetNumberOfPoints());
  std::iota(rows.begin(), rows.end(), 0);
  if (wasShared) {
    std::stable_sort(rows.begin(), rows.end(), [&](auto a, auto b) { return idOf(a) < idOf(b); });
  }
  std::vector<vtkIdType> firsts;
  std::unique_copy(rows.begin(), rows.end(), std::back_inserter(firsts), isSameCell);
  if (!wasShared && firsts.size() == rows.size()) {
    return cloud;
  }
  Cloud cells = someOf(cloud, firsts);
  vtkDataArray* centroids = cloud->GetPointData()->GetArray("Centroid");
  // A piece has a centroid of its own, while a simplex has the arrays of its whole cell.
  const auto isPiece = [&](vtkIdType row, vtkIdType first) {
    return centroids == nullptr || centroids->GetNumberOfComponents() != 3 ||
           Point(centroids->GetTuple(row)) !=
               Point(cells->GetPointData()->GetArray("Centroid")->GetTuple(first));
  };
  bool hasPieces = false;
  for (int k = 0, next = 0; k < count(rows); ++k) {
    if (next < count(firsts) && rows[k] == firsts[next]) {
      ++next;
    } else if (isPiece(rows[k], next - 1)) {
      hasPieces = true;
      addPiece(cloud->GetPointData(), rows[k], cells->GetPointData(), next - 1);
    }
  }
  if (hasPieces) {
    cells->GetPointData()->RemoveArray("Centroid");
  }
  return cells;
}

void refuseAMovedResult(const Source& source, vtkDataSet* cloud, const Ranks& ranks) {
  const std::optional<SeedBox> box = SeedBox::writtenIn(cloud->GetFieldData());
  if (!isAResult(cloud) || !box) {
    return;
  }
  // A file shows no filters. But all its cells together must have their generators where they were,
  // and be no farther from the domain than periodic ones can be.
  const double size = box->bounds.sizes().norm() + box->tilt.norm();
  vtkDataArray* masses = cloud->GetPointData()->GetArray("Mass");
  const auto total = numbersOfField(cloud->GetFieldData(), "TotalMass", 1);
  double mass = 0;
  for (vtkIdType row = 0; masses != nullptr && row < masses->GetNumberOfTuples(); ++row) {
    mass += masses->GetComponent(row, 0);
  }
  // A fixed seed may have no cell, and then counts only among the generators.
  const bool isWhole = total && std::abs(mass / (*total)[0] - 1) < 1e-12 &&
                       cloud->GetPointData()->HasArray("Fixed") == 0;
  bool hasMoved = hasBeenTransformed(source.producer) ||
                  (isWhole && haveOtherBounds(cloud, size + box->bounds.center().norm()));
  const auto periodic = numbersOfField(cloud->GetFieldData(), "Periodic", 3);
  const double slack = 1e-5 * (size + box->bounds.center().norm()) + box->tilt.lpNorm<1>();
  for (vtkDataSet* block : dataSetsOf(source.data, source.name)) {
    const bool isBounded =
        block->GetCellData()->HasArray("Generator") != 0 && periodic && periodic->isZero(0);
    for (vtkIdType k = 0; isBounded && k < block->GetNumberOfPoints();
         k += 1 + block->GetNumberOfPoints() / 1000) {
      hasMoved |= box->bounds.exteriorDistance(
                      Point(box->axes.transpose() * Point(block->GetPoint(k)))) > slack;
    }
  }
  if (ranks.isTrueOnAny(hasMoved)) {
    throw InputError(
        "The diagram has been moved or scaled since it was made, as by Transform, so its "
        "generators, weights and domain no longer fit together. Apply Transform after "
        "this filter, or before the diagram's.");
  }
}

} // namespace powercells
