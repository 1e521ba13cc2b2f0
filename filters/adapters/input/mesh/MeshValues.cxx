#include "adapters/input/mesh/MeshValues.h"

#include "adapters/input/values/DensitySamples.h"
#include "adapters/input/values/DensityValues.h"
#include "adapters/pipeline/CellDimension.h"

#include <vtkDataSet.h>
#include <vtkIdList.h>
#include <vtkNew.h>

namespace powercells {

namespace {

/// Hidden cells, and points that no shown cell has, often hold fill values or mere noise.
std::vector<double> shownSamplesOf(const DensityArray& array, bool isOnPaper,
                                   const Execution& execution) {
  const std::vector<double> all = samplesOf(array, isOnPaper);
  std::vector<double> shown(all.size(), std::numeric_limits<double>::quiet_NaN());
  const PointMask mask(array.data);
  const vtkIdType pointCount = array.data->GetNumberOfPoints();
  const auto isMissing = [&](vtkIdType id) { return id < 0 || id >= pointCount || mask.hides(id); };
  vtkNew<vtkIdList> ids;
  for (vtkIdType cell = 0; cell < array.data->GetNumberOfCells(); ++cell) {
    execution.checkpoint();
    array.data->GetCellPoints(cell, ids);
    if (!cellCounts(array.data, cell) || std::any_of(ids->begin(), ids->end(), isMissing)) {
      continue;
    }
    if (array.isPointData) {
      std::for_each(ids->begin(), ids->end(), [&](vtkIdType id) { shown[id] = all[id]; });
    } else {
      shown[cell] = all[cell];
    }
  }
  return shown;
}

} // namespace

MeshValues::MeshValues(const std::vector<vtkDataSet*>& blocks, const DensitySettings& settings,
                       Warnings& warnings, const Execution& execution) {
  std::vector<std::optional<DensityArray>> arrays;
  arrays.reserve(blocks.size());
  for (vtkDataSet* block : blocks) {
    const bool takesScalars = settings.arrayName.empty() && block->IsA("vtkImageData") == 0;
    arrays.push_back(takesScalars ? activeScalarsOf(block) : findDensityArray(block, settings));
  }
  const std::optional<ArrayChoice> choice = choiceAmong(arrays, execution.ranks());
  if (!choice) {
    return;
  }
  title = choice->title;
  arePointData = choice->isPointData;
  areTotals = settings.areTotals;
  if (areTotals && arePointData) {
    throw InputError("Values Are Totals is on, but ", title,
                     " is point data of a mesh, so no value belongs to one cell. Choose a cell "
                     "array, or turn Values Are Totals off.");
  }
  ValueSurvey survey;
  for (const std::optional<DensityArray>& array : arrays) {
    samples.push_back(shownSamplesOf(*array, settings.invert, execution));
    survey.add(samples.back().data(), count(samples.back()), execution);
  }
  if (settings.reading == Reading::Plain) {
    return;
  }
  const DensityValues values(survey, title, settings, warnings, execution.ranks());
  for (std::vector<double>& own : samples) {
    values.convert(own.data(), count(own), execution);
  }
}

} // namespace powercells
