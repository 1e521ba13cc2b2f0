#include "adapters/input/mesh/MeshValues.h"

#include "adapters/input/values/DensitySamples.h"
#include "adapters/input/values/DensityValues.h"

#include <vtkDataSet.h>

namespace powercells {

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
    samples.push_back(samplesOf(*array, settings.invert));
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
