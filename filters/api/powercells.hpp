// The C++ interface of PowerCells. docs/library.md explains it, and docs/filters.md describes the
// settings and the arrays of the results.
#pragma once

#include "powercells.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace powercells {

// Data, in VTK's layout

using Id = long long;

enum class Type {
  Int8,
  UInt8,
  Int16,
  UInt16,
  Int32,
  UInt32,
  Int64,
  UInt64,
  Float32,
  Float64,
  Id,
  /// Each value is a std::string in UTF-8.
  Text
};

template <typename Value>
constexpr Type typeOf() {
  constexpr int size = sizeof(Value);
  return !std::is_arithmetic_v<Value> ? Type::Text
         : std::is_same_v<Value, Id>  ? Type::Id
         : std::is_floating_point_v<Value>
             ? (size == 4 ? Type::Float32 : Type::Float64)
             : Type((size == 8 ? 6 : size / 2 * 2) + std::is_unsigned_v<Value>);
}

/// Rows of numbers or of text. Copies share their values, and those of an input are never changed.
struct Array {
  enum class Role { None, Scalars, Vectors };

  std::string name;
  Type type = Type::Float64;
  Id rows = 0;
  int width = 1;
  std::shared_ptr<void> values;
  /// The array whose role is Scalars is the density, unless another is named.
  Role role = Role::None;
  /// Both may be empty. With a palette, the values are indices of its colours, as RGBA.
  std::vector<std::string> componentNames;
  std::vector<std::array<std::uint8_t, 4>> palette;

  /// The caller's own. An array of a result has that of the input's array whose rows it holds.
  int tag = 0;

  Array() = default;

  /// Borrows values that must outlast it.
  template <typename Value>
  Array(std::string title, const Value* borrowed, Id rowCount, int rowWidth = 1)
      : name(std::move(title)), type(typeOf<Value>()), rows(rowCount), width(rowWidth),
        values(std::shared_ptr<void>(), const_cast<Value*>(borrowed)) {}

  /// Keeps the values.
  template <typename Value>
  Array(std::string title, std::vector<Value> own, int rowWidth = 1)
      : Array(std::move(title), own.data(), static_cast<Id>(own.size()) / rowWidth, rowWidth) {
    values = {std::make_shared<std::vector<Value>>(std::move(own)), values.get()};
  }

  Id size() const { return rows * width; }
  bool isText() const { return type == Type::Text; }

  template <typename Value>
  Value* data() const {
    return static_cast<Value*>(values.get());
  }

  /// Calls visit(numbers) with a pointer of their own type. It is not for text.
  template <typename Visit>
  auto withNumbers(const Visit& visit) const {
    // clang-format off
    switch (type) {
    case Type::Int8: return visit(data<std::int8_t>());
    case Type::UInt8: return visit(data<std::uint8_t>());
    case Type::Int16: return visit(data<std::int16_t>());
    case Type::UInt16: return visit(data<std::uint16_t>());
    case Type::Int32: return visit(data<std::int32_t>());
    case Type::UInt32: return visit(data<std::uint32_t>());
    case Type::Int64: return visit(data<std::int64_t>());
    case Type::UInt64: return visit(data<std::uint64_t>());
    case Type::Float32: return visit(data<float>());
    case Type::Id: return visit(data<Id>());
    default: return visit(data<double>());
    }
    // clang-format on
  }

  /// A value by its index among all, or by its row and component. Text gives NaN.
  double operator[](Id index) const {
    return isText() ? std::numeric_limits<double>::quiet_NaN()
                    : withNumbers([index](auto* all) { return static_cast<double>(all[index]); });
  }
  double operator()(Id row, int component = 0) const { return (*this)[row * width + component]; }
};

struct Arrays : std::vector<Array> {
  using std::vector<Array>::vector;

  /// Null if none has the name.
  const Array* find(std::string_view name) const {
    const auto found = std::find_if(begin(), end(), [&](auto& one) { return one.name == name; });
    return found != end() ? &*found : nullptr;
  }
  bool has(std::string_view name) const { return find(name) != nullptr; }

  const Array& named(const std::string& name) const {
    return has(name) ? *find(name) : throw std::out_of_range("There is no array " + name);
  }
};

/// VTK's numbers for its linear cells.
enum class CellType : std::uint8_t {
  Empty,
  Vertex,
  PolyVertex,
  Line,
  PolyLine,
  Triangle,
  TriangleStrip,
  Polygon,
  Pixel,
  Quad,
  Tetrahedron,
  Voxel,
  Hexahedron,
  Wedge,
  Pyramid,
  PentagonalPrism,
  HexagonalPrism,
  Polyhedron = 42
};

/// Points with cells, a table, or a grid. In a grid, x runs fastest.
struct Data {
  enum class Kind { Mesh, Table, Image, RectilinearGrid, StructuredGrid };
  Kind kind = Kind::Mesh;

  /// A table's columns are its point arrays. Fields describe the data as a whole.
  Arrays pointArrays;
  Arrays cellArrays;
  Arrays fields;

  /// Rows of two or three coordinates. An image and a table have none.
  Array points;
  /// For atoms that repeat: a corner of their box and its three edges, as rows.
  Array lattice;

  /// Cell k of a mesh has the points in `connectivity` from offsets[k] up to offsets[k + 1].
  Array cellTypes;
  Array offsets;
  Array connectivity;
  /// From faceStarts[k] on, `faces` has the number of a polyhedron's faces, and then the size and
  /// the points of each. With `listsFacesApart`, as from VTK 9.4 on, it has only their indices, up
  /// to faceStarts[k + 1], and the last two arrays list their points as those of cells are listed.
  Array faceStarts;
  Array faces;
  bool listsFacesApart = false;
  Array faceOffsets;
  Array facePoints;
  /// For cells of higher order: gives the weight of each node at some parameters, as VTK does.
  std::function<void(Id cell, const double* parameters, double* weights)> shapeFunctions;

  /// A grid's first and last index of points along each axis.
  std::array<int, 6> extent{0, -1, 0, -1, 0, -1};
  /// An image's point is at origin + direction · (spacing ∘ index). The matrix is in rows.
  std::array<double, 3> origin{0, 0, 0};
  std::array<double, 3> spacing{1, 1, 1};
  std::array<double, 9> direction{1, 0, 0, 0, 1, 0, 0, 0, 1};

  static Data cloud(Array positions, Arrays arrays = {}) {
    Data data;
    data.points = std::move(positions);
    data.pointArrays = std::move(arrays);
    return data;
  }

  static Data table(Arrays columns) {
    Data data = cloud({}, std::move(columns));
    data.kind = Kind::Table;
    return data;
  }

  /// With a value for each voxel. A 2D image has 0 voxels along z.
  static Data image(Array values, const std::array<int, 3>& voxels) {
    Data data;
    data.kind = Kind::Image;
    data.extent = {0, voxels[0], 0, voxels[1], 0, voxels[2]};
    data.cellArrays.push_back(std::move(values));
    return data;
  }
};

/// How a file of text is divided into fields.
struct Dialect {
  /// Any one of these parts two fields.
  std::string delimiters = ",";
  bool mergesDelimiters = false;
  /// 0 for none.
  char quote = '"';
  /// Any one of these, outside quotes, ends what counts of a line.
  std::string commentMarks{};
};

/// A table's file or a LAMMPS dump. Its dialect is only the first to be tried.
struct TextFile {
  std::string path;
  Dialect dialect{};
  bool hasHeader = true;
  bool detectsNumbers = true;
  int skippedLines = 0;
  /// 0 for all.
  int mostRows = 0;
  /// If another reader made the input's table from it: whether that would now make another.
  std::function<bool()> hasChanged{};
};

/// Blocks of data, with what is known of where they come from.
struct Input {
  std::vector<std::shared_ptr<const Data>> blocks;
  /// It is read in place of a table that is the only block.
  std::optional<TextFile> file;
  /// As PROJ or well-known text, unless a block has it in the field MAP_PROJECTION.
  std::string coordinateSystem;
  /// Whether all the polygons of a block are one feature of a map.
  bool blocksAreFeatures = false;
  /// Whether the points have been moved since they were read or made.
  bool hasBeenTransformed = false;

  Input() = default;
  Input(Data data) : blocks{std::make_shared<Data>(std::move(data))} {}
  Input(TextFile text) : blocks{std::make_shared<Data>(Data::table({}))}, file(std::move(text)) {}
};

// Settings. Each is declared here alone, with its type, name, default and range.

/// State files hold the integers of the choices.
#define POWERCELLS_CHOICES(Choices, ...)                                                           \
  enum class Choices { __VA_ARGS__ };                                                              \
  constexpr const char* namesOf(Choices) {                                                         \
    return #__VA_ARGS__;                                                                           \
  }

POWERCELLS_CHOICES(Associations, Cells, Points)
POWERCELLS_CHOICES(CostFunctions, Surface, PowerLaw, Entropy, Fixed, Expression, None)
POWERCELLS_CHOICES(DomainModes, Input, DensityHull, Bounds, Shape, DensitySupport, Surface)
POWERCELLS_CHOICES(GeographicModes, No, Yes, Automatic)
POWERCELLS_CHOICES(Lattices, Triangular, Square, SimpleCubic, BCC, FCC, HCP, A15, C15, Diamond)
POWERCELLS_CHOICES(Methods, Lloyd, Accelerated, Newton)
POWERCELLS_CHOICES(OutputTypes, Cells, Faces, Triangulation, Simplices, None)
POWERCELLS_CHOICES(Starts, Greedy, Random)

using Text = std::string;
using Names = std::vector<std::string>;
using Int3 = std::array<int, 3>;
using Real3 = std::array<double, 3>;
using Real6 = std::array<double, 6>;
constexpr Real3 unitRatio{1, 1, 1};
constexpr Real6 unitBounds{0, 1, 0, 1, 0, 1};

/// An array of Input. Without an association, one of the points comes before one of the cells.
struct ArrayName {
  std::string name;
  std::optional<Associations> association{};
};

// A range of `any` is left to a check that knows more.
// clang-format off
#define POWERCELLS_COMMON_SETTINGS(SETTING, CHOICE)        \
  SETTING(int, NumberOfThreads, 0, from(0))

#define POWERCELLS_SEED_SETTINGS(SETTING, CHOICE)          \
  SETTING(Text, WeightArray, {}, any)                      \
  SETTING(bool, WeightsAreRadii, false, any)               \
  SETTING(Names, CoordinateColumns, {}, any)

#define POWERCELLS_DIAGRAM_SETTINGS(SETTING, CHOICE)       \
  SETTING(ArrayName, DensityArray, {}, any)                \
  SETTING(bool, UniformDensity, false, any)                \
  SETTING(bool, PointsAreDensity, false, any)              \
  SETTING(bool, ValuesAreTotals, false, any)               \
  SETTING(bool, ValuesAreSizes, false, any)                \
  SETTING(bool, InvertDensity, false, any)                 \
  SETTING(bool, ClampNegativeDensity, false, any)          \
  SETTING(bool, FlipDensity, false, any)                   \
  CHOICE(DomainModes, DomainMode, Shape)                   \
  SETTING(Real6, Bounds, unitBounds, any)                  \
  SETTING(Real3, BoxTilt, {}, any)                         \
  SETTING(Int3, Periodic, {}, within(0, 1))                \
  SETTING(bool, WrapPeriodicCells, false, any)             \
  SETTING(int, NumberOfSeeds, 100, any)                    \
  SETTING(int, RandomSeed, 0, any)                         \
  CHOICE(CostFunctions, CostFunction, None)                \
  SETTING(double, Lambda, -1, any)                         \
  SETTING(double, Exponent, 0.5, any)                      \
  SETTING(Text, CostExpression, "sqrt(m)", any)            \
  SETTING(ArrayName, SiteArray, {}, any)                   \
  SETTING(double, DistanceExponent, 2, within(1, 8))       \
  SETTING(Real3, AspectRatio, unitRatio, within(1e-3, 1e3)) \
  CHOICE(GeographicModes, Geographic, Automatic)           \
  SETTING(double, Reach, 0, from(0))                       \
  SETTING(ArrayName, FrictionArray, {}, any)               \
  SETTING(double, CurveTolerance, 0, any)                  \
  CHOICE(OutputTypes, OutputType, Cells)                   \
  SETTING(double, MinimumFaceArea, 0, from(0))             \
  SETTING(double, MinimumEdgeLength, 0, within(0, 0.5))    \
  SETTING(bool, CountFaceEdges, false, any)                \
  SETTING(double, FeatureAngle, 45, within(0, 180))        \
  SETTING(Names, MeanArrays, {}, any)

#define POWERCELLS_PLAIN_SETTINGS(SETTING, CHOICE)         \
  SETTING(double, ProbeRadius, -1, from(-1))               \
  SETTING(Text, TensorArray, {}, any)

#define POWERCELLS_ITERATION_SETTINGS(SETTING, CHOICE)     \
  CHOICE(Starts, Start, Greedy)                            \
  SETTING(bool, KeepGeneratorsInside, true, any)           \
  SETTING(double, TimeLimit, 0, from(0))

#define POWERCELLS_CENTROIDAL_SETTINGS(SETTING, CHOICE)    \
  CHOICE(Methods, Method, Accelerated)                     \
  SETTING(int, MaximumIterations, 100000, from(0))         \
  SETTING(double, Tolerance, 1e-4, from(0))                \
  SETTING(bool, FitLambda, false, any)                     \
  SETTING(double, MinimumMass, 0, from(0))                 \
  SETTING(double, MaximumMass, 0, from(0))                 \
  SETTING(Text, CapacityArray, {}, any)                    \
  SETTING(int, NumberOfStarts, 1, within(1, 1e6))          \
  SETTING(int, AnnealingRounds, 0, within(0, 1e6))         \
  SETTING(int, NumberOfModes, 0, within(0, 200))           \
  SETTING(int, ShowIteration, -1, from(-1))

#define POWERCELLS_PRESCRIBED_SETTINGS(SETTING, CHOICE)    \
  SETTING(Text, MassArray, {}, any)                        \
  SETTING(double, LognormalSigma, 0, within(0, 5))         \
  SETTING(int, MaximumIterations, 1000, from(0))           \
  SETTING(double, MassTolerance, 1e-6, from(0))            \
  SETTING(int, CentroidalSteps, 0, within(0, 1e6))         \
  SETTING(bool, FitCentroids, false, any)

#define POWERCELLS_FITTED_SETTINGS(SETTING, CHOICE)        \
  SETTING(ArrayName, LabelArray, {}, any)                  \
  SETTING(bool, Anisotropic, false, any)                   \
  CHOICE(OutputTypes, OutputType, Cells)

#define POWERCELLS_LABEL_SETTINGS(SETTING, CHOICE)         \
  CHOICE(Associations, Association, Cells)                 \
  SETTING(bool, CopyCellArrays, false, any)                \
  SETTING(Int3, Periodic, {}, within(0, 1))

#define POWERCELLS_VOXEL_SETTINGS(SETTING, CHOICE)         \
  SETTING(Int3, Dimensions, (Int3{64, 64, 64}), any)       \
  SETTING(bool, CopyCellArrays, false, any)

#define POWERCELLS_LATTICE_SETTINGS(SETTING, CHOICE)       \
  CHOICE(Lattices, Lattice, BCC)                           \
  SETTING(Int3, Repeats, (Int3{4, 4, 4}), any)             \
  SETTING(Real6, Bounds, unitBounds, any)                  \
  SETTING(double, PositionNoise, 0, within(0, 1e6))        \
  SETTING(double, WeightNoise, 0, within(0, 1e6))          \
  SETTING(int, RandomSeed, 0, any)

#define POWERCELLS_READER_SETTINGS(SETTING, CHOICE)        \
  SETTING(Names, FileName, {}, any)                        \
  SETTING(int, Frame, 0, from(-1))

#define POWERCELLS_WRITER_SETTINGS(SETTING, CHOICE)        \
  SETTING(Text, FileName, {}, any)

#define POWERCELLS_MEMBER(Type, Name, value, range) Type Name = value;
#define POWERCELLS_CHOICE(Choices, Name, value) Choices Name = Choices::value;
#define POWERCELLS_MEMBERS(GROUP) POWERCELLS_##GROUP##_SETTINGS(POWERCELLS_MEMBER, POWERCELLS_CHOICE)
// clang-format on

struct CommonOptions {
  POWERCELLS_MEMBERS(COMMON)
};

struct SeedOptions : CommonOptions {
  std::optional<Input> Seeds;
  POWERCELLS_MEMBERS(SEED)
};

struct DiagramOptions : SeedOptions {
  std::optional<Input> Domain;
  std::optional<Input> Friction;
  POWERCELLS_MEMBERS(DIAGRAM)
};

struct PowerDiagramOptions : DiagramOptions {
  PowerDiagramOptions(const DiagramOptions& shared = {}) : DiagramOptions(shared) {}
  POWERCELLS_MEMBERS(PLAIN)
};

struct IterationOptions : DiagramOptions {
  std::optional<Input> FixedSeeds;
  POWERCELLS_MEMBERS(ITERATION)
};

struct CentroidalOptions : IterationOptions {
  CentroidalOptions() { CostFunction = CostFunctions::Surface; }
  std::optional<Input> Candidates;
  POWERCELLS_MEMBERS(CENTROIDAL)
};

struct PrescribedMassOptions : IterationOptions {
  POWERCELLS_MEMBERS(PRESCRIBED)
};

struct FittedOptions : CommonOptions {
  POWERCELLS_MEMBERS(FITTED)
};

struct LabelOptions : SeedOptions {
  POWERCELLS_MEMBERS(LABEL)
};

struct VoxelOptions : CommonOptions {
  POWERCELLS_MEMBERS(VOXEL)
  /// Narrows the extent of the whole image to the part that is wanted. It may be empty.
  std::function<void(std::array<int, 6>& extent)> choosePart;
};

struct FiniteVolumeOptions : CommonOptions {};

struct LatticeOptions {
  POWERCELLS_MEMBERS(LATTICE)
};

struct ReaderOptions {
  POWERCELLS_MEMBERS(READER)
};

struct WriterOptions {
  POWERCELLS_MEMBERS(WRITER)
};

// The filters

/// Input that cannot be used. The message names the cause and the remedy.
class POWERCELLS_API Error : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// The context wanted to abort.
class POWERCELLS_API Cancelled : public std::exception {};

class Ranks;

/// Moves x and y from one coordinate system to another, with longitudes before latitudes.
using Transform = std::function<void(double& x, double& y)>;

/// What a caller may provide. All is called on the caller's thread, and any of it may be empty.
struct Context {
  std::function<void(double fraction, const std::string& stage)> showProgress;
  std::function<bool()> wantsAbort;
  /// Called once the filter has succeeded. Without it, warnings go to the standard error.
  std::function<void(const std::string&)> warn;
  /// How messages are to write the name of a setting or an input.
  std::function<std::string(const std::string& name)> spell;
  /// Gives an empty one if there is no way between the two.
  std::function<Transform(const std::string& from, const std::string& to)> transformBetween;
  /// For the results; see Data.
  bool listsFacesApart = false;
  /// The processes that each have a part of the inputs. Only the plugin provides them.
  const Ranks* ranks = nullptr;
  /// The last solution. With the same context, a change that does not affect it does not solve
  /// again. So a context is for one call at a time.
  mutable std::shared_ptr<void> memory;
};

struct Diagram {
  Data cells;
  /// A point for each whole cell, with its arrays.
  Data generators;
  /// A table of a solver's iterations.
  Data history;
};

/// The power diagram of the seeds as they are.
POWERCELLS_API Diagram powerDiagram(const Input& input, const PowerDiagramOptions& options = {},
                                    const Context& context = {});

/// Minimises the cost of the cells plus that of carrying the mass to their generators, by the
/// generalized Lloyd algorithm of Bourne and Roper or by its acceleration.
POWERCELLS_API Diagram centroidalPowerDiagram(const Input& input,
                                              const CentroidalOptions& options = {},
                                              const Context& context = {});

/// Finds the weights that give each cell a chosen mass: semi-discrete optimal transport.
POWERCELLS_API Diagram prescribedMassDiagram(const Input& input,
                                             const PrescribedMassOptions& options = {},
                                             const Context& context = {});

/// Finds a cell for each label of an image, so that as many voxels as it can lie in their own.
POWERCELLS_API Diagram fittedPowerDiagram(const Input& input, const FittedOptions& options = {},
                                          const Context& context = {});

/// For each block of the input, the arrays to add to its cells or to its points.
POWERCELLS_API std::vector<Arrays> powerCellLabels(const Input& input, const LabelOptions& options,
                                                   const Context& context = {});

/// An image of a diagram's cells.
POWERCELLS_API Data powerCellVoxels(const Input& cells, const VoxelOptions& options = {},
                                    const Context& context = {});

POWERCELLS_API Data latticeSeeds(const LatticeOptions& options = {}, const Context& context = {});

/// The faces of a result's cells, once those are split and joined to suit a solver of finite
/// volumes. 2D cells become prisms. Each face has a Centre, a Normal, and the two Cells that it
/// parts, of which the second is the higher or −1. A periodic face and its copy follow each other,
/// and each has the Step to the other. The field SeedId has a row for each cell.
POWERCELLS_API Data finiteVolumes(const Input& cells, const FiniteVolumeOptions& options = {},
                                  const Context& context = {});

/// One frame of a LAMMPS dump, an XYZ file or a PDB file. Frame −1 has no atoms, and lists all in
/// its field Times. With the same context, the files are searched for their frames only once.
POWERCELLS_API Data readAtoms(const ReaderOptions& options, const Context& context = {});

/// Saves 2D cells, faces or generators for a GIS.
POWERCELLS_API void saveGeoJson(const Input& input, const WriterOptions& options,
                                const Context& context = {});

/// Whether an input has voxels, 2D or 3D cells, or closed lines, and so can be a domain.
POWERCELLS_API bool hasShape(const Input& input);

/// That of the whole image which powerCellVoxels would make.
POWERCELLS_API std::array<int, 6> extentOfVoxels(const Input& cells, const Int3& dimensions);

} // namespace powercells
