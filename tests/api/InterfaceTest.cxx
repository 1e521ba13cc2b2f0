#include "api/Library.h"

#include <cmath>
#include <filesystem>
#include <fstream>

namespace powercells::testing {
namespace {

DiagramOptions inTheUnitCube() {
  DiagramOptions options;
  options.DomainMode = DomainModes::Bounds;
  return options;
}

TEST(Library, GivesTheKnownEnergyOfBcc) {
  CentroidalOptions options;
  options.Periodic = {1, 1, 1};
  options.CostFunction = CostFunctions::None;
  const Diagram diagram = centroidalPowerDiagram(latticeSeeds(), options);
  EXPECT_EQ(diagram.generators.points.rows, 128);
  EXPECT_NEAR(fieldOf(diagram, "TotalEnergy"), 19.0 / 64 / std::cbrt(2 * 128.0 * 128), 1e-14);
  EXPECT_EQ(numbersOf(diagram.cells.cellArrays.named("NumberOfNeighbors")), std::vector(128, 14.0));
}

TEST(Library, TakesItsOwnResultInEitherFormOfFaces) {
  for (const bool isApart : {false, true}) {
    Context context;
    context.listsFacesApart = isApart;
    const Diagram halves =
        powerDiagram(cloudAt({0.25, 0.5, 0.5, 0.75, 0.5, 0.5}, 3), inTheUnitCube(), context);
    DiagramOptions options;
    options.Seeds = halves.cells;
    // Each cell's mass, 1/2, is now its density.
    const Diagram again = powerDiagram(halves.cells, options);
    EXPECT_NEAR(again.cells.cellArrays.named("Mass")[1], 0.25, 1e-15);
    VoxelOptions voxels;
    voxels.Dimensions = {4, 1, 1};
    EXPECT_EQ(numbersOf(powerCellVoxels(halves.cells, voxels).cellArrays.named("SeedId")),
              (std::vector<double>{0, 0, 1, 1}));
  }
}

TEST(Library, LabelsEachBlockAndCopiesText) {
  Input input = Data::image({"v", std::vector<float>(4)}, {4, 1, 0});
  input.blocks.push_back(
      std::make_shared<Data>(meshOf(CellType::Triangle, 3, {3, 0, 0, 4, 0, 0, 4, 1, 0})));
  LabelOptions options;
  options.CopyCellArrays = true;
  options.Seeds = Data::table(
      {{"x", Names{"0,5", "2"}}, {"y", std::vector{0, 0}}, {"town", Names{"Pau", "Dax"}}});
  const std::vector<Arrays> labels = powerCellLabels(input, options);
  EXPECT_EQ(numbersOf(labels.at(0).named("SeedId")), (std::vector<double>{0, 1, 1, 1}));
  EXPECT_EQ(labels.at(1).named("town").data<Text>()[0], "Dax");
}

TEST(Library, SpellsSettingsAsTheCallerDoesAndLeavesTheUsersTextAlone) {
  Context context;
  context.spell = [](const std::string& name) { return '<' + name + '>'; };
  Names warnings;
  context.warn = [&](const std::string& warning) { warnings.push_back(warning); };
  DiagramOptions options = inTheUnitCube();
  options.Exponent = 0.25;
  powerDiagram(cloudAt({0, 0}), options, context);
  EXPECT_EQ(
      warnings,
      Names{"<Exponent> is 0.25, but is ignored. To use it, set <CostFunction> to Power Law."});
  options.WeightArray = "`r`";
  expectRefused("\"`r`\" with one number for each seed. Set <WeightArray>", [&] {
    powerDiagram(cloudAt({0, 0}), options, context);
  });
  options.DistanceExponent = 9;
  expectRefused("DistanceExponent is 9. Give a number from 1 to 8.",
                [&] { powerDiagram({}, options); });
}

TEST(Library, StopsWhenAskedAndRemembersItsLastSolution) {
  const Data square = Data::image({"", std::vector{1}}, {1, 1, 0});
  Context context;
  int iterations = 0;
  context.showProgress = [&](double, const std::string& stage) { iterations += stage[0] == 'I'; };
  centroidalPowerDiagram(square, {}, context);
  const int first = iterations;
  CentroidalOptions options;
  options.OutputType = OutputTypes::Faces;
  EXPECT_TRUE(centroidalPowerDiagram(square, options, context).cells.cellArrays.has("SeedIds"));
  EXPECT_GT(first, 10);
  EXPECT_EQ(iterations, first);
  context.wantsAbort = [] { return true; };
  options.RandomSeed = 1;
  EXPECT_THROW(centroidalPowerDiagram(square, options, context), Cancelled);
}

TEST(Library, ReadsATableAndSavesAMap) {
  const std::string path = ::testing::TempDir() + "powercells-towns";
  std::ofstream(path, std::ios::binary) << "name;x;y;size\r\nN\xeemes \"2\";0,25;0,5;7\r\n";
  DiagramOptions options = inTheUnitCube();
  options.Bounds[5] = 0;
  saveGeoJson(powerDiagram(Input(TextFile{path}), options).cells, {path});
  std::string saved;
  std::getline(std::ifstream(path), saved, '\0');
  std::filesystem::remove(path);
  EXPECT_NE(saved.find(R"("Volume":1.0,)"), std::string::npos) << saved;
  EXPECT_NE(saved.find(R"("name":"Nîmes \"2\"","x":0.25,"y":0.5,"size":7})"), std::string::npos)
      << saved;
  expectRefused("cannot be read", [&] { powerDiagram(Input(TextFile{path}), options); });
}

powercells_array arrayInC(const char* name, int type, const void* values, int rows, int width) {
  return {name, type, values, rows, width, 0, 0, nullptr, nullptr, 0};
}

TEST(CInterface, TurnsEveryMistakeIntoAStatus) {
  EXPECT_EQ(powercells_new("Voronoi", 0), nullptr);
  powercells_job* job = powercells_new("CentroidalPowerDiagram", POWERCELLS_AS_KEYWORDS);
  const auto expectError = [&](int status, const std::string& start) {
    EXPECT_EQ(status, POWERCELLS_ERROR);
    EXPECT_EQ(std::string(powercells_error(job)).substr(0, start.size()), start);
  };
  const std::array numbers{2.5, 3.0};
  const std::array texts{"Lloid", "Lloyd"};
  expectError(powercells_set_numbers(job, "Seed", numbers.data(), 1), "The filter has no setting");
  expectError(powercells_set_numbers(job, "NumberOfSeeds", numbers.data(), 1),
              "number_of_seeds is 2.5");
  expectError(powercells_set_numbers(job, "Bounds", numbers.data(), 2), "bounds takes 6 numbers");
  expectError(powercells_set_texts(job, "Method", texts.data(), 1),
              "method is \"Lloid\". Choose Lloyd, Accelerated or Newton.");
  expectError(powercells_add_block(job, "Candidate", POWERCELLS_MESH), "The filter has no input");
  const powercells_array extent = arrayInC("extent", POWERCELLS_INT32, nullptr, 0, 1);
  expectError(powercells_add_array(job, POWERCELLS_STRUCTURE, &extent), "An array needs a block");
  powercells_result* result = nullptr;
  expectError(powercells_run(job, nullptr, &result), "The input is empty");
  EXPECT_EQ(powercells_set_texts(job, "Method", &texts[1], 1), POWERCELLS_OK);
  EXPECT_NE(std::string(powercells_describe(job)).find(R"("Method":{"integers":[0.0])"),
            std::string::npos);
  powercells_array array;
  EXPECT_EQ(powercells_get_array(result, 0, POWERCELLS_FIELDS, 0, &array), 0);
  powercells_delete(job);
}

TEST(CInterface, GivesBackTextThatOutlastsTheJobAndCanBeCancelled) {
  powercells_job* job = powercells_new("PowerDiagram", POWERCELLS_AS_DECLARED);
  const std::array corners{0.0, 0.0, 1.0, 1.0};
  const std::array names{"a", "b"};
  powercells_result* result = nullptr;
  const auto run = [&](int (*wantsAbort)(void*)) {
    const powercells_array points = arrayInC("points", POWERCELLS_FLOAT64, corners.data(), 2, 2);
    const powercells_array texts = arrayInC("name", POWERCELLS_TEXT, names.data(), 2, 1);
    const powercells_array numbers = arrayInC("size", POWERCELLS_FLOAT64, corners.data(), 2, 2);
    powercells_add_block(job, "Input", POWERCELLS_MESH);
    powercells_add_array(job, POWERCELLS_STRUCTURE, &points);
    powercells_add_array(job, POWERCELLS_POINT_ARRAYS, &numbers);
    powercells_add_array(job, POWERCELLS_POINT_ARRAYS, &texts);
    powercells_context context{};
    context.wants_abort = wantsAbort;
    return powercells_run(job, &context, &result);
  };
  EXPECT_EQ(run([](void*) { return 1; }), POWERCELLS_CANCELLED);
  ASSERT_EQ(run(nullptr), POWERCELLS_OK);
  powercells_delete(job);
  powercells_array last{};
  for (int k = 0; powercells_get_array(result, 0, POWERCELLS_CELL_ARRAYS, k, &last) != 0; ++k) {
    EXPECT_NE(last.values, corners.data());
  }
  EXPECT_STREQ(static_cast<const char* const*>(last.values)[1], "b");
  powercells_delete_result(result);
}

} // namespace
} // namespace powercells::testing
