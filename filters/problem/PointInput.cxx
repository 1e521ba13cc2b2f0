#include "problem/PointInput.h"

#include "data/Cells.h"
#include "data/Gathering.h"
#include "problem/SeedCloud.h"
#include "problem/values/DensitySamples.h"
#include "problem/values/DensityValues.h"

namespace powercells {

Cloud massPointsOf(const Request& request, Warnings& warnings, const Execution& execution) {
  SeedSettings columns;
  columns.coordinateColumns = request.CoordinateColumns;
  columns.dropsHiddenPoints = true;
  columns.numberColumns = {request.density.uniform ? "" : request.density.array.name,
                           request.site.array.name};
  columns.numberColumns.insert(columns.numberColumns.end(), request.MeanArrays.begin(),
                               request.MeanArrays.end());
  Cloud cloud = seedCloudOf(request.input, columns, warnings, execution).points;
  if (pointCountOf(*cloud) == 0) {
    throw InputError("The input is empty. Give points, or a table with rows.");
  }
  return cloud;
}

PointValues::PointValues(const Data& cloud, const DensitySettings& settings, Warnings& warnings,
                         const Execution& execution)
    : points(pointsOf(cloud, "the input")), values(points.size(), 1) {
  // Rows, and the attributes of a map's points, have become point data.
  DensitySettings own = settings;
  own.array.association.reset();
  const std::optional<DensityArray> array = settings.uniform ? std::nullopt
                                            : settings.array.name.empty()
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
  DensityValues(survey, title, settings, 2, warnings, oneRank)
      .convert(values.data(), count(values), execution);
}

} // namespace powercells
