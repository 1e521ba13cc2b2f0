#include "vtkCellOutlineFlags.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkIdList.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>
#include <vector>

namespace {

/// A side of a polygon. It starts at a corner, which counts along the polygons' connectivity.
struct Side {
  std::pair<vtkIdType, vtkIdType> ends;
  vtkIdType corner;
  vtkIdType cell;
};

std::vector<Side> sidesByEdge(vtkPolyData* surface) {
  vtkCellArray* polygons = surface->GetPolys();
  const vtkIdType firstCell = surface->GetNumberOfVerts() + surface->GetNumberOfLines();
  std::vector<Side> sides;
  sides.reserve(polygons->GetNumberOfConnectivityIds());
  vtkNew<vtkIdList> points;
  for (vtkIdType polygon = 0; polygon < polygons->GetNumberOfCells(); ++polygon) {
    polygons->GetCellAtId(polygon, points);
    for (vtkIdType k = 0, size = points->GetNumberOfIds(); k < size; ++k) {
      sides.push_back({std::minmax({points->GetId(k), points->GetId((k + 1) % size)}),
                       static_cast<vtkIdType>(sides.size()), firstCell + polygon});
    }
  }
  std::sort(sides.begin(), sides.end(),
            [](const Side& a, const Side& b) { return a.ends < b.ends; });
  return sides;
}

std::vector<vtkIdType> cornersOfInnerSides(vtkPolyData* surface, vtkDataArray* owners) {
  const auto haveOneOwner = [&](const Side& a, const Side& b) {
    for (int k = 0; k < owners->GetNumberOfComponents(); ++k) {
      if (owners->GetComponent(a.cell, k) != owners->GetComponent(b.cell, k)) {
        return false;
      }
    }
    return true;
  };
  const std::vector<Side> sides = sidesByEdge(surface);
  std::vector<vtkIdType> corners;
  for (auto first = sides.begin(), last = first; first != sides.end(); first = last) {
    last = std::find_if(first, sides.end(), [&](auto& side) { return side.ends != first->ends; });
    if (last - first > 1 &&
        std::all_of(first, last, [&](auto& side) { return haveOneOwner(side, *first); })) {
      std::transform(first, last, std::back_inserter(corners),
                     [](auto& side) { return side.corner; });
    }
  }
  return corners;
}

/// Flat cells in few walls are whole and have no facets, so all their edges are true ones.
bool hasOnlyTrueEdges(vtkPolyData* surface) {
  vtkDataArray* walls = surface->GetFieldData()->GetArray("DomainWalls");
  return surface->GetFieldData()->HasArray("DistanceExponent") == 0 &&
         surface->GetFieldData()->HasArray("HasTensors") == 0 && walls != nullptr &&
         walls->GetNumberOfTuples() > 0 && walls->GetNumberOfTuples() <= 12;
}

/// VTK flags a side at the point where it starts. So each point gets a twin, for the hidden sides.
void addTwinPoints(vtkPolyData* surface, vtkPolyData* output) {
  const vtkIdType size = surface->GetNumberOfPoints();
  vtkNew<vtkPoints> points;
  points->SetDataType(surface->GetPoints()->GetDataType());
  vtkPointData* arrays = output->GetPointData();
  arrays->Initialize();
  arrays->CopyAllOn();
  arrays->CopyAllocate(surface->GetPointData(), 2 * size);
  for (const vtkIdType start : {vtkIdType{0}, size}) {
    points->InsertPoints(start, size, 0, surface->GetPoints());
    arrays->CopyData(surface->GetPointData(), start, size, 0);
  }
  output->SetPoints(points);

  vtkNew<vtkUnsignedCharArray> flags;
  flags->SetName("vtkEdgeFlags");
  flags->SetNumberOfValues(2 * size);
  std::fill_n(flags->GetPointer(0), size, 1);
  std::fill_n(flags->GetPointer(size), size, 0);
  arrays->SetAttribute(flags, vtkDataSetAttributes::EDGEFLAG);
}

} // namespace

vtkStandardNewMacro(vtkCellOutlineFlags);

int vtkCellOutlineFlags::RequestData(vtkInformation*, vtkInformationVector** inputs,
                                     vtkInformationVector* outputs) {
  vtkPolyData* surface = vtkPolyData::GetData(inputs[0]);
  vtkPolyData* output = vtkPolyData::GetData(outputs);
  output->ShallowCopy(surface);
  vtkCellData* arrays = surface->GetCellData();
  vtkDataArray* owners = arrays->GetArray(arrays->HasArray("SeedId") != 0 ? "SeedId" : "SeedIds");
  const std::vector<vtkIdType> hidden = owners != nullptr && !hasOnlyTrueEdges(surface)
                                            ? cornersOfInnerSides(surface, owners)
                                            : std::vector<vtkIdType>();
  if (hidden.empty()) {
    return 1;
  }
  addTwinPoints(surface, output);
  vtkNew<vtkCellArray> polygons;
  polygons->DeepCopy(surface->GetPolys());
  polygons->ConvertTo64BitStorage();
  vtkDataArray* points = polygons->GetConnectivityArray();
  const auto twin = static_cast<double>(surface->GetNumberOfPoints());
  for (const vtkIdType corner : hidden) {
    points->SetComponent(corner, 0, points->GetComponent(corner, 0) + twin);
  }
  output->SetPolys(polygons);
  return 1;
}
