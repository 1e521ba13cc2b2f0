#include "vtkPowerCellLabels.h"

#include "adapters/output/Labelling.h"
#include "adapters/pipeline/Gathering.h"
#include "adapters/pipeline/Guard.h"
#include "support/Error.h"

#include <vtkCompositeDataIterator.h>
#include <vtkCompositeDataSet.h>
#include <vtkDataSet.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

namespace {

/// Gives the output the input's data, in blocks of its own that arrays may be added to.
void copyBlocks(vtkDataObject* input, vtkDataObject* output) {
  auto* blocks = vtkCompositeDataSet::SafeDownCast(input);
  if (blocks == nullptr) {
    output->ShallowCopy(input);
    return;
  }
  auto* copies = vtkCompositeDataSet::SafeDownCast(output);
  copies->CopyStructure(blocks);
  const auto block = vtk::TakeSmartPointer(blocks->NewIterator());
  for (block->InitTraversal(); block->IsDoneWithTraversal() == 0; block->GoToNextItem()) {
    const auto copy = vtk::TakeSmartPointer(block->GetCurrentDataObject()->NewInstance());
    copy->ShallowCopy(block->GetCurrentDataObject());
    copies->SetDataSet(block, copy);
  }
}

} // namespace

vtkStandardNewMacro(vtkPowerCellLabels);

vtkPowerCellLabels::vtkPowerCellLabels() {
  this->SetNumberOfInputPorts(2);
}

int vtkPowerCellLabels::FillInputPortInformation(int port, vtkInformation* info) {
  info->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
  // Missing seeds get a clearer error than the pipeline's.
  info->Set(INPUT_IS_OPTIONAL(), port);
  return 1;
}

int vtkPowerCellLabels::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                            vtkInformationVector*) {
  powercells::requestOwnPiece(inputs[1]);
  return 1;
}

int vtkPowerCellLabels::RequestData(vtkInformation*, vtkInformationVector** inputs,
                                    vtkInformationVector* outputs) {
  using namespace powercells;
  const auto work = [&](const Execution& execution, Warnings& warnings) {
    checkRange("Association", this->Association, CELLS, POINTS);
    LabelSettings settings;
    settings.onPoints = this->Association == POINTS;
    settings.copiesArrays = this->CopyCellArrays;
    std::copy_n(this->Periodic, 3, settings.periodic.begin());
    settings.seeds = SeedSettings(*this);
    if (this->GetNumberOfInputConnections(1) == 0) {
      throw InputError("There are no Seeds. Choose a diagram, or weighted points.");
    }
    vtkDataObject* output = vtkDataObject::GetData(outputs);
    copyBlocks(vtkDataObject::GetData(inputs[0]), output);
    addLabels({output, this->GetInputAlgorithm(0, 0), "Input"}, sourceAt(this, 1), settings,
              this->SettingsUsed, warnings, execution);
  };
  runGuarded(this, this->NumberOfThreads, this->WasAborted, outputs, work);
  return 1;
}

void vtkPowerCellLabels::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  this->PrintSeedProperties(os, indent);
  os << indent << "Association: " << this->Association << "\n"
     << indent << "CopyCellArrays: " << this->CopyCellArrays << "\n"
     << indent << "Periodic: " << Eigen::RowVector3i(this->Periodic) << "\n"
     << indent << "NumberOfThreads: " << this->NumberOfThreads << "\n";
}
