#include "adapters/SeedInput.h"

#include "adapters/Points.h"
#include "support/Error.h"

#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkPointData.h>

namespace powercells {
namespace {

/// The generators of an earlier result's cells, or null.
vtkDataArray* generatorArrayOf(vtkDataSet* source) {
  vtkDataArray* array = source->GetCellData()->GetArray("Generator");
  return array != nullptr && array->GetNumberOfComponents() == 3 ? array : nullptr;
}

std::vector<Point> positionsIn(vtkDataArray* array) {
  std::vector<Point> points(array->GetNumberOfTuples());
  for (std::size_t row = 0; row < points.size(); ++row) {
    array->GetTuple(static_cast<vtkIdType>(row), points[row].data());
  }
  checkPoints(points, "the seeds");
  return points;
}

/// Null if the weights are 0.
vtkDataArray* weightArrayOf(vtkDataSetAttributes* arrays, const SeedSettings& settings, int rows) {
  const std::string name = settings.weightArray.empty() ? "Weight" : settings.weightArray;
  if (settings.weightArray.empty() && arrays->HasArray("Weight") == 0) {
    return nullptr;
  }
  vtkDataArray* array = arrays->GetArray(name.c_str());
  if (array == nullptr || array->GetNumberOfComponents() != 1 ||
      array->GetNumberOfTuples() != rows) {
    throw InputError("The seeds have no array \"", name, "\" with one number for each seed. Set ",
                     "Weight Array to one that has, or leave it empty.");
  }
  return array;
}

} // namespace

template <int D>
Seeds<D> readSeeds(vtkDataSet* source, const SeedSettings& settings, const Frame& frame,
                   double domainSize, Warnings& warnings) {
  vtkDataArray* earlier = generatorArrayOf(source);
  const std::vector<Point> points =
      earlier != nullptr ? positionsIn(earlier) : pointsOf(source, "the seeds");
  if (points.empty() || points.size() > largestSeedCount) {
    throw InputError("Seeds has ", points.size(), " points. Give from 1 to ", largestSeedCount,
                     ", or set it to none to have seeds drawn from the density.");
  }
  Seeds<D> seeds{
      Generators<D>(points.size()), count(points),
      source->GetAttributes(earlier != nullptr ? vtkDataObject::CELL : vtkDataObject::POINT)};
  vtkDataArray* weights = weightArrayOf(seeds.arrays, settings, count(points));
  double farthestOff = 0;
  for (int row = 0; row < count(points); ++row) {
    const double value = weights != nullptr ? weights->GetComponent(row, 0) : 0;
    const double weight = settings.weightsAreRadii ? value * value : value;
    if (!(std::abs(weight) <= largestValue)) {
      throw InputError("Seed ", row, " has the weight ", weight, ". Weights must be numbers no ",
                       "larger than ", largestValue, ": correct or remove it.");
    }
    const Point local = frame.toLocal(points[row]);
    seeds.generators[row] = {local.head<D>(), weight};
    farthestOff = std::max(farthestOff, std::abs(local.z()));
  }
  if (D == 2 && farthestOff > 0.01 * domainSize) {
    warnings.push_back(
        text("The problem is 2D, so seeds up to ", farthestOff, " from its plane ",
             "are projected on it. For 3D, give an input or Bounds that is not flat."));
  }
  return seeds;
}

template Seeds<2> readSeeds(vtkDataSet*, const SeedSettings&, const Frame&, double, Warnings&);
template Seeds<3> readSeeds(vtkDataSet*, const SeedSettings&, const Frame&, double, Warnings&);

} // namespace powercells
