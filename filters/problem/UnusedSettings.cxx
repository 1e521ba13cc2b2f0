#include "problem/UnusedSettings.h"

#include "data/BoundingBoxes.h"
#include "solver/energy/Expression.h"
#include "support/Error.h"

namespace powercells {
namespace {

void addDomainSettings(const Request& request, const Frame& frame, std::vector<SettingMade>& made) {
  if (request.Bounds != unitBounds) {
    const Eigen::Matrix<double, 2, 3> ends(request.Bounds.data());
    made.push_back({"`Bounds` is " + textOf(Box<3>(ends.row(0), ends.row(1))),
                    request.DomainMode == DomainModes::Bounds, "set `DomainMode` to Bounds"});
  }
  if (const auto& [xy, xz, yz] = request.BoxTilt; request.BoxTilt != Real3{}) {
    made.push_back({text("`BoxTilt` is [", xy, ", ", xz, ", ", yz, ']'),
                    request.DomainMode == DomainModes::Bounds, "set `DomainMode` to Bounds"});
  }
  if (request.WrapPeriodicCells) {
    made.push_back(
        {"`WrapPeriodicCells` is on", request.isPeriodic(), "set `Periodic` to 1 along some axis"});
  }
  const int across = frame.column(2);
  // Scripts that serve 2D and 3D alike set z beside another axis.
  const bool isMeant = request.Periodic == std::array{1, 1, 1} ||
                       (across == 2 && request.Periodic != std::array{0, 0, 1});
  if (frame.dimension() == 2 && request.Periodic[across] == 1 && !isMeant) {
    made.push_back(
        {text("`Periodic` is 1 along ", "xyz"[across]), false,
         "give a domain that is not flat along that axis; the 2D problem has only the other two"});
  }
}

void addCostSettings(const Request& request, std::vector<SettingMade>& made) {
  const DiagramOptions usual;
  if (request.Lambda > 0) {
    made.push_back({text("`Lambda` is ", request.Lambda),
                    request.CostFunction != CostFunctions::None,
                    "choose a `CostFunction` other than None"});
  }
  if (request.Exponent != usual.Exponent) {
    made.push_back({text("`Exponent` is ", request.Exponent),
                    request.CostFunction == CostFunctions::PowerLaw,
                    "set `CostFunction` to Power Law"});
  }
  if (request.CostExpression != usual.CostExpression) {
    made.push_back({text("`CostExpression` is \"", request.CostExpression, '"'),
                    request.CostFunction == CostFunctions::Expression,
                    "set `CostFunction` to Expression"});
  }
  if (request.site.namesAnArray()) {
    made.push_back({text("`SiteArray` is \"", request.site.array.name, '"'),
                    request.CostFunction == CostFunctions::Expression &&
                        Expression(request.CostExpression).usesSite(),
                    "set `CostFunction` to Expression, and use s in `CostExpression`"});
  }
}

} // namespace

std::vector<SettingMade> seedSettingsMadeIn(const SeedSettings& settings, const Cloud& seeds) {
  std::vector<SettingMade> made;
  if (settings.weightsAreRadii) {
    const bool hasWeights =
        seeds != nullptr && (!settings.weightArray.empty() || seeds->pointArrays.has("Weight"));
    made.push_back(
        {"`WeightsAreRadii` is on", hasWeights, "name the seeds' radii in `WeightArray`"});
  }
  if (!settings.coordinateColumns.empty()) {
    made.push_back({"`CoordinateColumns` is set", seeds != nullptr, "give the seeds as a table"});
  }
  return made;
}

std::vector<SettingMade> settingsMadeIn(const Request& request, const DataByRole& inputs,
                                        const Frame& frame, bool hasDensityValues) {
  std::vector<SettingMade> made = seedSettingsMadeIn(request.seeds, inputs.seeds);
  const std::vector<SettingMade> ofFixed = seedSettingsMadeIn(request.seeds, inputs.fixedSeeds);
  const std::vector<SettingMade> ofMasses = seedSettingsMadeIn(request.seeds, inputs.masses);
  const std::vector<SettingMade> ofSites = seedSettingsMadeIn(request.seeds, inputs.candidates);
  for (int k = 0; k < count(made); ++k) {
    made[k].hasEffect |= ofFixed[k].hasEffect || ofMasses[k].hasEffect || ofSites[k].hasEffect;
  }
  made.insert(made.end(), request.otherSettings.begin(), request.otherSettings.end());
  const DensitySettings& density = request.density;
  const char* needsValues = density.uniform
                                ? "turn off `UniformDensity`"
                                : "give an image as the input, or choose a mesh's `DensityArray`";
  if (density.invert) {
    made.push_back({"`InvertDensity` is on", hasDensityValues, needsValues});
  }
  if (density.areTotals) {
    made.push_back({"`ValuesAreTotals` is on", hasDensityValues, needsValues});
  }
  if (request.FlipDensity) {
    made.push_back({"`FlipDensity` is on", inputs.image && !request.PointsAreDensity,
                    "give an image as the input"});
  }
  addDomainSettings(request, frame, made);
  if (const int wanted = request.NumberOfSeeds; wanted != DiagramOptions().NumberOfSeeds) {
    made.push_back(
        {text("`NumberOfSeeds` is ", wanted), inputs.seeds == nullptr || inputs.seedCount == wanted,
         request.seedsInput.isGiven() ? "set `Seeds` to none"
                                      : "give an image or a shape as the input, whose points are "
                                        "now the seeds, or turn on `PointsAreDensity`"});
  }
  addCostSettings(request, made);
  if (request.CurveTolerance != 0) {
    made.push_back(
        {text("`CurveTolerance` is ", request.CurveTolerance),
         (request.isCurved() && !request.frictionInput.isGiven()) || request.hasTensors(),
         "set `DistanceExponent` to another than 2, or `Geographic` to Yes"});
  }
  if (request.MinimumEdgeLength > 0) {
    made.push_back({text("`MinimumEdgeLength` is ", request.MinimumEdgeLength),
                    request.OutputType != OutputTypes::Triangulation,
                    "choose another `OutputType`"});
  }
  if (const std::string& name = request.FrictionArray.name; !name.empty()) {
    made.push_back({text("`FrictionArray` is \"", name, '"'), request.frictionInput.isGiven(),
                    "give a map as `Friction`"});
  }
  return made;
}

void warnOfUnused(const std::vector<SettingMade>& settings, SettingsUsed& usedBefore,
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
