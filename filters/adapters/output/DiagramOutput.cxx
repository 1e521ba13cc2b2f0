#include "adapters/output/DiagramOutput.h"

#include "adapters/output/CellArrays.h"
#include "adapters/output/CellGeometry.h"
#include "adapters/output/FaceOutput.h"
#include "adapters/output/TriangulationOutput.h"
#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/pipeline/BoundingBoxes.h"
#include "adapters/pipeline/OneTypeCells.h"
#include "adapters/pipeline/SeedBox.h"
#include "solver/energy/Assessment.h"

#include <vtkCellData.h>
#include <vtkPointData.h>

namespace powercells {
namespace {

/// What it takes to rebuild the diagram from its generators.
template <int D>
void writeDomain(const Domain<D>& domain, const Frame& frame, vtkFieldData* fields) {
  addValue<vtkIntArray>(fields, "Dimension", D);
  int* periodic = addArray<vtkIntArray>(fields, "Periodic", 3);
  for (int axis = 0; axis < 3; ++axis) {
    periodic[frame.column(axis)] = axis < D && domain.periodic()[axis];
  }
  SeedBox{frame.axes(), Box<3>(frame.toAligned<D>(domain.bounds().min()),
                               frame.toAligned<D>(domain.bounds().max()))}
      .writeTo(fields);

  double* walls = addArray<vtkDoubleArray>(fields, "DomainWalls", count(domain.walls()), 4);
  for (const Wall<D>& wall : domain.walls()) {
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
  const int born = std::max(0, state.idCount - problem.seeds.count);
  addValue<vtkDoubleArray>(fields, "TotalEnergy", now.energy);
  addValue<vtkDoubleArray>(fields, "TotalMass", now.mass);
  addValue<vtkDoubleArray>(fields, "Lambda", problem.cost.lambda());
  addValue<vtkIntArray>(fields, "NumberOfBornSeeds", born);
  addValue<vtkIntArray>(fields, "NumberOfRemovedSeeds", problem.seeds.count + born - now.cellCount);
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

} // namespace

template <int D>
State<D> writeDiagram(const Problem<D>& problem, State<D> state, const FilterRun& run,
                      OutputType type) {
  const Execution& execution = run.execution;
  const Medium<D>& medium = *problem.medium;
  vtkUnstructuredGrid* grid = run.outputs.cells;
  vtkPolyData* generators = run.outputs.generators;
  const bool wraps =
      run.wrapsCells && medium.domain().isPeriodic() && type != OutputType::Triangulation;
  const bool showsFaces = type == OutputType::Faces;

  Tessellation<D> whole =
      medium.tessellate(std::move(state), {showsFaces && !wraps, wraps}, execution);
  writeGenerators(problem, whole, generators, execution);
  if (wraps) {
    const Tessellation<D> pieces = medium.piecesInTheBox(whole, showsFaces, execution);
    if (showsFaces) {
      std::vector<int> seedIds = pieces.state.seedIds;
      for (int& id : seedIds) {
        id = whole.state.seedIds[whole.placements[id].generator];
      }
      writeFaces(pieces, seedIds, problem.frame, grid, execution);
    } else {
      writeCellGeometry(pieces.mesh, pieces.own, problem.frame, grid, execution);
      writePieceArrays(problem, whole, pieces, grid->GetCellData(), execution);
    }
  } else if (showsFaces) {
    writeFaces(whole, whole.state.seedIds, problem.frame, grid, execution);
  } else if (type == OutputType::Triangulation) {
    writeTriangulation(problem, whole, grid, execution);
  } else {
    writeCellGeometry(whole.mesh, whole.own, problem.frame, grid, execution);
    grid->GetCellData()->ShallowCopy(generators->GetPointData());
  }

  // The pipeline hands on the input's field data, which describes something else.
  vtkFieldData* fields = grid->GetFieldData();
  fields->Initialize();
  writeTotals(problem, whole.state, fields, execution);
  writeDomain(medium.domain(), problem.frame, fields);
  if (medium.domain().isBox()) {
    Box<3> bounds;
    for (const Box<3>& share : execution.ranks().gather(std::vector{boundsOfPoints(generators)})) {
      bounds.extend(share);
    }
    writeSeedBounds(bounds, fields);
  }
  generators->GetFieldData()->ShallowCopy(fields);
  return std::move(whole.state);
}

template State<2> writeDiagram(const Problem<2>&, State<2>, const FilterRun&, OutputType);
template State<3> writeDiagram(const Problem<3>&, State<3>, const FilterRun&, OutputType);

} // namespace powercells
