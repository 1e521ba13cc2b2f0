#include "adapters/output/DiagramOutput.h"

#include "adapters/output/CellArrays.h"
#include "adapters/output/CellGeometry.h"
#include "adapters/output/FaceOutput.h"
#include "adapters/output/IdleSeeds.h"
#include "adapters/output/PieceOutput.h"
#include "adapters/output/SmallFaces.h"
#include "adapters/output/TriangulationOutput.h"
#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/pipeline/BoundingBoxes.h"
#include "adapters/pipeline/OneTypeCells.h"
#include "adapters/pipeline/SeedBox.h"
#include "solver/energy/Assessment.h"
#include "support/Error.h"

#include <vtkCellData.h>
#include <vtkPointData.h>

namespace powercells {
namespace {

/// What it takes to rebuild the diagram from its generators.
template <int D>
void writeDomain(const Medium<D>& medium, const Frame& frame, vtkFieldData* fields) {
  const Domain<D>& domain = medium.domain();
  const Box<D> bounds = medium.boundsOfShape().value_or(domain.tile().upright());
  const std::vector<Wall<D>> shown =
      medium.boundsOfShape() ? std::vector<Wall<D>>() : domain.walls();
  addValue<vtkIntArray>(fields, "Dimension", medium.dimension());
  if (const Metric metric = medium.metric(); !metric.isSquared()) {
    addValue<vtkDoubleArray>(fields, "DistanceExponent", metric.exponent());
    addValue<vtkIntArray>(fields, "Geographic", metric.isOnGlobe() ? 1 : 0);
  }
  int* periodic = addArray<vtkIntArray>(fields, "Periodic", 3);
  for (int axis = 0; axis < 3; ++axis) {
    periodic[frame.column(axis)] = axis < D && domain.periodic()[axis];
  }
  SeedBox box{frame.axes(),
              Box<3>(frame.toAligned<D>(bounds.min()), frame.toAligned<D>(bounds.max()))};
  for (int edge = 1; edge < D; ++edge) {
    for (int axis = 0; axis < edge; ++axis) {
      box.tilt[frame.column(axis) + frame.column(edge) - 1] = domain.tile().edges()(axis, edge);
    }
  }
  box.writeTo(fields);

  double* walls = addArray<vtkDoubleArray>(fields, "DomainWalls", count(shown), 4);
  for (const Wall<D>& wall : shown) {
    Point normal = Point::Zero();
    for (int axis = 0; axis < D; ++axis) {
      normal[frame.column(axis)] = wall.normal[axis];
    }
    Eigen::Vector4d::Map(walls) << frame.axes() * normal, wall.offset + normal.dot(frame.offset());
    Eigen::Vector4d::Map(walls) /= normal.norm();
    walls += 4;
  }
}

template <int D>
void writeTotals(const Problem<D>& problem, const State<D>& state, vtkFieldData* fields,
                 const Execution& execution) {
  const Assessment now = assess(state, problem.cost, execution);
  const SeedId born = std::max<SeedId>(0, state.idCount - problem.seeds.count);
  addValue<vtkDoubleArray>(fields, "TotalEnergy", now.energy);
  addValue<vtkDoubleArray>(fields, "TotalMass", now.mass);
  addValue<vtkDoubleArray>(fields, "Lambda", problem.cost.lambda());
  addCounts(fields, "NumberOfBornSeeds", {born});
  const auto fixedCells = state.moments.cells.begin();
  const auto idle = std::count_if(fixedCells, fixedCells + state.fixedCount,
                                  [](const CellMoments<D>& cell) { return cell.volume == 0; });
  addCounts(fields, "NumberOfRemovedSeeds", {problem.seeds.count + born - now.cellCount - idle});
}

template <int D>
void writeGenerators(const Problem<D>& problem, const Tessellation<D>& diagram,
                     vtkPolyData* generators, const Execution& execution) {
  writeCellArrays(problem, diagram, diagram.own, generators->GetPointData(), execution);
  vtkNew<vtkDoubleArray> positions;
  positions->ShallowCopy(generators->GetPointData()->GetArray("Generator"));
  positions->SetName(nullptr);
  setVertices(generators, positions, execution);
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
        array.holdsColours);
    run.outputs.noteOptional(name);
  }
}

template <int D>
std::pair<Tessellation<D>, std::optional<SmallFaces<D>>>
tessellated(const Medium<D>& medium, State<D> state, const TessellationOptions& options,
            const FilterRun& run) {
  if (run.leastFaceArea == 0) {
    return {medium.tessellate(std::move(state), options, run.execution), std::nullopt};
  }
  Tessellation<D> diagram = medium.tessellate(
      std::move(state), {OutputType::Faces, options.keepsPlacements}, run.execution);
  SmallFaces<D> small(diagram, run.leastFaceArea, medium.domain().resolution());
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
void markWalls(const Problem<D>& problem, vtkUnstructuredGrid* grid, const Execution& execution) {
  const Domain<D>& domain = problem.medium->domain();
  const auto size = static_cast<int>(grid->GetNumberOfPoints());
  int* marks = addArray<vtkIntArray>(grid->GetPointData(), "Walls", size);
  execution.forEach(size, 1 << 14, [&](int k) {
    Point world;
    grid->GetPoint(k, world.data());
    const Vector<D> point = problem.frame.toLocal(world).template head<D>();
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
  vtkUnstructuredGrid* grid = run.outputs.cells;
  Tessellation<D> pieces = problem.medium->piecesInTheBox(diagram, run.outputType, run.execution);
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
    writePieceArrays<D>(problem, whole, generators, pieceAt, grid->GetCellData(), run.execution);
  }
}

} // namespace

template <int D>
State<D> writeDiagram(const Problem<D>& problem, State<D> state, const FilterRun& run) {
  const OutputType type = run.outputType;
  const Execution& execution = run.execution;
  const Medium<D>& medium = *problem.medium;
  vtkUnstructuredGrid* grid = run.outputs.cells;
  vtkPolyData* generators = run.outputs.generators;
  const bool isBox = medium.domain().isTile() && !medium.boundsOfShape();
  const bool wraps = medium.domain().isPeriodic() && type != OutputType::Triangulation &&
                     (run.wrapsCells || type == OutputType::Simplices);

  const Generators<D> fixed(state.generators.begin(), state.generators.begin() + state.fixedCount);
  auto [whole, small] =
      tessellated(medium, std::move(state), {wraps ? OutputType::Cells : type, wraps}, run);
  const std::optional<Tessellation<D>> withIdle = withIdleSeeds(whole, fixed, execution.ranks());
  const Tessellation<D>& all = withIdle ? *withIdle : whole;
  warnOfIdleSeeds(all.state, run.warnings);
  writeGenerators(problem, all, generators, execution);
  if (wraps) {
    writeWrapped(problem, whole, small, run);
  } else if (whole.pieces) {
    writePieces(problem, whole, whole, type, grid, execution);
    if (const int flaws = whole.pieces->flawCount; flaws > 0) {
      run.warnings.push_back(text(
          flaws, " cells have features near the rounding of their coordinates, so some of "
                 "their simplices are flat or turned over. Their volumes still add up. Try another "
                 "Random Seed, or remove the shape's slivers."));
    }
  } else if (type == OutputType::Faces) {
    writeFaces(whole, whole.state.seedIds, problem.frame, grid, execution);
  } else if (type == OutputType::Triangulation) {
    writeTriangulation(problem, whole, grid, execution);
  } else {
    writeCellGeometry(std::move(whole.mesh), whole.own, problem.frame, grid, execution);
    if (withIdle) {
      writeCellArrays(problem, whole, whole.own, grid->GetCellData(), execution);
    } else {
      grid->GetCellData()->ShallowCopy(generators->GetPointData());
    }
  }
  if (isBox && type == OutputType::Simplices) {
    markWalls(problem, grid, execution);
  }

  // The pipeline hands on the input's field data, which describes something else.
  vtkFieldData* fields = grid->GetFieldData();
  fields->Initialize();
  writeTotals(problem, all.state, fields, execution);
  writeDomain(medium, problem.frame, fields);
  writeSeedBounds(boundsOfAll(boundsOfPoints(generators), execution.ranks()), fields);
  problem.coordinateSystem.writeTo(fields);
  generators->GetFieldData()->ShallowCopy(fields);
  if (!fixed.empty()) {
    run.outputs.noteOptional("Fixed");
  }
  if (problem.limits) {
    run.outputs.noteOptional("Price");
  }
  writeMeans(problem, whole.state, run);
  return std::move(whole.state);
}

template State<2> writeDiagram(const Problem<2>&, State<2>, const FilterRun&);
template State<3> writeDiagram(const Problem<3>&, State<3>, const FilterRun&);

} // namespace powercells
