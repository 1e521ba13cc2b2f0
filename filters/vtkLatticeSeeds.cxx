#include "vtkLatticeSeeds.h"

#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/pipeline/BoundingBoxes.h"
#include "adapters/pipeline/Guard.h"
#include "adapters/pipeline/OneTypeCells.h"
#include "adapters/pipeline/SeedBox.h"
#include "diagram/Lattice.h"
#include "support/Error.h"
#include "support/Random.h"

#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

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
    throw InputError("Bounds is flat, but the lattice is 3D. Give a solid box, or choose "
                     "Triangular or Square.");
  }
  return {0, 1, 2};
}

void writeLattice(vtkLatticeSeeds& source, vtkPolyData* output, const Execution& execution) {
  const auto lattice = static_cast<Lattice>(source.GetLattice());
  const Box<3> box = boxOf(source.GetBounds());
  const std::vector<int> axes = axesOf(lattice, box);
  const std::vector<Point> basis = unitCellOf(lattice);
  const int* repeats = source.GetRepeats();
  double seedCount = count(basis);
  double volume = 1;
  for (const int axis : axes) {
    checkRange("Repeats", repeats[axis], 1, largestSeedCount);
    seedCount *= repeats[axis];
    volume *= box.sizes()[axis];
  }
  if (seedCount > largestSeedCount) {
    throw InputError("The lattice would have ", seedCount, " seeds, and the limit is ",
                     largestSeedCount, ". Lower Repeats.");
  }

  const auto rows = static_cast<int>(seedCount);
  const double spacing = std::pow(volume / rows, 1.0 / count(axes));
  const double positionNoise = source.GetPositionNoise() * spacing;
  const double weightNoise = source.GetWeightNoise() * spacing * spacing;
  const Random random(source.GetRandomSeed());
  const auto positions = newArray<vtkDoubleArray>(rows, 3);
  double* weights = addArray<vtkDoubleArray>(output->GetPointData(), "Weight", rows);
  execution.forEach(rows, 1 << 14, [&](int row) {
    Random own = random.fork(row);
    Point point = box.min();
    for (int k = 0, cell = row / count(basis); k < count(axes); cell /= repeats[axes[k++]]) {
      const int axis = axes[k];
      const double along = (cell % repeats[axis] + basis[row % count(basis)][k]) / repeats[axis];
      point[axis] += along * box.sizes()[axis] + positionNoise * own.normal();
    }
    positions->SetTypedTuple(row, point.data());
    weights[row] = 0 + weightNoise * own.normal();
  });
  setVertices(output, positions, execution);

  SeedBox filled;
  filled.bounds = Box<3>(box.min());
  for (const int axis : axes) {
    filled.bounds.max()[axis] = box.max()[axis];
  }
  filled.writeTo(output->GetFieldData());
  writeSeedBounds(boundsOfPoints(output), output->GetFieldData());
}

} // namespace
} // namespace powercells

vtkStandardNewMacro(vtkLatticeSeeds);

vtkLatticeSeeds::vtkLatticeSeeds() {
  this->SetNumberOfInputPorts(0);
}

int vtkLatticeSeeds::RequestData(vtkInformation*, vtkInformationVector**,
                                 vtkInformationVector* outputs) {
  using namespace powercells;
  runGuarded(this, 0, this->WasAborted, outputs, [&](const Execution& execution, Warnings&) {
    checkRange("Lattice", this->Lattice, TRIANGULAR, DIAMOND);
    checkRange("Position Noise", this->PositionNoise, 0, 1e6);
    checkRange("Weight Noise", this->WeightNoise, 0, 1e6);
    writeLattice(*this, vtkPolyData::GetData(outputs), execution);
  });
  return 1;
}

void vtkLatticeSeeds::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Lattice: " << this->Lattice << "\n"
     << indent << "Repeats: " << Eigen::RowVector3i(this->Repeats) << "\n"
     << indent << "Bounds: " << Eigen::Matrix<double, 1, 6>(this->Bounds) << "\n"
     << indent << "PositionNoise: " << this->PositionNoise << "\n"
     << indent << "WeightNoise: " << this->WeightNoise << "\n"
     << indent << "RandomSeed: " << this->RandomSeed << "\n";
}
