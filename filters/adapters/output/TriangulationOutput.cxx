#include "adapters/output/TriangulationOutput.h"

#include "adapters/output/CellArrays.h"
#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/pipeline/OneTypeCells.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>

namespace powercells {

template <int D>
void writeTriangulation(const Problem<D>& problem, const Tessellation<D>& diagram,
                        vtkUnstructuredGrid* grid, const Execution& execution) {
  const Dual<D> dual = problem.medium->dualOf(diagram, execution);
  const DualMesh<D>& mesh = dual.mesh;
  const Tessellation<D>& cells = dual.cells ? *dual.cells : diagram;

  std::vector<int> generatorOfPoint;
  const auto positions = newArray<vtkDoubleArray>(count(mesh.points), 3);
  for (const auto& [generator, position] : mesh.points) {
    positions->SetTypedTuple(count(generatorOfPoint),
                             problem.frame.template toWorld<D>(position).data());
    generatorOfPoint.push_back(generator);
  }
  vtkNew<vtkPoints> points;
  points->SetData(positions);
  grid->SetPoints(points);
  writeCellArrays(problem, cells, generatorOfPoint, grid->GetPointData(), execution);

  const int rows = count(mesh.simplices);
  const auto connectivity = newArray<vtkIdTypeArray>(vtkIdType{D + 1} * rows);
  vtkIdType* seedIds = addArray<vtkIdTypeArray>(grid->GetCellData(), "SeedIds", rows, D + 1);
  vtkIdType* corners = connectivity->GetPointer(0);
  execution.forEach(rows, 1 << 14, [&](std::ptrdiff_t row) {
    vtkIdType* own = corners + (D + 1) * row;
    std::copy_n(mesh.simplices[row].begin(), D + 1, own);
    if (D == 3 && problem.frame.isMirrored()) {
      std::swap(own[0], own[1]);
    }
    std::transform(own, own + D + 1, seedIds + (D + 1) * row,
                   [&](vtkIdType point) { return cells.state.seedIds[generatorOfPoint[point]]; });
  });
  setCells(grid, D == 2 ? VTK_TRIANGLE : VTK_TETRA, cellsOfSize(D + 1, connectivity, execution));
}

template void writeTriangulation(const Problem<2>&, const Tessellation<2>&, vtkUnstructuredGrid*,
                                 const Execution&);
template void writeTriangulation(const Problem<3>&, const Tessellation<3>&, vtkUnstructuredGrid*,
                                 const Execution&);

} // namespace powercells
