#include "problem/SeedInput.h"

#include "data/Cells.h"
#include "diagram/Coincidence.h"
#include "diagram/Metric.h"
#include "support/Error.h"

#include <algorithm>

namespace powercells {
namespace {

/// The PDB reader gives a radius three times, once for each axis of a glyph.
bool hasOneNumberEach(const Array& array) {
  for (Id k = 0; array.width > 1 && k < array.size(); ++k) {
    if (k % array.width > 0 && array[k] != array[k - 1]) {
      return false;
    }
  }
  return true;
}

} // namespace

std::optional<Arrays> lastingArraysOf(const Cloud& cloud) {
  if (cloud == nullptr || !cloud->pointArrays.has("Generator")) {
    return cloud == nullptr ? std::nullopt : std::optional(cloud->pointArrays);
  }
  Arrays arrays = cloud->pointArrays;
  removeArray(arrays, "MassError");
  for (int mode = 0; arrays.has(text("Mode", mode, "Weight")); ++mode) {
    removeArray(arrays, text("Mode", mode));
    removeArray(arrays, text("Mode", mode, "Weight"));
  }
  const Array* optional = cloud->fields.find("OptionalArrays");
  for (Id k = 0; optional != nullptr && k < optional->size(); ++k) {
    removeArray(arrays, textAt(*optional, k));
  }
  return arrays;
}

template <int D>
void checkCoincidences(Seeds<D>& seeds, const SeedSettings& settings, const Domain<D>& domain,
                       Warnings& warnings, const Execution& execution) {
  const std::vector<Coincidence> found = findCoincidences(domain, seeds.generators, execution);
  const std::int64_t total = execution.owners().totalOf(count(found));
  if (total == 0) {
    return;
  }
  const auto rowOf = [&](int i) { return seeds.areDivided ? seeds.ids[i] : i; };
  std::vector<std::array<SeedId, 2>> firsts;
  if (!found.empty()) {
    firsts.push_back({rowOf(found[0].later), rowOf(found[0].earlier)});
  }
  firsts = execution.owners().gather(firsts);
  const auto [later, earlier] = *std::min_element(firsts.begin(), firsts.end());
  const std::string first = text("rows ", earlier, " and ", later);
  const char* wrapping = domain.isPeriodic() ? " of the periodic box" : "";
  if (settings.mustBeDistinct) {
    throw InputError("The seeds in ", first, " are at one place", wrapping,
                     ", so they cannot both ", "have a cell. Move or remove one",
                     total > 1 ? text(", and ", total - 1, " more like it.") : ".");
  }
  warnings.push_back(
      text(total, total == 1 ? " seed is" : " seeds are", " at the same place", wrapping,
           " as another (the first are ", first,
           "). At each place the larger weight keeps the cell, and then the lower row."));
}

const Array& numbersOfSeeds(const std::optional<Arrays>& arrays, const std::string& name,
                            const char* property) {
  if (!arrays) {
    throw InputError(property, " is \"", name, "\", but there are no seeds to take it from. Give ",
                     "`Seeds`, or leave it empty.");
  }
  const Array* array = numbersNamed(*arrays, name);
  if (array == nullptr || !hasOneNumberEach(*array)) {
    throw InputError("The seeds have no array \"", name, "\" with one number for each seed. Set ",
                     property, " to one that has, or leave it empty.");
  }
  return *array;
}

std::string guessedWeightsWarning(const std::string& column, std::int64_t hiddenCount) {
  return text("The column \"", column, "\" is taken for the seeds' weights, which leave ",
              hiddenCount,
              " of them without a cell. If it means something else, rename it. Otherwise name it "
              "in `WeightArray`.");
}

std::vector<double> weightsOf(const std::optional<Arrays>& arrays, int seedCount,
                              const SeedSettings& settings, SeedId firstRow) {
  std::vector<double> weights = largeVector<double>(seedCount);
  if (settings.weightArray.empty() && !(arrays && arrays->has("Weight"))) {
    if (settings.probeRadius) {
      throw InputError("`ProbeRadius` is set, but the seeds have no radii. Name their array in "
                       "`WeightArray`, or set `ProbeRadius` to -1.");
    }
    return weights;
  }
  const Array& array = numbersOfSeeds(
      arrays, settings.weightArray.empty() ? "Weight" : settings.weightArray, "`WeightArray`");
  for (int row = 0; row < count(weights); ++row) {
    const double value = array(row);
    weights[row] = settings.weightsAreRadii
                       ? Metric(settings.radiusExponent)
                             .costOf(std::abs(value) + settings.probeRadius.value_or(0))
                       : value;
    if (!(std::abs(weights[row]) <= largestValue)) {
      throw InputError("The seed in row ", firstRow + row, " has the weight ", weights[row],
                       ". Weights must be ", "numbers no larger than ", largestValue,
                       ": correct or remove it.");
    }
  }
  return weights;
}

template <int D>
Generators<D> placesOf(const Data& cloud, const char* name, const Frame& frame,
                       const Domain<D>& domain, Warnings& warnings, const Ranks& holders) {
  const SeedId firstRow = holders.startsOfRuns(pointCountOf(cloud))[holders.own()];
  const std::vector<Point> points = pointsOf(cloud, text("the ", name, 's').c_str(), firstRow);
  Generators<D> seeds = withRoomFor<Generator<D>>(points.size());
  double farthestOff = 0;
  double nearest = infinity;
  for (const Point& point : points) {
    const Point local = frame.toLocal(point);
    seeds.push_back({local.head<D>(), 0});
    farthestOff = std::max(farthestOff, std::abs(local.z()));
    nearest =
        nearest > 0 ? std::min(nearest, domain.bounds().exteriorDistance(local.head<D>())) : 0;
  }
  farthestOff = holders.largestOf(farthestOff);
  nearest = -holders.largestOf(-nearest);
  const double size = domain.bounds().diagonal().norm();
  if (D == 2 && farthestOff > 0.01 * size) {
    warnings.push_back(
        text("The problem is 2D, so ", name, "s up to ", farthestOff, " from its plane ",
             "are projected on it. For 3D, give an input or `Bounds` that is not flat."));
  }
  if (nearest > size) {
    warnings.push_back(text("No ", name, " is near the domain: the nearest is ", nearest,
                            " away, and the ", "domain is ", size,
                            " across. Check that both have the same units."));
  }
  return seeds;
}

POWERCELLS_INSTANTIATE(placesOf);
POWERCELLS_INSTANTIATE(checkCoincidences);

} // namespace powercells
