// What an input means, through the public interface.
#include "api/Library.h"

#include "Cases.h"
#include "ThreadRanks.h"

namespace powercells::testing {
namespace {

double massIn(const Input& input, DiagramOptions options = {}) {
  options.NumberOfSeeds = 5;
  return fieldOf(powerDiagram(input, options), "TotalMass");
}

/// Of height 1, over a polygon.
std::vector<double> prismOver(const std::vector<double>& base) {
  std::vector<double> corners;
  for (const double z : {0, 1}) {
    for (std::size_t k = 0; k < base.size(); k += 2) {
      corners.insert(corners.end(), {base[k], base[k + 1], z});
    }
  }
  return corners;
}

struct KnownCell {
  CellType type;
  std::vector<double> corners;
  double size;
};

const std::vector<KnownCell> knownCells{
    {CellType::Triangle, {0, 0, 0, 1, 0, 0, 0, 1, 0}, 0.5},
    {CellType::TriangleStrip, {0, 0, 0, 1, 0, 0, 0, 1, 0, 2, 1, 0, 0, 2, 0}, 2.5},
    {CellType::Polygon, {0, 0, 0, 2, 0, 0, 1, 1, 0, 2, 2, 0, 0, 2, 0}, 3},
    {CellType::Pixel, {0, 0, 0, 2, 0, 0, 0, 1, 0, 2, 1, 0}, 2},
    {CellType::Quad, {0, 0, 0, 2, 0, 0, 1, 1, 0, 0, 1, 0}, 1.5},
    {CellType::PolyLine, {0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0, 0}, 3},
    {CellType(22), {0, 0, 0, 2, 0, 0, 0, 2, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0}, 2},
    {CellType::Tetrahedron, {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 3}, 0.5},
    {CellType::Pyramid, {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 3}, 1},
    {CellType::Voxel, prismOver({0, 0, 2, 0, 0, 1, 2, 1}), 2},
    {CellType::Wedge, prismOver({0, 0, 0, 1, 3, 0}), 1.5},
    {CellType::Hexahedron, prismOver({0, 0, 2, 0, 1, 1, 0, 1}), 1.5},
    {CellType::PentagonalPrism, prismOver({0, 0, 2, 0, 2, 1, 1, 2, 0, 1}), 3},
    {CellType::HexagonalPrism, prismOver({0, 0, 1, -1, 2, 0, 2, 1, 1, 2, 0, 1}), 4}};

Data meshFrom(const KnownCell& cell) {
  return meshOf(cell.type, count(cell.corners) / 3, cell.corners);
}

TEST(Meaning, EachTypeOfCellIsItsShapeAndCarriesADensity) {
  for (const KnownCell& cell : knownCells) {
    SCOPED_TRACE(static_cast<int>(cell.type));
    Data mesh = meshFrom(cell);
    EXPECT_NEAR(massIn(mesh), cell.size, 1e-13);
    mesh.cellArrays = {{"rho", std::vector<short>{3}}};
    mesh.cellArrays[0].role = Array::Role::Scalars;
    EXPECT_NEAR(massIn(mesh), (cell.type == CellType::PolyLine ? 1 : 3) * cell.size, 1e-13);
  }
}

TEST(Meaning, ACurvedCellNeedsItsShapeFunctions) {
  Data mesh = meshOf(CellType(22), 6, {0, 0, 0, 2, 0, 0, 0, 2, 0, 1, -0.3, 0, 1, 1, 0, 0, 1, 0});
  expectRefused("no shape functions", [&] { massIn(mesh); });
  mesh.shapeFunctions = [](Id, const double* at, double* weights) {
    const std::array shares{1 - at[0] - at[1], at[0], at[1]};
    for (int k = 0; k < 3; ++k) {
      weights[k] = shares[k] * (2 * shares[k] - 1);
      weights[3 + k] = 4 * shares[k] * shares[(k + 1) % 3];
    }
  };
  EXPECT_NEAR(massIn(mesh), 2 + 2.0 / 3 * 2 * 0.3, 1e-4);
}

TEST(Meaning, GridsOfEachKindAgreeAndLeaveOutWhatIsHidden) {
  Data grid = Data::image({"rho", std::vector{1.0, 2.0, 4.0, -99.0}}, {2, 2, 0});
  grid.cellArrays[0].role = Array::Role::Scalars;
  grid.cellArrays.emplace_back("vtkGhostType", std::vector<std::uint8_t>{0, 0, 0, 32});
  grid.points = {"", std::vector{0, 0, 1, 0, 2, 0, 0, 1, 1, 1, 2, 1, 0, 2, 1, 2, 2, 2}, 2};
  for (const auto kind :
       {Data::Kind::Image, Data::Kind::RectilinearGrid, Data::Kind::StructuredGrid}) {
    grid.kind = kind;
    const Diagram diagram = powerDiagram(grid);
    EXPECT_NEAR(fieldOf(diagram, "TotalMass"), 7, 1e-13);
    EXPECT_NEAR(sumOf(diagram.cells.cellArrays.named("Volume")), 3, 1e-13);
  }
}

TEST(Meaning, AMapInDegreesIsOnTheGlobeAndAnotherSystemNeedsATransform) {
  Input map = Data::image({"rho", std::vector{1.0}}, {1, 1, 0});
  map.coordinateSystem = "+proj=longlat";
  const double degree = std::acos(-1.0) / 180;
  EXPECT_NEAR(massIn(map) / (6371.0088 * 6371.0088 * degree * std::sin(degree)), 1, 1e-7);
  DiagramOptions options;
  options.Seeds = cloudAt({500, 250});
  options.Seeds->coordinateSystem = "+proj=thousandths";
  expectRefused("There is no PROJ", [&] { powerDiagram(map, options); });
  Context context;
  context.transformBetween = [](auto&, auto&) {
    return [](double& x, double& y) { x /= 1000, y /= 1000; };
  };
  EXPECT_EQ(numbersOf(powerDiagram(map, options, context).generators.points),
            (std::vector{0.5, 0.25, 0.0}));
}

TEST(Meaning, BlocksOnSeveralRanksAreJoinedWithTheirArrays) {
  ThreadRanks::run(2, [](const Ranks& ranks, const Execution& /*execution*/) {
    Context context;
    context.ranks = &ranks;
    const Input own = ranks.own() == 0
                          ? cloudAt({0, 0}, 2, {{"name", Names{"a"}}, {"n", std::vector{7}}})
                          : cloudAt({1, 1}, 2, {{"n", std::vector{0.5F}}});
    const Arrays arrays = powerDiagram(own, {}, context).generators.pointArrays;
    EXPECT_EQ(numbersOf(arrays.named("n")), std::vector{ranks.own() == 0 ? 7 : 0.5});
    EXPECT_EQ(arrays.named("name").data<Text>()[0], ranks.own() == 0 ? "a" : "");
  });
}

/// Under the sanitizers this shows that no broken structure is read beyond its end.
TEST(Meaning, ABrokenMeshIsRefusedOrReadButNeverCrashes) {
  Context quiet;
  quiet.warn = [](const std::string&) {};
  Random random(3);
  int refusals = 0;
  for (int trial = 0; trial < 600; ++trial) {
    Data mesh = meshFrom(knownCells[below(count(knownCells), random)]);
    mesh.pointArrays = {{"rho", std::vector(mesh.points.rows, 1.0)}};
    mesh.cellArrays = {{"vtkGhostType", std::vector<std::uint8_t>{0}}};
    mesh.pointArrays[0].role = Array::Role::Scalars;
    const std::array parts{&mesh.points, &mesh.cellTypes, &mesh.offsets, &mesh.connectivity,
                           mesh.pointArrays.data()};
    Array& broken = *parts[below(5, random)];
    std::vector<double> numbers = numbersOf(broken);
    const std::array wrong{-1.0, 0.0, 5.0, 12.0, 42.0, 1e30, std::nan("")};
    numbers[below(count(numbers), random)] = wrong[below(7, random)];
    numbers.resize(trial % 3 == 0 ? below(count(numbers), random) : numbers.size());
    const Array::Role role = broken.role;
    broken = {broken.name, numbers, broken.width};
    broken.role = role;
    DiagramOptions options;
    options.NumberOfSeeds = 3;
    options.PointsAreDensity = trial % 5 == 0;
    LabelOptions labels;
    labels.Seeds = mesh;
    try {
      trial % 2 == 0 ? void(powerDiagram(mesh, options, quiet))
                     : void(powerCellLabels(mesh, labels, quiet));
    } catch (const Error&) {
      ++refusals;
    }
  }
  EXPECT_GT(refusals, 200);
  EXPECT_LT(refusals, 550);
}

} // namespace
} // namespace powercells::testing
