#include "adapters/input/UnusedSettings.h"

#include "adapters/pipeline/BoundingBoxes.h"
#include "solver/energy/Expression.h"
#include "support/Error.h"

#include <vtkPointData.h>

namespace powercells {
namespace {

void addDomainSettings(const DomainSettings& domain, const Frame& frame,
                       std::vector<Setting>& made) {
  if (domain.bounds != DomainSettings().bounds) {
    const Eigen::Matrix<double, 2, 3> ends(domain.bounds.data());
    made.push_back({"Bounds is " + textOf(Box<3>(ends.row(0), ends.row(1))),
                    domain.mode == DomainMode::Bounds, "set Domain Mode to Bounds"});
  }
  if (const auto& [xy, xz, yz] = domain.tilt; domain.tilt != DomainSettings().tilt) {
    made.push_back({text("Box Tilt is [", xy, ", ", xz, ", ", yz, ']'),
                    domain.mode == DomainMode::Bounds, "set Domain Mode to Bounds"});
  }
  if (domain.wrapsCells) {
    made.push_back(
        {"Wrap Periodic Cells is on", domain.isPeriodic(), "set Periodic to 1 along some axis"});
  }
  const int across = frame.column(2);
  // Scripts that serve 2D and 3D alike set z beside another axis.
  const bool isMeant = domain.periodic == std::array{1, 1, 1} ||
                       (across == 2 && domain.periodic != std::array{0, 0, 1});
  if (frame.dimension() == 2 && domain.periodic[across] == 1 && !isMeant) {
    made.push_back(
        {text("Periodic is 1 along ", "xyz"[across]), false,
         "give a domain that is not flat along that axis; the 2D problem has only the other two"});
  }
}

void addCostSettings(const CostSettings& cost, std::vector<Setting>& made) {
  const CostSettings usual;
  if (cost.lambda > 0) {
    made.push_back({text("Lambda is ", cost.lambda), cost.function != CostFunction::None,
                    "choose a Cost Function other than None"});
  }
  if (cost.exponent != usual.exponent) {
    made.push_back({text("Exponent is ", cost.exponent), cost.function == CostFunction::PowerLaw,
                    "set Cost Function to Power Law"});
  }
  if (cost.expression != usual.expression) {
    made.push_back({text("Cost Expression is \"", cost.expression, '"'),
                    cost.function == CostFunction::Expression, "set Cost Function to Expression"});
  }
  if (cost.site.namesAnArray()) {
    made.push_back(
        {text("Site Array is \"", cost.site.arrayName, '"'),
         cost.function == CostFunction::Expression && Expression(cost.expression).usesSite(),
         "set Cost Function to Expression, and use s in Cost Expression"});
  }
}

} // namespace

std::vector<Setting> seedSettingsMadeIn(const SeedSettings& settings, vtkDataSet* seeds) {
  std::vector<Setting> made;
  if (settings.weightsAreRadii) {
    const bool hasWeights = seeds != nullptr && (!settings.weightArray.empty() ||
                                                 seeds->GetPointData()->HasArray("Weight") != 0);
    made.push_back(
        {"Weights Are Radii is on", hasWeights, "name the seeds' radii in Weight Array"});
  }
  if (!settings.coordinateColumns.empty()) {
    made.push_back({"Coordinate Columns is set", seeds != nullptr, "give the seeds as a table"});
  }
  return made;
}

std::vector<Setting> settingsMadeIn(const Request& request, const DataByRole& inputs,
                                    const Frame& frame, bool hasDensityValues) {
  std::vector<Setting> made = seedSettingsMadeIn(request.seeds, inputs.seeds);
  const std::vector<Setting> ofFixed = seedSettingsMadeIn(request.seeds, inputs.fixedSeeds);
  const std::vector<Setting> ofMasses = seedSettingsMadeIn(request.seeds, inputs.masses);
  for (int k = 0; k < count(made); ++k) {
    made[k].hasEffect |= ofFixed[k].hasEffect || ofMasses[k].hasEffect;
  }
  made.insert(made.end(), request.otherSettings.begin(), request.otherSettings.end());
  const DensitySettings& density = request.density;
  const char* needsValues = density.uniform
                                ? "turn off Uniform Density"
                                : "give an image as the input, or choose a mesh's Density Array";
  if (density.invert) {
    made.push_back({"Invert Density is on", hasDensityValues, needsValues});
  }
  if (density.areTotals) {
    made.push_back({"Values Are Totals is on", hasDensityValues, needsValues});
  }
  if (density.flips) {
    made.push_back(
        {"Flip Density is on", inputs.image && !density.isOnPoints, "give an image as the input"});
  }
  addDomainSettings(request.domain, frame, made);
  if (const int wanted = request.seeds.count; wanted != SeedSettings().count) {
    made.push_back({text("Number Of Seeds is ", wanted),
                    inputs.seeds == nullptr || inputs.seedCount == wanted,
                    request.seedsInput.data != nullptr
                        ? "set Seeds to none"
                        : "give an image or a shape as the input, whose points are now the seeds, "
                          "or turn on Points Are Density"});
  }
  addCostSettings(request.cost, made);
  if (request.distance.tolerance != 0) {
    made.push_back({text("Curve Tolerance is ", request.distance.tolerance),
                    request.distance.isCurved(),
                    "set Distance Exponent to another than 2, or Geographic to Yes"});
  }
  return made;
}

void warnOfUnused(const std::vector<Setting>& settings, SettingsUsed& usedBefore,
                  Warnings& warnings) {
  SettingsUsed used;
  for (const auto& [statement, hasEffect, remedy] : settings) {
    if (hasEffect || usedBefore.count(statement) != 0) {
      used.insert(statement);
    } else {
      warnings.push_back(text(statement, ", but is ignored. To use it, ", remedy, '.'));
    }
  }
  usedBefore = used;
}

} // namespace powercells
