#include "adapters/output/Voxels.h"

#include "adapters/input/EarlierResult.h"
#include "adapters/input/SeedCloud.h"
#include "adapters/input/SeedInput.h"
#include "adapters/output/Repetition.h"
#include "adapters/output/ResultDomain.h"
#include "adapters/output/ResultLabeller.h"
#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/pipeline/CheckedPoints.h"
#include "adapters/pipeline/Gathering.h"
#include "adapters/pipeline/Guard.h"
#include "adapters/pipeline/RowCopying.h"
#include "support/Error.h"
#include "support/Memory.h"

#include <vtkCellData.h>
#include <vtkExtentTranslator.h>
#include <vtkImageData.h>
#include <vtkPointData.h>

#include <map>

namespace powercells {
namespace {

/// For each SeedId, rising, a row that has it.
std::map<Label, vtkIdType> rowsBySeedId(vtkDataSet* cells) {
  vtkDataArray* ids = cells->GetPointData()->GetArray("SeedId");
  if (ids == nullptr || cells->GetPointData()->HasArray("Generator") == 0 ||
      cells->GetNumberOfPoints() == 0) {
    throw InputError("The input has no cells with the arrays SeedId and Generator. Give the output "
                     "Cells of a diagram filter, with the Output Type Cells.");
  }
  std::map<Label, vtkIdType> rows;
  for (vtkIdType row = 0; row < cells->GetNumberOfPoints(); ++row) {
    checkRange("A SeedId", ids->GetComponent(row, 0), 0, VTK_INT_MAX);
    rows.emplace_hint(rows.end(), static_cast<Label>(ids->GetComponent(row, 0)), row);
  }
  return rows;
}

/// Lays the image over the domain, and returns the centres of this piece's voxels along the axes.
PointGrid layOut(vtkImageData* image, std::array<int, 6> whole, const ResultDomain& domain,
                 const VoxelSettings& settings) {
  std::array<int, 6> own{0, -1, 0, -1, 0, -1};
  vtkNew<vtkExtentTranslator> translator;
  translator->PieceToExtentThreadSafe(settings.piece, settings.pieceCount, 0, whole.data(),
                                      own.data(), vtkExtentTranslator::BLOCK_MODE, 0);
  const Eigen::Matrix<int, 2, 3> ends(own.data());
  const Eigen::Array3d counts(whole[1], whole[3], whole[5]);
  const Box<3> bounds = domain.bounds();
  // The one layer of a flat result rests on its plane, and is as thick as a pixel is narrow.
  const Eigen::Array3d steps = bounds.sizes().array() / counts;
  const Point spacing = (steps > 0).select(steps, (steps > 0).select(steps, infinity).minCoeff());
  image->SetExtent(own.data());
  image->SetSpacing(spacing.data());
  image->SetOrigin(Point(domain.axes() * bounds.min()).data());
  image->SetDirectionMatrix(Eigen::Matrix3d(domain.axes().transpose()).data());
  const Eigen::Array3d first =
      (steps > 0).select(ends.row(0).transpose().cast<double>().array() + 0.5, 0);
  const Eigen::Array3i sizes = (ends.row(1) - ends.row(0)).transpose();
  return {bounds.min() + (first * spacing.array()).matrix(), spacing.asDiagonal(),
          (sizes < 0).select(0, sizes.max(1))};
}

/// Voxels outside the domain get zeros, from a row beyond the last.
void copyArraysOfCells(vtkDataSet* cells, const std::vector<vtkIdType>& rows, const int* materials,
                       vtkImageData* image, const Execution& execution) {
  vtkNew<vtkFieldData> byMaterial;
  copyRows(cells->GetPointData(), rows.data(), count(rows), byMaterial, count(rows) + 1);
  const vtkIdType size = image->GetNumberOfCells();
  const auto chosen = newArray<vtkIdTypeArray>(size);
  std::transform(materials, materials + size, chosen->GetPointer(0),
                 [&](int material) { return material < 0 ? count(rows) : material; });
  copyRows(byMaterial, chosen->GetPointer(0), size, image->GetCellData(), size, execution);
}

} // namespace

std::array<int, 6> extentOfVoxels(vtkDataObject* result, const std::array<int, 3>& dimensions) {
  const std::vector<vtkDataObject*> blocks = blocksOf(result);
  const int flat = blocks.empty() ? -1 : ResultDomain::flatAxisIn(blocks[0]->GetFieldData());
  std::array<int, 6> extent{};
  for (int axis = 0; axis < 3; ++axis) {
    extent[2 * axis + 1] = axis == flat ? 1 : std::clamp(dimensions[axis], 1, 1 << 20);
  }
  return extent;
}

void writeVoxels(const Source& result, const VoxelSettings& settings, vtkImageData* image,
                 Warnings& warnings, const Execution& execution) {
  const vtkSmartPointer<vtkDataSet> cells = seedCloudOf(result, {}, warnings, execution).points;
  const std::map<Label, vtkIdType> rowOf = rowsBySeedId(cells);
  refuseAMovedResult(result, cells, execution.ranks());
  const ResultDomain domain(result.data, cells->GetFieldData(), warnings, execution);
  const std::array<int, 6> whole = extentOfVoxels(cells, settings.dimensions);
  double total = 1;
  for (int axis = 0; axis < 3; ++axis) {
    checkRange("Each of Dimensions",
               axis != ResultDomain::flatAxisIn(cells->GetFieldData()) ? settings.dimensions[axis]
                                                                       : 1,
               1, 1 << 20);
    total *= whole[2 * axis + 1];
  }
  checkRange("The number of voxels for each process", total / settings.pieceCount, 0, VTK_INT_MAX);
  const double bytes = settings.copiesArrays ? 8 + bytesInARowOf(cells->GetPointData()) : 8;
  requireMemory(bytes * total / settings.pieceCount, execution.ranksOnHost(),
                text(total, " voxels"),
                settings.copiesArrays ? "Turn off Copy Cell Arrays, or lower Dimensions."
                                      : "Lower Dimensions.");

  const std::vector<Point> points = pointsOf(cells, "the input");
  const std::vector<double> weights = weightsOf(cells->GetPointData(), count(points), {});
  Generators<3> generators;
  std::vector<Label> ids;
  std::vector<vtkIdType> rows;
  for (const auto& [id, row] : rowOf) {
    generators.push_back({domain.axes().transpose() * points[row], weights[row]});
    ids.push_back(id);
    rows.push_back(row);
  }
  const Repetition repetition = repetitionFor({}, cells, {}, warnings, execution.ranks());
  const PointGrid grid = layOut(image, whole, domain, settings);
  const vtkIdType size = grid.size.cast<vtkIdType>().prod();
  // Unless some seed has no cell, the two arrays are alike and can share their memory.
  const bool areAlike = ids.back() == count(ids) - 1;
  int* labels = addArray<vtkIntArray>(image->GetCellData(), "SeedId", size);
  int* materials =
      areAlike ? labels : addArray<vtkIntArray>(image->GetCellData(), "material", size);
  if (areAlike) {
    vtkNew<vtkIntArray> twin;
    twin->ShallowCopy(image->GetCellData()->GetArray("SeedId"));
    twin->SetName("material");
    image->GetCellData()->AddArray(twin);
  }
  execution.report(0.1, "Labelling");
  ResultLabeller(std::move(generators), std::move(ids), repetition.steps(),
                 {cells->GetFieldData(), domain.axes()}, execution)
      .label(grid, areAlike ? nullptr : labels, materials, execution);
  const auto clear = [&](std::int64_t first, int run) {
    std::fill_n(labels + first, run, -1);
    std::fill_n(materials + first, run, -1);
  };
  domain.forEachRunOutside(grid, clear, execution);
  if (settings.copiesArrays) {
    copyArraysOfCells(cells, rows, materials, image, execution);
  }
  image->GetCellData()->SetActiveScalars("material");
}

} // namespace powercells
