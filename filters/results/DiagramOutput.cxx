#include "results/DiagramOutput.h"

#include "data/Arrays.h"
#include "data/BoundingBoxes.h"
#include "data/SeedBox.h"
#include "results/CellArrays.h"
#include "results/CellGeometry.h"
#include "results/CollapsedOutput.h"
#include "results/FaceOutput.h"
#include "results/IdleSeeds.h"
#include "results/PieceOutput.h"
#include "results/SmallFaces.h"
#include "results/SurfaceOutput.h"
#include "results/VoronoiIndex.h"
#include "solver/energy/Assessment.h"
#include "support/Error.h"

namespace powercells {
namespace {

/// What it takes to rebuild the diagram from its generators.
template <int D>
void writeDomain(const OutputMedium<D>& medium, const Frame& frame, Arrays& fields) {
  const Domain<D>& domain = medium.domain();
  const Box<D> bounds = medium.boundsOfShape().value_or(domain.tile().upright());
  const std::vector<Wall<D>> shown =
      medium.boundsOfShape() ? std::vector<Wall<D>>() : domain.walls();
  addValue<int>(fields, "Dimension", medium.dimension());
  if (const Metric metric = medium.metric(); !metric.isSquared() || medium.contents().hasFriction) {
    addValue<double>(fields, "DistanceExponent", metric.exponent());
    addValue<int>(fields, "Geographic", metric.isOnGlobe() ? 1 : 0);
    if (medium.contents().hasFriction) {
      addValue<int>(fields, "HasFriction", 1);
    }
    if (metric.hasReach()) {
      addValue<double>(fields, "Reach", metric.reach());
    }
  }
  if (medium.hasTensors()) {
    addValue<int>(fields, "HasTensors", 1);
  }
  if (frame.isStretched()) {
    Point::Map(addArray<double>(fields, "AspectRatio", 3)) = frame.units();
  }
  int* periodic = addArray<int>(fields, "Periodic", 3);
  for (int axis = 0; axis < 3; ++axis) {
    periodic[frame.column(axis)] = axis < D && domain.periodic()[axis];
  }
  SeedBox box{frame.axes(),
              Box<3>(frame.toAligned<D>(bounds.min()), frame.toAligned<D>(bounds.max()))};
  for (int edge = 1; edge < D; ++edge) {
    for (int axis = 0; axis < edge; ++axis) {
      box.tilt[frame.column(axis) + frame.column(edge) - 1] =
          domain.tile().edges()(axis, edge) * frame.unitOf(axis);
    }
  }
  box.writeTo(fields);

  double* walls = addArray<double>(fields, "DomainWalls", count(shown), 4);
  for (const Wall<D>& wall : shown) {
    Point normal = Point::Zero();
    for (int axis = 0; axis < D; ++axis) {
      normal[frame.column(axis)] = wall.normal[axis] / frame.unitOf(axis);
    }
    Eigen::Vector4d::Map(walls) << frame.axes() * normal, wall.offset + normal.dot(frame.offset());
    Eigen::Vector4d::Map(walls) /= normal.norm();
    walls += 4;
  }
}

template <int D>
void writeTotals(const Problem<D>& problem, const State<D>& state, Arrays& fields,
                 const Execution& execution) {
  const Assessment now = assess(state, problem.cost, execution);
  const SeedId born = std::max<SeedId>(0, state.idCount - problem.seeds.count);
  addValue<double>(fields, "TotalEnergy", now.shownEnergy());
  addValue<double>(fields, "TotalMass", now.mass);
  if (problem.medium->metric().hasReach() || problem.medium->contents().hasFriction) {
    addValue<double>(fields, "UnservedMass", state.moments.unservedMass);
  }
  addValue<double>(fields, "Lambda", problem.cost.lambda());
  addCounts(fields, "NumberOfBornSeeds", {born});
  const auto fixedCells = state.moments.cells.begin();
  const auto idle = std::count_if(fixedCells, fixedCells + state.fixedCount,
                                  [](const CellMoments<D>& cell) { return cell.volume == 0; });
  addCounts(fields, "NumberOfRemovedSeeds", {problem.seeds.count + born - now.cellCount - idle});
}

/// The regular triangulation of the generators that have cells, with the cells' arrays on its
/// points.
template <int D>
void writeTriangulation(const Problem<D>& problem, const Tessellation<D>& diagram, Data& grid,
                        const Execution& execution) {
  const Dual<D> dual = problem.medium->dualOf(diagram, execution);
  const DualMesh<D>& mesh = dual.mesh;
  const Tessellation<D>& cells = dual.cells ? *dual.cells : diagram;
  std::vector<int> generatorOfPoint;
  for (const auto& [generator, position] : mesh.points) {
    generatorOfPoint.push_back(generator);
  }
  writePoints<D>(
      count(mesh.points), [&](int k) { return mesh.points[k].position; }, problem.frame, grid,
      execution);
  writeCellArrays(problem, cells, generatorOfPoint, grid.pointArrays, execution);
  const int rows = count(mesh.simplices);
  Id* corners = allocate<Id>(grid.connectivity, Id{D + 1} * rows);
  Id* seedIds = addArray<Id>(grid.cellArrays, "SeedIds", rows, D + 1);
  execution.forEach(rows, 1 << 14, [&](std::ptrdiff_t row) {
    Id* own = corners + (D + 1) * row;
    std::copy_n(mesh.simplices[row].begin(), D + 1, own);
    if (D == 3 && problem.frame.isMirrored()) {
      std::swap(own[0], own[1]);
    }
    std::transform(own, own + D + 1, seedIds + (D + 1) * row,
                   [&](Id point) { return cells.state.seedIds[generatorOfPoint[point]]; });
  });
  setCells(grid, D == 2 ? CellType::Triangle : CellType::Tetrahedron, D + 1);
}

template <int D>
void writeMeans(const Problem<D>& problem, const State<D>& state, const FilterRun& run) {
  if (!problem.means) {
    return;
  }
  for (const auto& array : problem.means->arrays()) {
    const std::string name = array.name + "_Mean";
    run.outputs.addArrayBySeed(
        name, state.seedIds,
        problem.means->meansOf(array, *problem.medium, state, run.warnings, run.execution),
        array.holdsColours ? Type::UInt8 : Type::Float64);
    run.outputs.noteOptional(name);
  }
}

template <int D>
std::pair<Tessellation<D>, std::optional<SmallFaces<D>>>
tessellated(const Problem<D>& problem, State<D> state, const TessellationOptions& options,
            const FilterRun& run) {
  const OutputMedium<D>& medium = *problem.medium;
  const double leastArea = run.settings.MinimumFaceArea;
  Tessellation<D> diagram = medium.tessellate(
      std::move(state), {leastArea > 0 ? OutputType::Faces : options.type, options.keepsPlacements},
      run.execution);
  measureFacesInTheWorld(diagram, medium.domain(), problem.frame);
  if (leastArea == 0) {
    return {std::move(diagram), std::nullopt};
  }
  SmallFaces<D> small(diagram, leastArea, medium.domain().resolution());
  if (options.type == OutputType::Faces) {
    small.removeFrom(diagram, [](int generator) { return generator; });
  } else if (diagram.pieces || options.type == OutputType::Simplices) {
    diagram = medium.tessellate(std::move(diagram.state), options, run.execution);
  }
  small.discount(diagram);
  return {std::move(diagram), std::move(small)};
}

/// A bit for each side of a box that a point lies on.
template <int D>
void markWalls(const Problem<D>& problem, Data& grid, const Execution& execution) {
  const Domain<D>& domain = problem.medium->domain();
  const auto size = static_cast<int>(grid.points.rows);
  int* marks = addArray<int>(grid.pointArrays, "Walls", size);
  execution.forEach(size, 1 << 14, [&](int k) {
    const Vector<D> point = problem.frame.toLocal(pointOf(grid, k)).template head<D>();
    marks[k] = 0;
    for (int side = 0; side < 2 * D; ++side) {
      const auto& [normal, offset] = domain.walls()[side];
      marks[k] |= offset - normal.dot(point) <= domain.resolution() / 2 ? 1 << side : 0;
    }
  });
}

template <int D>
void writeWrapped(const Problem<D>& problem, const Tessellation<D>& diagram,
                  const std::optional<SmallFaces<D>>& small, const FilterRun& run) {
  Data& grid = run.outputs.cells;
  Tessellation<D> pieces = problem.medium->piecesInTheBox(diagram, run.outputType, run.execution);
  measureFacesInTheWorld(pieces, problem.medium->domain(), problem.frame);
  const Tessellation<D>& whole = pieces.wholeCells ? *pieces.wholeCells : diagram;
  const auto generatorOf = [&](int k) {
    return whole.placements[pieces.state.seedIds[k]].generator;
  };
  if (pieces.pieces) {
    if (small && run.outputType == OutputType::Faces) {
      small->removeFrom(pieces, generatorOf);
    }
    writePieces(problem, whole, pieces, run.outputType, grid, run.execution);
  } else if (run.outputType == OutputType::Faces) {
    std::vector<SeedId> seedIds(pieces.state.size());
    for (int k = 0; k < count(seedIds); ++k) {
      seedIds[k] = whole.state.seedIds[generatorOf(k)];
    }
    if (small) {
      small->removeFrom(pieces, generatorOf);
    }
    writeFaces(pieces, seedIds, problem.frame, grid, run.execution);
  } else {
    std::vector<int> generators(pieces.own.size());
    std::transform(pieces.own.begin(), pieces.own.end(), generators.begin(), generatorOf);
    const auto pieceAt = [&](int row) {
      return std::pair(pieces.state.cell(pieces.own[row]),
                       pieces.state.generators[pieces.own[row]].position);
    };
    writeCellGeometry(std::move(pieces.mesh), pieces.own, problem.frame, grid, run.execution);
    writePieceArrays<D>(problem, whole, generators, pieceAt, grid.cellArrays, run.execution);
  }
}

bool wrapsCells(bool isPeriodic, OutputType type, const FilterRun& run) {
  return isPeriodic && type != OutputType::Triangulation && type != OutputType::None &&
         (run.settings.WrapPeriodicCells || type == OutputType::Simplices);
}

/// Otherwise the faces to count are known only once the cells are written.
template <int D>
bool countsOnTheMesh(const OutputMedium<D>& medium, const DiagramOptions& settings) {
  return settings.CountFaceEdges && settings.MinimumEdgeLength == 0 && medium.domain().isTile() &&
         !medium.boundsOfShape();
}

template <int D>
void writeExposedAreas(const Tessellation<D>& diagram, Outputs& outputs) {
  const std::vector<double>& areas = diagram.exposedAreas;
  outputs.addArrayBySeed("ExposedArea", diagram.state.seedIds,
                         Eigen::MatrixXd::Map(areas.data(), 1, count(areas)));
  outputs.noteOptional("ExposedArea");
}

template <int D>
State<D> writeExactDiagram(const Problem<D>& problem, State<D> state, const FilterRun& run) {
  const OutputType type = run.outputType;
  const Execution& execution = run.execution;
  const OutputMedium<D>& medium = *problem.medium;
  Data& grid = run.outputs.cells;
  Data& generators = run.outputs.generators;
  const bool isPeriodic = medium.domain().isPeriodic();
  const bool wraps = wrapsCells(isPeriodic && !medium.hasTensors(), type, run);
  const bool isSurface =
      medium.dimension() < D || (run.settings.DomainMode == DomainModes::Surface && !isPeriodic);
  const bool remeshes = isSurface && type == OutputType::Triangulation;
  const bool counts = countsOnTheMesh(medium, run.settings);
  const OutputType basis = wraps || (counts && type == OutputType::None) ? OutputType::Cells
                           : remeshes                                    ? OutputType::Simplices
                                                                         : type;

  const Generators<D> fixed(state.generators.begin(), state.generators.begin() + state.fixedCount);
  auto [whole, small] = tessellated(problem, std::move(state), {basis, wraps}, run);
  if (remeshes) {
    remesh(whole, run);
  }
  const std::optional<Tessellation<D>> withIdle = withIdleSeeds(whole, fixed, execution.ranks());
  const Tessellation<D>& all = withIdle ? *withIdle : whole;
  warnOfIdleSeeds(all.state, medium, run.warnings);
  writeCellArrays(problem, all, all.own, generators.pointArrays, execution);
  setVertices(generators, generators.pointArrays.named("Generator"));
  const std::vector<double> indices =
      counts ? voronoiIndicesOf(problem, whole, run) : std::vector<double>();
  if (wraps) {
    writeWrapped(problem, whole, small, run);
  } else if (whole.pieces) {
    writePieces(problem, whole, whole, type, grid, execution);
    if (const int flaws = whole.pieces->flawCount; flaws > 0) {
      run.warnings.push_back(
          text(flaws, " cells have features near the rounding of their coordinates, so some of "
                      "their simplices are flat or turned over. Their volumes still add up. Try "
                      "another `RandomSeed`, or remove the shape's slivers."));
    }
  } else if (type == OutputType::Faces) {
    writeFaces(whole, whole.state.seedIds, problem.frame, grid, execution);
  } else if (type == OutputType::Triangulation) {
    writeTriangulation(problem, whole, grid, execution);
  } else if (type == OutputType::None) {
    Array none;
    allocate<double>(none, 0, 3);
    setVertices(grid, none);
  } else {
    writeCellGeometry(std::move(whole.mesh), whole.own, problem.frame, grid, execution);
    if (withIdle) {
      writeCellArrays(problem, whole, whole.own, grid.cellArrays, execution);
    } else {
      grid.cellArrays = generators.pointArrays;
    }
  }

  Arrays& fields = grid.fields;
  writeTotals(problem, all.state, fields, execution);
  writeDomain(medium, problem.frame, fields);
  writeSeedBounds(boundsOfAll(boundsOfPoints(generators), execution.ranks()), fields);
  problem.coordinateSystem.writeTo(fields);
  if (!fixed.empty()) {
    run.outputs.noteOptional("Fixed");
  }
  if (problem.candidates) {
    run.outputs.noteOptional("CandidateId");
  }
  if (medium.hasTensors()) {
    run.outputs.noteOptional("Tensor");
  }
  if (problem.limits) {
    run.outputs.noteOptional("Price");
  }
  writeMeans(problem, whole.state, run);
  if (counts) {
    addVoronoiIndex(whole.state.seedIds, indices, run.outputs);
  }
  if (medium.metric().reach() == 0) {
    writeExposedAreas(whole, run.outputs);
  }
  return std::move(whole.state);
}

} // namespace

template <int D>
State<D> writeDiagram(const Problem<D>& problem, State<D> state, const FilterRun& run) {
  const OutputType type = run.outputType;
  const Domain<D>& domain = problem.medium->domain();
  const bool collapses = run.settings.MinimumEdgeLength > 0 && type != OutputType::Triangulation;
  std::optional<Outputs> closed;
  if (Warnings again; collapses && type != OutputType::Cells && type != OutputType::Simplices) {
    writeExactDiagram(problem, state,
                      {OutputType::Cells, run.settings, closed.emplace(), again, run.execution});
  }
  std::optional<Outputs> counted;
  if (Warnings again;
      run.settings.CountFaceEdges && !countsOnTheMesh(*problem.medium, run.settings)) {
    DiagramOptions whole = run.settings;
    whole.CountFaceEdges = whole.WrapPeriodicCells = false;
    writeDiagram(problem, state,
                 {OutputType::Cells, whole, counted.emplace(), again, run.execution});
  }
  State<D> shown = writeExactDiagram(problem, std::move(state), run);
  if (counted) {
    addVoronoiIndex(counted->cells, run);
  }
  if (collapses) {
    collapseShortEdges(closed ? closed->cells : run.outputs.cells,
                       wrapsCells(domain.isPeriodic(), closed ? OutputType::Cells : type, run),
                       run);
  }
  if (domain.isTile() && !problem.medium->boundsOfShape() && type == OutputType::Simplices) {
    markWalls(problem, run.outputs.cells, run.execution);
  }
  return shown;
}

POWERCELLS_INSTANTIATE(writeDiagram);

} // namespace powercells
