// The filters that solve nothing.
#include "data/BoundingBoxes.h"
#include "data/SeedBox.h"
#include "diagram/Lattice.h"
#include "jobs/Solving.h"
#include "results/GeoJson.h"
#include "results/meshes/FiniteVolumes.h"
#include "support/File.h"

namespace powercells {
namespace {

/// The axes of space that a lattice's own axes lie along.
std::vector<int> axesOf(Lattice lattice, const Box<3>& box) {
  const std::vector<int> flat = flatAxesOf(box);
  if (dimensionOf(lattice) == 2) {
    const int across = flat.empty() ? 2 : flat[0];
    return {across == 0 ? 1 : 0, across == 2 ? 1 : 2};
  }
  if (!flat.empty()) {
    throw InputError("`Bounds` is flat, but the lattice is 3D. Give a solid box, or choose "
                     "Triangular or Square.");
  }
  return {0, 1, 2};
}

} // namespace

Diagram run(const Input& input, const PowerDiagramOptions& options, const Call& call) {
  Request request(input, options, call.context);
  request.mayDivideSeeds = true;
  return solved(request, call, [](auto& problem, const FilterRun& run) {
    run.execution.report(0.1, "Building the diagram");
    State state(std::move(problem.seeds.generators));
    state.takeIds(std::move(problem.seeds.ids), run.execution.owners());
    writeDiagram(problem, std::move(state), run);
  });
}

Data run(const LatticeOptions& options, const Call& call) {
  const auto lattice = static_cast<Lattice>(options.Lattice);
  const Box<3> box = boxOf(options.Bounds.data());
  const std::vector<int> axes = axesOf(lattice, box);
  const std::vector<Point> basis = unitCellOf(lattice);
  const Int3& repeats = options.Repeats;
  double seedCount = count(basis);
  double volume = 1;
  SeedBox filled;
  filled.bounds = Box<3>(box.min());
  for (const int axis : axes) {
    checkRange("`Repeats`", repeats[axis], 1, largestSeedCount);
    seedCount *= repeats[axis];
    volume *= box.sizes()[axis];
    filled.bounds.max()[axis] = box.max()[axis];
  }
  if (seedCount > largestSeedCount) {
    throw InputError("The lattice would have ", seedCount, " seeds, and the limit is ",
                     largestSeedCount, ". Lower `Repeats`.");
  }
  const auto rows = static_cast<int>(seedCount);
  const double spacing = std::pow(volume / rows, 1.0 / count(axes));
  const double positionNoise = options.PositionNoise * spacing;
  const double weightNoise = options.WeightNoise * spacing * spacing;
  const Random random(options.RandomSeed);
  Data seeds;
  std::vector<Point> points(rows);
  double* weights = addArray<double>(seeds.pointArrays, "Weight", rows);
  call.execution.forEach(rows, 1 << 14, [&](int row) {
    Random own = random.fork(row);
    points[row] = box.min();
    for (int k = 0, cell = row / count(basis); k < count(axes); cell /= repeats[axes[k++]]) {
      const int axis = axes[k];
      const double along = (cell % repeats[axis] + basis[row % count(basis)][k]) / repeats[axis];
      points[row][axis] += along * box.sizes()[axis] + positionNoise * own.normal();
    }
    weights[row] = 0 + weightNoise * own.normal();
  });
  setVertices(seeds, arrayOf(std::move(points)));
  filled.writeTo(seeds.fields);
  writeSeedBounds(boundsOfPoints(seeds), seeds.fields);
  return seeds;
}

Data run(const Input& input, const FiniteVolumeOptions& /*options*/, const Call& call) {
  const Source source(input, "The cells");
  const std::vector<const Data*> blocks = dataSetsOf(source);
  if (blocks.size() != 1 || call.execution.ranks().size() > 1) {
    throw InputError("Finite volumes are made of one block of cells. Give the whole of a result.");
  }
  const Arrays& fields = blocks[0]->fields;
  const auto dimension = numbersOfField(fields, "Dimension", 1);
  if (fields.has("HasTensors") || (fields.has("Reach") && dimension && (*dimension)[0] == 3)) {
    throw InputError("Cells with tensors or within balls have curved faces, and make no finite "
                     "volumes. Give flat cells.");
  }
  return finiteVolumesOf(*blocks[0], call.execution);
}

void run(const Input& input, const WriterOptions& options, const Call& call) {
  const Source source(input, "The data");
  const Ranks& ranks = call.execution.ranks();
  std::vector<Cloud> parts;
  for (const Data* block : dataSetsOf(source)) {
    parts.push_back(std::make_shared<Data>(*block));
  }
  Names lost;
  const Cloud all = gathered(parts, ranks, lost);
  if (pointCountOf(*all) == 0) {
    throw InputError("There is nothing to save in \"", options.FileName,
                     "\". Press Apply, or correct the filter that gives the data.");
  }
  const auto system = CoordinateSystem::of(source, {}, ranks);
  if (ranks.own() > 0) {
    return;
  }
  if (const auto cause =
          writeFile(options.FileName, geoJsonOf(*all, system, call.context, call.execution))) {
    throw InputError("The file \"", options.FileName, "\" cannot be written: ", *cause,
                     ". Choose another folder or name.");
  }
}

} // namespace powercells
