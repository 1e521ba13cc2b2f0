#pragma once

#include "data/Source.h"
#include "settings/Settings.h"

#include <set>

namespace powercells {

/// What is made of an array's values.
enum class Reading {
  Density,
  /// As they are, with NaN where there are none.
  Plain,
  /// Three densities that give any array's mean: its parts above and below 0, and 1 where it has a
  /// value.
  Positive,
  Negative,
  Presence
};

struct DensitySettings {
  Reading reading = Reading::Density;
  /// The setting that names the array, for messages.
  const char* property = "`DensityArray`";
  /// Without a name, the active scalars.
  ArrayName array{};
  /// −1 for the magnitude, or the brightness of a colour.
  int component = -1;
  bool uniform = false;
  bool invert = false;
  bool clampNegative = false;
  /// Each value is the mass of its voxel or cell.
  bool areTotals = false;
  /// Those voxels lie on the globe.
  bool isGeographic = false;
  /// In 2D and 3D: the values are sizes, and the density is 1 over this power of them. Or 0.
  std::array<double, 2> sizePowers{};

  bool namesAnArray() const { return !uniform && !array.name.empty(); }
};

/// How seeds are read.
struct SeedSettings {
  explicit SeedSettings(const SeedOptions& options = {})
      : weightArray(options.WeightArray), weightsAreRadii(options.WeightsAreRadii),
        coordinateColumns(options.CoordinateColumns) {}

  std::string weightArray;
  bool weightsAreRadii;
  Names coordinateColumns;
  /// The power of a radius that is its weight.
  double radiusExponent = 2;
  /// What each radius grows by, if cells end at their balls.
  std::optional<double> probeRadius;
  /// Empty if no filter needs it.
  std::string massArray;
  /// Further columns of a table that must be read as numbers.
  Names numberColumns;
  /// Otherwise the corners of a map's polygons are the points.
  bool polygonsArePoints = true;
  bool dropsHiddenPoints = false;
  bool mustBeDistinct = false;
  /// Their places are measured centroids, so they cannot be drawn.
  bool areCentroids = false;
};

/// Each is 0 or empty if there is none.
struct LimitSettings {
  double least = 0;
  double most = 0;
  std::string capacityArray;

  bool exist() const { return least > 0 || most > 0 || !capacityArray.empty(); }
};

/// A setting that is not at its default.
struct SettingMade {
  /// Such as "Exponent is 0.3".
  std::string statement;
  bool hasEffect;
  /// What would give it one.
  std::string remedy;
};

/// The statements of settings that have had an effect.
using SettingsUsed = std::set<std::string>;

/// The options of a diagram filter, with what that filter and then the data add to them.
struct Request : DiagramOptions {
  Request(const Input& given, const DiagramOptions& options, const Context& caller)
      : DiagramOptions(options), context(caller), input(given, "`Input`"),
        seedsInput(Seeds, "`Seeds`"), domainInput(Domain, "`Domain`"),
        frictionInput(Friction, "`Friction`"), seeds(options) {
    MeanArrays.erase(std::remove(MeanArrays.begin(), MeanArrays.end(), ""), MeanArrays.end());
    seeds.radiusExponent = DistanceExponent;
  }

  Request(const Input& given, const PowerDiagramOptions& options, const Context& caller)
      : Request(given, static_cast<const DiagramOptions&>(options), caller) {
    tensorArray = options.TensorArray;
    if (options.ProbeRadius != -1) {
      seeds.probeRadius = options.ProbeRadius;
    }
  }

  Request(const Input& given, const IterationOptions& options, const Context& caller)
      : Request(given, static_cast<const DiagramOptions&>(options), caller) {
    fixedSeedsInput = {options.FixedSeeds, "`FixedSeeds`"};
    keepsGeneratorsInside = options.KeepGeneratorsInside;
  }

  const Context& context;
  Source input;
  Source seedsInput;
  Source domainInput;
  Source frictionInput;
  Source fixedSeedsInput;
  Source candidatesInput;

  SeedSettings seeds;
  DensitySettings density{
      Reading::Density, "`DensityArray`", DensityArray,         -1,
      UniformDensity,   InvertDensity,    ClampNegativeDensity, ValuesAreTotals};
  /// For s in the cost's expression, unless it names no array.
  DensitySettings site{Reading::Plain, "`SiteArray`", SiteArray};
  LimitSettings limits;
  /// Nothing if the filter takes no tensors. Once the seeds are read, it is empty if they have
  /// none.
  std::optional<std::string> tensorArray;
  /// Those of the filter's own settings.
  std::vector<SettingMade> otherSettings;

  bool keepsGeneratorsInside = true;
  /// Otherwise the cost is only reported.
  bool removesCells = false;
  /// Whether the filter can do its work if each process has only some of the seeds.
  bool mayDivideSeeds = false;
  /// Whether it finds the best number of candidates, and not just their places.
  bool choosesCount = false;
  bool prescribesMasses = false;
  bool isAccelerated = false;
  bool isNewton = false;
  bool findsModes = false;

  /// The data may still make it so.
  bool isGeographic = Geographic == GeographicModes::Yes;
  /// For points that have no shape, whose mode has become Input. Their own box is the domain if
  /// their file says how it repeats, and their period is never guessed.
  bool followsFile = false;

  /// Otherwise the domain is convex.
  bool isShaped() const { return DomainMode > DomainModes::Bounds; }
  bool isPeriodic() const { return Periodic != Int3{}; }
  bool hasTensors() const { return tensorArray && !tensorArray->empty(); }
  bool hasReach() const { return Reach > 0 || seeds.probeRadius; }
  bool isCurved() const {
    return DistanceExponent != 2 || isGeographic || hasReach() || frictionInput.isGiven();
  }
};

} // namespace powercells
