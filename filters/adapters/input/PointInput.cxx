#include "adapters/input/PointInput.h"

#include "adapters/input/SeedCloud.h"
#include "adapters/input/values/DensitySamples.h"
#include "adapters/input/values/DensityValues.h"
#include "adapters/pipeline/CheckedPoints.h"
#include "adapters/pipeline/Gathering.h"

#include <vtkPointData.h>

namespace powercells {
namespace {

std::string nameOfActiveScalars(vtkDataObject* data, const Ranks& ranks) {
  std::string name;
  for (vtkDataObject* block : blocksOf(data)) {
    auto* set = vtkDataSet::SafeDownCast(block);
    const std::optional<DensityArray> scalars =
        set != nullptr ? activeScalarsOf(set) : std::nullopt;
    if (scalars && scalars->values->GetName() != nullptr) {
      name = scalars->values->GetName() + std::string(1, '\0');
    }
  }
  const std::vector<char> names = ranks.gather(std::vector<char>(name.begin(), name.end()));
  return names.empty() ? "" : names.data();
}

} // namespace

vtkSmartPointer<vtkDataSet> massPointsOf(const Request& request, Warnings& warnings,
                                         const Execution& execution) {
  SeedSettings columns;
  columns.coordinateColumns = request.seeds.coordinateColumns;
  columns.dropsHiddenPoints = true;
  columns.numberColumns = {request.density.uniform ? "" : request.density.arrayName,
                           request.cost.site.arrayName};
  columns.numberColumns.insert(columns.numberColumns.end(), request.meanArrays.begin(),
                               request.meanArrays.end());
  vtkSmartPointer<vtkDataSet> cloud =
      seedCloudOf(request.input, columns, warnings, execution).points;
  if (cloud->GetNumberOfPoints() == 0) {
    throw InputError("The input is empty. Give points, or a table with rows.");
  }
  const std::string scalars = nameOfActiveScalars(request.input.data, execution.ranks());
  if (!scalars.empty() && cloud->GetPointData()->HasArray(scalars.c_str()) != 0) {
    cloud->GetPointData()->SetActiveScalars(scalars.c_str());
  }
  return cloud;
}

PointValues::PointValues(vtkDataSet* cloud, const DensitySettings& settings, Warnings& warnings,
                         const Execution& execution)
    : points(pointsOf(cloud, "the input")), values(points.size(), 1) {
  // Rows, and the attributes of a map's points, have become point data.
  DensitySettings own = settings;
  own.association = vtkDataObject::FIELD_ASSOCIATION_POINTS_THEN_CELLS;
  const std::optional<DensityArray> array = settings.uniform ? std::nullopt
                                            : settings.arrayName.empty()
                                                ? activeScalarsOf(cloud)
                                                : findDensityArray(cloud, own);
  if (!array) {
    return;
  }
  title = array->title();
  values = samplesOf(*array, settings.invert);
  if (settings.reading == Reading::Plain) {
    return;
  }
  if (const auto missing = std::count_if(values.begin(), values.end(),
                                         [](double value) { return std::isnan(value); });
      missing > 0 && settings.reading == Reading::Density) {
    warnings.push_back(text(missing, " of the ", values.size(), " points have no value in ", title,
                            ", so they have no mass. Give them one, or remove them."));
  }
  ValueSurvey survey;
  survey.add(values.data(), count(values), execution);
  DensityValues(survey, title, settings, warnings, oneRank)
      .convert(values.data(), count(values), execution);
}

} // namespace powercells
