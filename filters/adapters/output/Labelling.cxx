#include "adapters/output/Labelling.h"

#include "adapters/input/SeedCloud.h"
#include "adapters/input/SeedInput.h"
#include "adapters/input/UnusedSettings.h"
#include "adapters/output/Repetition.h"
#include "adapters/output/ResultLabeller.h"
#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/pipeline/CheckedPoints.h"
#include "adapters/pipeline/Gathering.h"
#include "adapters/pipeline/Guard.h"
#include "adapters/pipeline/ImageSteps.h"
#include "adapters/pipeline/RowCopying.h"
#include "support/Error.h"
#include "support/Memory.h"

#include <vtkCellCenters.h>
#include <vtkCellData.h>
#include <vtkImageData.h>
#include <vtkPointData.h>

#include <numeric>
#include <set>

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

std::vector<Point> placesOf(vtkDataSet* block, bool onPoints) {
  if (onPoints) {
    return pointsOf(block, "the input");
  }
  const auto centres = newArray<vtkDoubleArray>(block->GetNumberOfCells(), 3);
  vtkCellCenters::ComputeCellCenters(block, centres);
  std::vector<Point> places(block->GetNumberOfCells());
  for (std::size_t cell = 0; cell < places.size(); ++cell) {
    centres->GetTypedTuple(static_cast<vtkIdType>(cell), places[cell].data());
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
                const Eigen::Matrix3d& axes, Label* labels, const Execution& execution) {
  if (auto* image = vtkImageData::SafeDownCast(block)) {
    labeller.label(gridOf(image, onPoints, axes), labels, execution);
    return;
  }
  std::vector<Point> places = placesOf(block, onPoints);
  for (Point& place : places) {
    place = axes.transpose() * place;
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

void addLabels(vtkDataObject* data, const Source& seedsSource, const LabelSettings& settings,
               SettingsUsed& usedBefore, Warnings& warnings, const Execution& execution) {
  for (const int flag : settings.periodic) {
    checkRange("Periodic", flag, 0, 1);
  }
  const std::vector<vtkDataSet*> blocks = dataSetsOf(data, "The input");
  const SeedCloud cloud = seedCloudOf(seedsSource, settings.seeds, warnings, execution);
  vtkDataSet* seeds = cloud.points;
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
  for (vtkDataSet* block : blocks) {
    execution.report(0.1 + 0.9 * blocksDone++ / count(blocks), "Labelling");
    vtkDataSetAttributes* arrays = block->GetAttributes(association);
    const vtkIdType size = block->GetNumberOfElements(association);
    Label* labels = addArray<vtkIdTypeArray>(arrays, "SeedId", size);
    labelBlock(block, settings.onPoints, labeller, repetition.axes, labels, execution);
    if (settings.copiesArrays) {
      noteTakenNames(seeds->GetPointData(), arrays, taken);
      copyRows(seeds->GetPointData(), labels, size, arrays, size, execution);
      std::transform(labels, labels + size, labels, [&ids](Label row) { return ids[row]; });
    }
    arrays->SetActiveScalars("SeedId");
    labelled += static_cast<double>(size);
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
