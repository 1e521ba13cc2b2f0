#include "vtkPowerCellVoxels.h"

#include "vtk/Conversion.h"
#include "vtk/Guard.h"
#include "vtk/Upstream.h"

#include <vtkDataObject.h>
#include <vtkExtentTranslator.h>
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
  std::array<int, 6> extent = powercells::extentOfVoxels({}, this->Options.Dimensions);
  try {
    extent = powercells::extentOfVoxels(*powercells::inputAt(this, 0), this->Options.Dimensions);
  } catch (const std::exception&) {
    // Running the filter reports what is wrong.
  }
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
  using namespace powercells;
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  vtkInformation* output = outputs->GetInformationObject(0);
  VoxelOptions options = this->Options;
  options.choosePart = [output](std::array<int, 6>& extent) {
    std::array<int, 6> whole = std::exchange(extent, Data().extent);
    vtkNew<vtkExtentTranslator>()->PieceToExtentThreadSafe(
        Pipeline::GetUpdatePiece(output), std::max(Pipeline::GetUpdateNumberOfPieces(output), 1), 0,
        whole.data(), extent.data(), vtkExtentTranslator::BLOCK_MODE, 0);
  };
  runGuarded(this, this->State, outputs, [&](const Context& context) {
    fill(vtkDataObject::GetData(output), powerCellVoxels(*inputAt(this, 0), options, context));
  });
  return 1;
}

void vtkPowerCellVoxels::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  powercells::printSettings(os, indent, powercells::settingsOf(this->Options));
}
