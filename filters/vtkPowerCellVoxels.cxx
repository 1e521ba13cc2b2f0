#include "vtkPowerCellVoxels.h"

#include "adapters/output/Voxels.h"
#include "adapters/pipeline/Gathering.h"
#include "adapters/pipeline/Guard.h"

#include <vtkFieldData.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

vtkStandardNewMacro(vtkPowerCellVoxels);

int vtkPowerCellVoxels::FillInputPortInformation(int /*port*/, vtkInformation* info) {
  info->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
  return 1;
}

int vtkPowerCellVoxels::RequestInformation(vtkInformation*, vtkInformationVector** inputs,
                                           vtkInformationVector* outputs) {
  // Only the data tells whether the image is flat, and writers rely on the extent given here.
  powercells::requestOwnPiece(inputs[0]);
  int port = 0;
  vtkAlgorithm* producer = this->GetInputAlgorithm(0, 0, port);
  producer->Update(port);
  const std::array<int, 6> extent =
      powercells::extentOfVoxels(vtkDataObject::GetData(inputs[0]),
                                 {this->Dimensions[0], this->Dimensions[1], this->Dimensions[2]});
  vtkInformation* output = outputs->GetInformationObject(0);
  output->Set(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT(), extent.data(), 6);
  output->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  return 1;
}

int vtkPowerCellVoxels::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                            vtkInformationVector*) {
  powercells::requestOwnPiece(inputs[0]);
  return 1;
}

int vtkPowerCellVoxels::RequestData(vtkInformation*, vtkInformationVector**,
                                    vtkInformationVector* outputs) {
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  vtkInformation* output = outputs->GetInformationObject(0);
  const auto work = [&](const powercells::Execution& execution, powercells::Warnings& warnings) {
    powercells::VoxelSettings settings;
    std::copy_n(this->Dimensions, 3, settings.dimensions.begin());
    settings.copiesArrays = this->CopyCellArrays;
    settings.piece = Pipeline::GetUpdatePiece(output);
    settings.pieceCount = std::max(Pipeline::GetUpdateNumberOfPieces(output), 1);
    vtkImageData* image = vtkImageData::GetData(output);
    // The input's fields describe a diagram, and would mislead a filter that takes these as seeds.
    image->GetFieldData()->Initialize();
    writeVoxels(powercells::sourceAt(this, 0), settings, image, warnings, execution);
  };
  powercells::runGuarded(this, this->NumberOfThreads, this->WasAborted, outputs, work);
  return 1;
}

void vtkPowerCellVoxels::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Dimensions: " << this->Dimensions[0] << ' ' << this->Dimensions[1] << ' '
     << this->Dimensions[2] << "\n"
     << indent << "CopyCellArrays: " << this->CopyCellArrays << "\n"
     << indent << "NumberOfThreads: " << this->NumberOfThreads << "\n";
}
