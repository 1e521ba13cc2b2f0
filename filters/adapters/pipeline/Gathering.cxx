#include "adapters/pipeline/Gathering.h"

#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/pipeline/ArrayStacking.h"
#include "adapters/pipeline/ImageSteps.h"
#include "adapters/pipeline/Packing.h"
#include "adapters/pipeline/Processes.h"
#include "support/Error.h"
#include "support/Vector.h"

#include <vtkAppendFilter.h>
#include <vtkCellData.h>
#include <vtkCompositeDataSet.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>

namespace powercells {
namespace {

using Parts = std::vector<vtkSmartPointer<vtkDataSet>>;

vtkSmartPointer<vtkDataSet> appended(const Parts& parts, std::vector<std::string>& lost) {
  if (parts.size() < 2) {
    return parts.empty() ? vtkSmartPointer<vtkDataSet>(vtkSmartPointer<vtkPolyData>::New())
                         : parts[0];
  }
  std::vector<Rows> points;
  std::vector<Rows> cells;
  vtkIdType pointCount = 0;
  for (vtkDataSet* part : parts) {
    points.push_back({part->GetPointData(), part->GetNumberOfPoints()});
    cells.push_back({part->GetCellData(), part->GetNumberOfCells()});
    pointCount += part->GetNumberOfPoints();
  }
  vtkSmartPointer<vtkPointSet> all;
  if (std::any_of(cells.begin(), cells.end(), [](const Rows& own) { return own.count > 0; })) {
    vtkNew<vtkAppendFilter> append;
    append->SetOutputPointsPrecision(vtkAlgorithm::DOUBLE_PRECISION);
    std::size_t kibibytes = 0;
    for (vtkDataSet* part : parts) {
      append->AddInputData(part);
      kibibytes += part->GetActualMemorySize();
    }
    checkRoomFor(kibibytes * 4096);
    append->Update();
    all = append->GetOutput();
    all->GetCellData()->ShallowCopy(stacked(cells, lost));
  } else {
    // A map has a block for each of its points, and the filter is slow with so many.
    const auto positions = newArray<vtkDoubleArray>(pointCount, 3);
    double* next = positions->GetPointer(0);
    for (vtkDataSet* part : parts) {
      for (vtkIdType row = 0; row < part->GetNumberOfPoints(); ++row, next += 3) {
        part->GetPoint(row, next);
      }
    }
    all = vtkSmartPointer<vtkPolyData>::New();
    all->SetPoints(vtkSmartPointer<vtkPoints>::New());
    all->GetPoints()->SetData(positions);
  }
  all->GetPointData()->ShallowCopy(stacked(points, lost));
  all->GetFieldData()->ShallowCopy(parts[0]->GetFieldData());
  return all;
}

const char* wayToADataSetFrom(vtkDataObject* data) {
  return data->IsA("vtkTable") != 0           ? "Apply Table To Points first."
         : data->IsA("vtkMolecule") != 0      ? "Apply Molecule To Lines first."
         : data->IsA("vtkHyperTreeGrid") != 0 ? "Apply Hyper Tree Grid To Unstructured Grid first."
                                              : "Give an image, a mesh or points.";
}

/// An image's corners have its hull.
vtkSmartPointer<vtkDataSet> cornersOf(vtkImageData* image) {
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  const int* extent = image->GetExtent();
  for (int corner = 0; corner < 8; ++corner) {
    const Point index(extent[corner & 1], extent[2 + (corner >> 1 & 1)], extent[4 + (corner >> 2)]);
    const Point point = Point(image->GetOrigin()) + stepsOf(image) * index;
    points->InsertNextPoint(point.data());
  }
  auto corners = vtkSmartPointer<vtkPolyData>::New();
  corners->SetPoints(points);
  return corners;
}

} // namespace

Source sourceAt(vtkAlgorithm* filter, int port) {
  const char* name = std::array{"Input", "Seeds", "Domain", "Fixed Seeds"}.at(port);
  return filter->GetNumberOfInputConnections(port) > 0
             ? Source{filter->GetInputDataObject(port, 0), filter->GetInputAlgorithm(port, 0), name}
             : Source{};
}

void requestOwnPiece(vtkInformationVector* input) {
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  if (vtkInformation* info = input->GetInformationObject(0)) {
    const Processes processes;
    info->Set(Pipeline::UPDATE_PIECE_NUMBER(), processes.own());
    info->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), processes.size());
    info->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
    if (info->Has(Pipeline::WHOLE_EXTENT()) != 0) {
      info->Set(Pipeline::UPDATE_EXTENT(), info->Get(Pipeline::WHOLE_EXTENT()), 6);
    }
  }
}

std::vector<vtkDataObject*> blocksOf(vtkDataObject* data) {
  std::vector<vtkDataObject*> blocks = vtkCompositeDataSet::GetDataSets<vtkDataObject>(data);
  // ParaView gives a bare object to the ranks on which a script has set no data.
  const auto isBare = [](vtkDataObject* block) {
    return block->GetDataObjectType() == VTK_DATA_OBJECT;
  };
  blocks.erase(std::remove_if(blocks.begin(), blocks.end(), isBare), blocks.end());
  return blocks;
}

std::vector<vtkDataSet*> dataSetsOf(vtkDataObject* data, const char* name) {
  std::vector<vtkDataSet*> sets;
  for (vtkDataObject* block : blocksOf(data)) {
    auto* set = vtkDataSet::SafeDownCast(block);
    if (set == nullptr) {
      throw InputError(name, " is a ", block->GetClassName(), ", which is no data set. ",
                       wayToADataSetFrom(block));
    }
    if (set->GetNumberOfPoints() > 0) {
      sets.push_back(set);
    }
  }
  return sets;
}

vtkSmartPointer<vtkDataSet> gathered(const Parts& parts, const Ranks& ranks,
                                     std::vector<std::string>& lost) {
  vtkSmartPointer<vtkDataSet> own = appended(parts, lost);
  if (ranks.size() == 1) {
    return own;
  }
  const std::vector<std::vector<char>> all =
      ranks.gatherBytes(parts.empty() ? std::vector<char>() : packed(own));
  Parts received;
  for (auto bytes = all.begin(); bytes != all.end(); ++bytes) {
    if (!bytes->empty() && std::find(all.begin(), bytes, *bytes) == bytes) {
      received.push_back(unpacked(*bytes));
    }
  }
  return appended(received, lost);
}

vtkSmartPointer<vtkDataSet> shapeFrom(vtkDataObject* data, const char* name, const Ranks& ranks) {
  Parts parts;
  for (vtkDataSet* set : dataSetsOf(data, name)) {
    if (auto* image = vtkImageData::SafeDownCast(set)) {
      parts.push_back(cornersOf(image));
      continue;
    }
    parts.push_back(vtk::TakeSmartPointer(set->NewInstance()));
    parts.back()->CopyStructure(set);
    if (set->GetCellGhostArray() != nullptr) {
      parts.back()->GetCellData()->AddArray(set->GetCellGhostArray());
    }
  }
  std::vector<std::string> lost;
  return gathered(parts, ranks, lost);
}

} // namespace powercells
