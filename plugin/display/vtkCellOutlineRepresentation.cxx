#include "vtkCellOutlineRepresentation.h"

#include "vtkCellOutlineFlags.h"

#include <vtkMapper.h>
#include <vtkObjectFactory.h>
#include <vtkPVLODActor.h>
#include <vtkPVRenderView.h>
#include <vtkProperty.h>
#include <vtkRenderer.h>

vtkStandardNewMacro(vtkCellOutlineRepresentation);

vtkCellOutlineRepresentation::vtkCellOutlineRepresentation() {
  vtkNew<vtkCellOutlineFlags> flags;
  flags->SetInputConnection(this->GeometryFilter->GetOutputPort());
  this->MultiBlockMaker->SetInputConnection(flags->GetOutputPort());

  this->Outlines->SetMapper(vtk::TakeSmartPointer(this->Mapper->NewInstance()));
  this->Outlines->GetMapper()->ScalarVisibilityOff();
  this->Outlines->GetMapper()->SetRelativeCoincidentTopologyLineOffsetParameters(0, -12);
  this->Outlines->GetProperty()->SetRepresentationToWireframe();
  this->Outlines->GetProperty()->LightingOff();
  this->Outlines->PickableOff();
  this->Outlines->VisibilityOff();
}

int vtkCellOutlineRepresentation::ProcessViewRequest(vtkInformationRequestKey* type,
                                                     vtkInformation* request,
                                                     vtkInformation* reply) {
  const int result = this->Superclass::ProcessViewRequest(type, request, reply);
  if (result != 0 && type == vtkPVView::REQUEST_RENDER()) {
    this->Property->EdgeVisibilityOff();
    const bool isAlone = this->Representation == WIREFRAME;
    this->Actor->SetVisibility(isAlone ? 0 : 1);
    this->Outlines->SetVisibility(isAlone || this->Actor->GetEnableLOD() == 0);
    this->Outlines->GetMapper()->SetInputDataObject(this->Mapper->GetInputDataObject(0, 0));
    this->Outlines->SetUserMatrix(this->Actor->GetMatrix());
    this->Outlines->GetProperty()->SetColor(this->Property->GetEdgeColor());
    this->Outlines->GetProperty()->SetLineWidth(this->Property->GetLineWidth());
  }
  return result;
}

void vtkCellOutlineRepresentation::SetVisibility(bool isVisible) {
  this->Superclass::SetVisibility(isVisible);
  if (!isVisible) {
    this->Outlines->VisibilityOff();
  }
}

bool vtkCellOutlineRepresentation::AddToView(vtkView* view) {
  if (auto* scene = vtkPVRenderView::SafeDownCast(view)) {
    scene->GetRenderer()->AddActor(this->Outlines);
  }
  return this->Superclass::AddToView(view);
}

bool vtkCellOutlineRepresentation::RemoveFromView(vtkView* view) {
  if (auto* scene = vtkPVRenderView::SafeDownCast(view)) {
    scene->GetRenderer()->RemoveActor(this->Outlines);
  }
  return this->Superclass::RemoveFromView(view);
}
