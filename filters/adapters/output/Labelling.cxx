#include "adapters/output/Labelling.h"

#include "adapters/input/EarlierResult.h"
#include "adapters/input/Georeferencing.h"
#include "adapters/input/SeedCloud.h"
#include "adapters/input/SeedInput.h"
#include "adapters/input/UnusedSettings.h"
#include "adapters/input/mesh/CellSplitter.h"
#include "adapters/output/Repetition.h"
#include "adapters/output/ResultLabeller.h"
#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/pipeline/CellDimension.h"
#include "adapters/pipeline/CheckedPoints.h"
#include "adapters/pipeline/Gathering.h"
#include "adapters/pipeline/Guard.h"
#include "adapters/pipeline/ImageSteps.h"
#include "adapters/pipeline/RowCopying.h"
#include "geometry/SimplexMesh.h"
#include "support/Error.h"
#include "support/Memory.h"

#include <vtkCellCenters.h>
#include <vtkCellData.h>
#include <vtkImageData.h>
#include <vtkPointData.h>

#include <numeric>
#include <set>
#include <unordered_set>

namespace powercells {
namespace {

PointGrid gridOf(vtkImageData* image, bool onPoints, const Eigen::Matrix3d& axes) {
  const Eigen::Matrix<int, 2, 3> extent(image->GetExtent());
  const Eigen::Vector3i voxels = extent.row(1) - extent.row(0);
  const Eigen::Matrix3d steps = stepsOf(image);
  const Point first = extent.row(0).transpose().cast<double>() +
                      (onPoints ? 0 : 0.5) * (voxels.array() > 0).cast<double>().matrix();
  const Point origin = Point(image->GetOrigin()) + steps * first;
  checkPoints({origin, origin + steps * voxels.cast<double>()}, "the input's corners");
  return {axes.transpose() * origin, axes.transpose() * steps,
          (voxels.array() + (onPoints ? 1 : 0)).max(1)};
}

/// Nothing if it has no area or volume.
std::optional<Point> centroidOfCell(vtkDataSet* block, vtkIdType cell, CellSplitter& splitter) {
  const std::vector<CellSplitter::Triangle>& triangles = splitter.trianglesOf(block, cell);
  const bool isSolid = dimensionOfType(block->GetCellType(cell)) == 3;
  const Point apex(block->GetPoint(triangles.empty() ? 0
                                   : isSolid         ? splitter.apex()
                                                     : triangles[0][0]));
  double size = 0;
  Point moment = Point::Zero();
  for (const CellSplitter::Triangle& triangle : triangles) {
    Facet<3> at;
    std::transform(triangle.begin(), triangle.end(), at.begin(),
                   [&](vtkIdType id) -> Point { return Point(block->GetPoint(id)) - apex; });
    const double own = isSolid ? coneVolume<3>(Point::Zero(), at) : measureOf<3, 3>(at);
    size += own;
    moment += own * (at[0] + at[1] + at[2]) / (isSolid ? 4 : 3);
  }
  return size != 0 ? std::optional<Point>(apex + moment / size) : std::nullopt;
}

std::vector<Point> placesOf(vtkDataSet* block, bool onPoints, const Execution& execution) {
  if (onPoints) {
    return pointsOf(block, "the input");
  }
  const auto centres = newArray<vtkDoubleArray>(block->GetNumberOfCells(), 3);
  vtkCellCenters::ComputeCellCenters(block, centres);
  std::vector<Point> places(block->GetNumberOfCells());
  CellSplitter splitter;
  for (vtkIdType cell = 0; cell < block->GetNumberOfCells(); ++cell) {
    centres->GetTypedTuple(cell, places[cell].data());
    // VTK gives the middle of a cell's parameters, which is its centroid only for these shapes.
    if (const int type = block->GetCellType(cell);
        dimensionOfType(type) > 1 && type != VTK_TRIANGLE && type != VTK_TETRA &&
        type != VTK_PIXEL && type != VTK_VOXEL && type < VTK_LAGRANGE_CURVE) {
      execution.checkpoint();
      places[cell] = centroidOfCell(block, cell, splitter).value_or(places[cell]);
    }
  }
  checkPoints(places, "the input's cell centres");
  return places;
}

/// The seeds' own SeedId where they have one, or else their rows.
std::vector<Label> idsOf(vtkDataSet* seeds) {
  std::vector<Label> ids(seeds->GetNumberOfPoints());
  vtkDataArray* own = seeds->GetPointData()->GetArray("SeedId");
  for (int row = 0; row < count(ids); ++row) {
    const double id = own != nullptr ? own->GetComponent(row, 0) : row;
    if (!(std::abs(id) < 0x1p53 && id == std::floor(id))) {
      throw InputError("The seed in row ", row, " has the SeedId ", id, ", which is not a whole ",
                       "number. Correct it, or remove that array.");
    }
    ids[row] = static_cast<Label>(id);
  }
  return ids;
}

/// Gives each seed one of the labels.
ResultLabeller labellerOf(vtkDataSet* seeds, const std::vector<Label>& ids,
                          const std::vector<Label>& labels, SeedSettings settings,
                          const Repetition& repetition, const Execution& execution) {
  const ResultDistance distance(seeds->GetFieldData(), repetition.axes);
  settings.radiusExponent = distance.metric.exponent();
  const std::vector<Point> points = pointsOf(seeds, "the seeds");
  const std::vector<double> weights =
      weightsOf(seeds->GetPointData(), static_cast<int>(seeds->GetNumberOfPoints()), settings);
  std::vector<int> rows(points.size());
  std::iota(rows.begin(), rows.end(), 0);
  std::stable_sort(rows.begin(), rows.end(), [&ids](int a, int b) { return ids[a] < ids[b]; });
  Generators<3> generators;
  std::vector<Label> ordered;
  for (const int row : rows) {
    generators.push_back({repetition.axes.transpose() * points[row], weights[row]});
    ordered.push_back(labels[row]);
  }
  return {std::move(generators), std::move(ordered), repetition.steps(), distance, execution};
}

void labelBlock(vtkDataSet* block, bool onPoints, const ResultLabeller& labeller,
                const Eigen::Matrix3d& axes, const Reprojection* toSeeds, Label* labels,
                const Execution& execution) {
  if (auto* image = vtkImageData::SafeDownCast(block); image != nullptr && toSeeds == nullptr) {
    labeller.label(gridOf(image, onPoints, axes), labels, execution);
    return;
  }
  std::vector<Point> places = placesOf(block, onPoints, execution);
  for (Point& place : places) {
    execution.checkpoint();
    place = axes.transpose() * (toSeeds != nullptr ? (*toSeeds)(place) : place);
  }
  labeller.label(places, labels, execution);
}

void noteTakenNames(vtkFieldData* from, vtkFieldData* to, std::set<std::string>& taken) {
  for (int k = 0; k < from->GetNumberOfArrays(); ++k) {
    if (const char* name = from->GetArrayName(k); name != nullptr && to->HasArray(name) != 0) {
      taken.insert(name);
    }
  }
  taken.erase("SeedId");
  taken.erase(vtkDataSetAttributes::GhostArrayName());
}

} // namespace

void addLabels(const Source& input, const Source& seedsSource, const LabelSettings& settings,
               SettingsUsed& usedBefore, Warnings& warnings, const Execution& execution) {
  for (const int flag : settings.periodic) {
    checkRange("Periodic", flag, 0, 1);
  }
  vtkDataObject* data = input.data;
  const std::vector<vtkDataSet*> blocks = dataSetsOf(data, "The input");
  const SeedCloud cloud = seedCloudOf(seedsSource, settings.seeds, warnings, execution);
  const std::vector<vtkDataObject*> given = blocksOf(seedsSource.data);
  const auto areCells = [](vtkDataObject* block) {
    return block->IsA("vtkDataSet") != 0 &&
           block->GetAttributes(vtkDataObject::CELL)->HasArray("Generator") != 0;
  };
  // Generators that have been moved are just seeds.
  if (execution.ranks().isTrueOnAny(std::any_of(given.begin(), given.end(), areCells))) {
    refuseAMovedResult(seedsSource, cloud.points, execution.ranks());
  }
  const SeedsOnMap placed = placedOnTheMapOf(input, seedsSource, cloud.points, execution.ranks());
  vtkDataSet* seeds = placed.seeds;
  warnOfUnused(seedSettingsMadeIn(settings.seeds, seeds), usedBefore, warnings);
  if (seeds->GetNumberOfPoints() == 0) {
    throw InputError("Seeds has 0 points. Choose a diagram, or weighted points.");
  }
  const Repetition repetition =
      repetitionFor(blocks, seeds, settings.periodic, warnings, execution.ranks());
  const std::vector<Label> ids = idsOf(seeds);
  std::vector<Label> rows(ids.size());
  std::iota(rows.begin(), rows.end(), 0);
  const ResultLabeller labeller = labellerOf(seeds, ids, settings.copiesArrays ? rows : ids,
                                             settings.seeds, repetition, execution);

  const int association = settings.onPoints ? vtkDataObject::POINT : vtkDataObject::CELL;
  const auto total = static_cast<double>(data->GetNumberOfElements(association));
  requireMemory(total * (settings.copiesArrays ? bytesInARowOf(seeds->GetPointData()) : 8),
                execution.ranksOnHost(), text(total, " labels"),
                settings.copiesArrays ? "Turn off Copy Cell Arrays, or use a smaller input."
                                      : "Use a smaller input.");
  double labelled = 0;
  int blocksDone = 0;
  std::set<std::string> taken;
  std::unordered_set<Label> used;
  for (vtkDataSet* block : blocks) {
    execution.report(0.1 + 0.9 * blocksDone++ / count(blocks), "Labelling");
    vtkDataSetAttributes* arrays = block->GetAttributes(association);
    const vtkIdType size = block->GetNumberOfElements(association);
    Label* labels = addArray<vtkIdTypeArray>(arrays, "SeedId", size);
    labelBlock(block, settings.onPoints, labeller, repetition.axes, placed.toSeeds.get(), labels,
               execution);
    for (vtkIdType k = 0; k < size && !cloud.guessedWeights.empty(); ++k) {
      used.insert(labels[k]);
    }
    if (settings.copiesArrays) {
      noteTakenNames(seeds->GetPointData(), arrays, taken);
      copyRows(seeds->GetPointData(), labels, size, arrays, size, execution);
      std::transform(labels, labels + size, labels, [&ids](Label row) { return ids[row]; });
    }
    arrays->SetActiveScalars("SeedId");
    labelled += static_cast<double>(size);
  }
  if (!cloud.guessedWeights.empty()) {
    // A seed that has lost even its own place, and has nothing else, is hidden.
    const std::vector<Label> all = execution.ranks().gather(std::vector(used.begin(), used.end()));
    used.insert(all.begin(), all.end());
    std::vector<Point> places = pointsOf(seeds, "the seeds");
    std::transform(places.begin(), places.end(), places.begin(), [&](const Point& place) -> Point {
      return repetition.axes.transpose() * place;
    });
    std::vector<Label> owners(places.size());
    labeller.label(places, owners.data(), execution);
    used.insert(owners.begin(), owners.end());
    if (used.size() < ids.size()) {
      warnings.push_back(guessedWeightsWarning(cloud.guessedWeights, count(ids) - count(used)));
    }
  }
  if (!taken.empty()) {
    warnings.push_back(text("The input already has ", taken.size(), " of the seeds' arrays, such ",
                            "as \"", *taken.begin(), "\", and keeps its own. To have the seeds', ",
                            "drop those with Pass Arrays."));
  }
  if (execution.ranks().sumOf(labelled) == 0) {
    throw InputError("The input has no ", settings.onPoints ? "points. Give another."
                                                            : "cells. Set Association to Points.");
  }
}

} // namespace powercells
