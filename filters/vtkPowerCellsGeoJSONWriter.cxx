#include "vtkPowerCellsGeoJSONWriter.h"

#include "vtk/Guard.h"
#include "vtk/Upstream.h"

#include <vtkErrorCode.h>
#include <vtkInformation.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

vtkStandardNewMacro(vtkPowerCellsGeoJSONWriter);

int vtkPowerCellsGeoJSONWriter::FillInputPortInformation(int /*port*/, vtkInformation* info) {
  info->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
  return 1;
}

vtkTypeBool vtkPowerCellsGeoJSONWriter::ProcessRequest(vtkInformation* request,
                                                       vtkInformationVector** inputs,
                                                       vtkInformationVector* outputs) {
  if (request->Has(vtkStreamingDemandDrivenPipeline::REQUEST_UPDATE_EXTENT()) != 0) {
    powercells::requestOwnPiece(inputs[0]);
    return 1;
  }
  return this->Superclass::ProcessRequest(request, inputs, outputs);
}

void vtkPowerCellsGeoJSONWriter::WriteData() {
  using namespace powercells;
  this->SetErrorCode(vtkErrorCode::UnknownError);
  runGuarded(this, this->State, nullptr, [&](const Context& context) {
    saveGeoJson(*inputAt(this, 0), this->Options, context);
    this->SetErrorCode(vtkErrorCode::NoError);
  });
}

void vtkPowerCellsGeoJSONWriter::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  powercells::printSettings(os, indent, powercells::settingsOf(this->Options));
}
