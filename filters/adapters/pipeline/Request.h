#pragma once

#include "vtkPowerCellsSeedProperties.h"

#include <array>
#include <set>
#include <string>
#include <vector>

class vtkAlgorithm;
class vtkDataObject;

namespace powercells {

// State files hold these integers.
enum class DomainMode { Input, DensityHull, Bounds, Shape, DensitySupport, Surface };
enum class CostFunction { Surface, PowerLaw, Entropy, Fixed, Expression, None };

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
  /// The label of the property that names the array.
  const char* property = "Density Array";
  /// Empty for the active scalars.
  std::string arrayName{};
  /// A vtkDataObject::FieldAssociations.
  int association = 0;
  /// −1 for the magnitude, or the brightness of a colour.
  int component = -1;
  bool uniform = false;
  bool invert = false;
  bool clampNegative = false;
  bool flips = false;
  /// Each value is the mass of its voxel or cell.
  bool areTotals = false;
  /// Those voxels lie on the globe.
  bool isGeographic = false;
  /// The points of the input carry the mass.
  bool isOnPoints = false;

  bool namesAnArray() const { return !uniform && !arrayName.empty(); }
};

struct DomainSettings {
  DomainMode mode = DomainMode::Shape;
  std::array<double, 6> bounds{0, 1, 0, 1, 0, 1};
  std::array<double, 3> tilt{};
  std::array<int, 3> periodic{};
  bool keepsGeneratorsInside = true;
  bool wrapsCells = false;
  /// For points that have no shape, whose mode has become Input. Their own box is the domain if
  /// their file says how it repeats, and their period is never guessed.
  bool followsFile = false;

  /// Otherwise the domain is convex.
  bool isShaped() const { return mode > DomainMode::Bounds; }
  bool isPeriodic() const { return periodic != std::array<int, 3>{}; }
};

struct SeedSettings {
  SeedSettings() = default;
  explicit SeedSettings(const SeedProperties& properties)
      : weightArray(properties.WeightArray), weightsAreRadii(properties.WeightsAreRadii),
        coordinateColumns(properties.CoordinateColumns) {}

  std::string weightArray;
  bool weightsAreRadii = false;
  /// The power of a radius that is its weight.
  double radiusExponent = 2;
  /// −1 for the ideal number.
  int count = 100;
  int randomSeed = 0;
  /// Of a table. Empty to go by their usual names.
  std::vector<std::string> coordinateColumns;
  /// Empty if no filter needs it.
  std::string massArray;
  /// Further columns of a table that must be read as numbers.
  std::vector<std::string> numberColumns;
  /// Otherwise the corners of a map's polygons are the points.
  bool polygonsArePoints = true;
  bool dropsHiddenPoints = false;
  bool mustBeDistinct = false;
  /// Their places are measured centroids, so they cannot be drawn.
  bool areCentroids = false;
};

struct CostSettings {
  CostFunction function = CostFunction::None;
  /// −1 for automatic.
  double lambda = 0;
  double exponent = 0.5;
  std::string expression = "sqrt(m)";
  /// For s, unless it names no array.
  DensitySettings site{Reading::Plain, "Site Array"};
  /// Otherwise the cost is only reported.
  bool removesCells = false;
};

struct DistanceSettings {
  double exponent = 2;
  bool isGeographic = false;
  /// 0 for the dimension's own.
  double tolerance = 0;
  /// Then the input is still to decide whether it is geographic.
  bool isAutomatic = false;

  bool isCurved() const { return exponent != 2 || isGeographic; }
};

/// Each is 0 or empty if there is none.
struct LimitSettings {
  double least = 0;
  double most = 0;
  std::string capacityArray;

  bool exist() const { return least > 0 || most > 0 || !capacityArray.empty(); }
};

/// A property that is not at its default.
struct Setting {
  /// Such as "Exponent is 0.3".
  std::string statement;
  bool hasEffect;
  /// What would give it one.
  std::string remedy;
};

/// The statements of settings that have had an effect.
using SettingsUsed = std::set<std::string>;

/// What is connected to a port.
struct Source {
  vtkDataObject* data = nullptr;
  vtkAlgorithm* producer = nullptr;
  /// The label of the port.
  const char* name = "";
};

/// The inputs and the properties that the diagram filters share, not yet checked.
struct Request {
  Source input;
  /// These three may have no data.
  Source seedsInput;
  Source fixedSeedsInput;
  Source domainInput;

  DensitySettings density;
  DomainSettings domain;
  SeedSettings seeds;
  CostSettings cost;
  LimitSettings limits;
  DistanceSettings distance;
  std::vector<std::string> meanArrays;
  /// Those of a filter's own properties.
  std::vector<Setting> otherSettings;
  /// Whether the filter can do its work if each process has only some of the seeds.
  bool mayDivideSeeds = false;
  bool isAccelerated = false;
  bool needsHessian = false;
  /// Otherwise the Hessian is for the modes.
  bool isNewton = false;
  /// An OutputType.
  int outputType = 0;
};

/// What the user should hear of, if the request succeeds.
using Warnings = std::vector<std::string>;

/// Far inside the range of doubles, so that no integral overflows or underflows.
constexpr double largestCoordinate = 1e40;
constexpr double smallestDomain = 1e-30;
constexpr double largestValue = 1e100;
/// For one process. A 3D diagram of more would have more vertices than an int can index.
constexpr int largestSeedCount = 50'000'000;
/// Fewer are quicker if every process has them all.
constexpr int fewestSeedsToDivide = 10'000;

} // namespace powercells
