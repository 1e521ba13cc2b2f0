#include "vtkPowerCellsGeoJSONWriter.h"

#include "adapters/output/GeoJson.h"
#include "adapters/pipeline/Gathering.h"
#include "adapters/pipeline/Guard.h"
#include "support/Error.h"
#include "support/File.h"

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
  runGuarded(
      this, 1, this->WasAborted, nullptr, [&](const Execution& execution, Warnings& /*warnings*/) {
        const std::vector<vtkDataSet*> blocks = dataSetsOf(this->GetInput(), "The data");
        std::vector<std::string> lost;
        const vtkSmartPointer<vtkDataSet> all =
            gathered({blocks.begin(), blocks.end()}, execution.ranks(), lost);
        if (all->GetNumberOfPoints() == 0) {
          throw InputError("There is nothing to save in \"", this->FileName,
                           "\". Press Apply, or correct the filter that gives the data.");
        }
        const auto system = CoordinateSystem::of(sourceAt(this, 0), nullptr, execution.ranks());
        if (execution.ranks().own() == 0) {
          if (const auto cause = writeFile(this->FileName, geoJsonOf(all, system, execution))) {
            throw InputError("The file \"", this->FileName, "\" cannot be written: ", *cause,
                             ". Choose another folder or name.");
          }
        }
        this->SetErrorCode(vtkErrorCode::NoError);
      });
}

void vtkPowerCellsGeoJSONWriter::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n";
}
