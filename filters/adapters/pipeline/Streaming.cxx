#include "adapters/pipeline/Streaming.h"

#include <vtkDataSetAttributes.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkPoints.h>
#include <vtkSmartPointer.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkUnstructuredGrid.h>

namespace powercells {

bool asksForALaterPiece(vtkInformation* output, const Ranks& ranks) {
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  const bool isLater = output->Get(Pipeline::UPDATE_NUMBER_OF_PIECES()) > ranks.size() &&
                       output->Get(Pipeline::UPDATE_PIECE_NUMBER()) > 0;
  // However the pieces are dealt out, some process starts with piece 0.
  return ranks.sumOf(isLater ? 0 : 1) == 0;
}

void removeAllRows(vtkInformationVector* outputs) {
  for (int port = 0; port < outputs->GetNumberOfInformationObjects(); ++port) {
    vtkDataObject* output = vtkDataObject::GetData(outputs, port);
    const auto empty = vtk::TakeSmartPointer(output->NewInstance());
    for (const int type : {vtkDataObject::POINT, vtkDataObject::CELL, vtkDataObject::ROW}) {
      if (vtkDataSetAttributes* arrays = output->GetAttributes(type)) {
        empty->GetAttributes(type)->CopyAllocate(arrays, 1);
      }
    }
    if (auto* set = vtkPointSet::SafeDownCast(empty)) {
      set->SetPoints(vtk::TakeSmartPointer(vtkPoints::New(VTK_DOUBLE)));
    }
    if (auto* grid = vtkUnstructuredGrid::SafeDownCast(empty)) {
      grid->Allocate(1);
    }
    empty->GetFieldData()->ShallowCopy(output->GetFieldData());
    output->ShallowCopy(empty);
  }
}

} // namespace powercells
