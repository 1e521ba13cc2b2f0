
#include "data/Arrays.h"
#include "data/Cells.h"
#include "data/Gathering.h"
#include "jobs/Jobs.h"
#include "problem/EarlierResult.h"
#include "problem/SeedCloud.h"
#include "problem/SeedInput.h"
#include "results/Repetition.h"
#include "results/ResultDomain.h"
#include "results/ResultLabeller.h"
#include "settings/Request.h"
#include "support/Error.h"
#include "support/Memory.h"

#include <map>

namespace powercells {
namespace {

/// For each SeedId, rising, a row that has it.
std::map<Label, Id> rowsBySeedId(const Data& cells) {
  if (!isAResult(cells) || pointCountOf(cells) == 0) {
    throw InputError("The input has no cells with the arrays SeedId and Generator. Give the output "
                     "Cells of a diagram filter, with the `OutputType` Cells.");
  }
  const Array& ids = cells.pointArrays.named("SeedId");
  std::map<Label, Id> rows;
  for (Id row = 0; row < ids.rows; ++row) {
    checkRange("A SeedId", ids(row), 0, largestInt);
    rows.emplace_hint(rows.end(), static_cast<Label>(ids(row)), row);
  }
  return rows;
}

/// Lays the image over the domain, and returns the centres of its own voxels along the axes.
PointGrid layOut(Data& image, const std::array<int, 6>& whole, const ResultDomain& domain) {
  const Eigen::Matrix<int, 2, 3> ends(image.extent.data());
  const Eigen::Array3d counts(whole[1], whole[3], whole[5]);
  const Box<3> bounds = domain.bounds();
  // The one layer of a flat result rests on its plane, and is as thick as a pixel is narrow.
  const Eigen::Array3d steps = bounds.sizes().array() / counts;
  const Point spacing = (steps > 0).select(steps, (steps > 0).select(steps, infinity).minCoeff());
  Point::Map(image.spacing.data()) = spacing;
  Point::Map(image.origin.data()) = domain.axes() * bounds.min();
  Eigen::Matrix3d::Map(image.direction.data()) = domain.axes().transpose();
  const Eigen::Array3d first =
      (steps > 0).select(ends.row(0).transpose().cast<double>().array() + 0.5, 0);
  const Eigen::Array3i sizes = (ends.row(1) - ends.row(0)).transpose();
  return {bounds.min() + (first * spacing.array()).matrix(), spacing.asDiagonal(),
          (sizes < 0).select(0, sizes.max(1))};
}

} // namespace

std::array<int, 6> wholeExtentOf(const Arrays& fields, const Int3& dimensions) {
  const int flat = ResultDomain::flatAxisIn(fields);
  std::array<int, 6> extent{};
  for (int axis = 0; axis < 3; ++axis) {
    extent[2 * axis + 1] = axis == flat ? 1 : std::clamp(dimensions[axis], 1, 1 << 20);
  }
  return extent;
}

Data run(const Input& input, const VoxelOptions& options, const Call& call) {
  const Execution& execution = call.execution;
  Warnings& warnings = call.warnings;
  const Source result(input, "`Input`");
  const Data cells = *seedCloudOf(result, SeedSettings(), warnings, execution).points;
  const std::map<Label, Id> rowOf = rowsBySeedId(cells);
  refuseAMovedResult(result, cells, execution.ranks());
  const ResultDomain domain(result, cells.fields, warnings, execution);
  for (int axis = 0; axis < 3; ++axis) {
    checkRange("Each of `Dimensions`",
               axis != ResultDomain::flatAxisIn(cells.fields) ? options.Dimensions[axis] : 1, 1,
               1 << 20);
  }
  Data image;
  image.kind = Data::Kind::Image;
  const std::array<int, 6> whole = image.extent = wholeExtentOf(cells.fields, options.Dimensions);
  if (options.choosePart) {
    options.choosePart(image.extent);
  }
  const PointGrid grid = layOut(image, whole, domain);
  const double total = grid.size.cast<double>().prod();
  checkRange("The number of voxels for each process", total, 0, largestInt);
  requireMemory(total * (8 + (options.CopyCellArrays ? bytesInARowOf(cells.pointArrays) : 0)),
                execution.ranksOnHost(), text(total, " voxels"),
                options.CopyCellArrays ? "Turn off `CopyCellArrays`, or lower `Dimensions`."
                                       : "Lower `Dimensions`.");
  const std::vector<Point> points = pointsOf(cells, "the input");
  const std::vector<double> weights = weightsOf(cells.pointArrays, count(points), SeedSettings());
  Generators<3> generators;
  std::vector<Label> ids;
  std::vector<Id> rows;
  for (const auto& [id, row] : rowOf) {
    generators.push_back({domain.axes().transpose() * points[row], weights[row]});
    ids.push_back(id);
    rows.push_back(row);
  }
  const Repetition repetition = repetitionFor({}, cells, {}, warnings, execution.ranks());
  const Id size = grid.size.cast<Id>().prod();
  // Unless some seed has no cell, the two arrays are alike and can share their memory.
  const bool areAlike = ids.back() == count(ids) - 1;
  int* labels = addArray<int>(image.cellArrays, "SeedId", size);
  int* materials = areAlike ? labels : addArray<int>(image.cellArrays, "material", size);
  if (areAlike) {
    image.cellArrays.emplace_back(Array(image.cellArrays[0])).name = "material";
  }
  execution.report(0.1, "Labelling");
  const ResultDistance distance(result, cells, rows, ids, domain.axes(), execution);
  ResultLabeller(std::move(generators), std::move(ids), repetition.steps(), distance, execution)
      .label(grid, areAlike ? nullptr : labels, materials, execution);
  const auto clear = [&](std::int64_t first, int run) {
    std::fill_n(labels + first, run, -1);
    std::fill_n(materials + first, run, -1);
  };
  domain.forEachRunOutside(grid, clear, execution);
  if (options.CopyCellArrays) {
    std::vector<Id> chosen(size);
    std::transform(materials, materials + size, chosen.begin(),
                   [&](int material) { return material < 0 ? -1 : rows[material]; });
    copyRows(cells.pointArrays, chosen.data(), size, image.cellArrays, execution);
  }
  activate(image.cellArrays, "material");
  return image;
}

} // namespace powercells
