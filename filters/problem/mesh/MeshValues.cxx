#include "problem/mesh/MeshValues.h"

#include "data/Cells.h"
#include "problem/values/DensitySamples.h"
#include "problem/values/DensityValues.h"

namespace powercells {

namespace {

/// Hidden cells, and points that no shown cell has, often hold fill values or mere noise.
std::vector<double> shownSamplesOf(const DensityArray& array, bool isOnPaper,
                                   const Execution& execution) {
  const std::vector<double> all = samplesOf(array, isOnPaper);
  std::vector<double> shown(all.size(), std::numeric_limits<double>::quiet_NaN());
  const Mask mask(*array.data);
  std::vector<Id> ids;
  for (Id cell = 0; cell < cellCountOf(*array.data); ++cell) {
    execution.checkpoint();
    pointsOfCell(*array.data, cell, ids);
    if (!mask.counts(cell) || mask.hidesAnyOf(ids)) {
      continue;
    }
    if (array.isPointData) {
      std::for_each(ids.begin(), ids.end(), [&](Id id) { shown[id] = all[id]; });
    } else {
      shown[cell] = all[cell];
    }
  }
  return shown;
}

} // namespace

MeshValues::MeshValues(const std::vector<const Data*>& blocks, const DensitySettings& settings,
                       Warnings& warnings, const Execution& execution) {
  std::vector<std::optional<DensityArray>> arrays;
  arrays.reserve(blocks.size());
  for (const Data* block : blocks) {
    const bool takesScalars = settings.array.name.empty() && block->kind != Data::Kind::Image;
    arrays.push_back(takesScalars ? activeScalarsOf(*block) : findDensityArray(*block, settings));
  }
  const std::optional<ArrayChoice> choice = choiceAmong(arrays, execution.ranks());
  if (!choice) {
    return;
  }
  title = choice->title;
  arePointData = choice->isPointData;
  areTotals = settings.areTotals;
  isGeographic = settings.isGeographic;
  if (areTotals && arePointData) {
    throw InputError("`ValuesAreTotals` is on, but ", title,
                     " is point data of a mesh, so no value belongs to one cell. Choose a cell "
                     "array, or turn `ValuesAreTotals` off.");
  }
  ValueSurvey survey;
  for (const std::optional<DensityArray>& array : arrays) {
    samples.push_back(shownSamplesOf(*array, settings.invert, execution));
    survey.add(samples.back().data(), count(samples.back()), execution);
  }
  if (settings.reading == Reading::Plain) {
    return;
  }
  const bool isSolid = std::any_of(blocks.begin(), blocks.end(), [&](const Data* block) {
    return settings.sizePowers[1] > 0 && cellDimensionOf(*block) == 3;
  });
  const DensityValues values(survey, title, settings,
                             execution.ranks().isTrueOnAny(isSolid) ? 3 : 2, warnings,
                             execution.ranks());
  for (std::vector<double>& own : samples) {
    values.convert(own.data(), count(own), execution);
  }
}

} // namespace powercells
