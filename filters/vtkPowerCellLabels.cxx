#include "vtkPowerCellLabels.h"

#include "vtk/Conversion.h"
#include "vtk/Guard.h"
#include "vtk/Upstream.h"

#include <vtkCompositeDataIterator.h>
#include <vtkCompositeDataSet.h>
#include <vtkInformation.h>
#include <vtkObjectFactory.h>
#include <vtkSmartPointer.h>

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
  runGuarded(this, this->State, outputs, [&](const Context& context) {
    vtkDataObject* output = vtkDataObject::GetData(outputs);
    copyBlocks(vtkDataObject::GetData(inputs[0]), output);
    LabelOptions options = this->Options;
    options.Seeds = inputAt(this, 1);
    const std::vector<vtkDataObject*> blocks = blocksOf(output);
    if (std::any_of(blocks.begin(), blocks.end(),
                    [](auto* one) { return one->IsA("vtkMolecule"); })) {
      throw Error("Input is a molecule, which is no data set. Apply Molecule To Lines first.");
    }
    const std::vector<Arrays> labels = powerCellLabels(*inputAt(this, 0), options, context);
    for (std::size_t k = 0; k < blocks.size(); ++k) {
      addArrays(blocks[k]->GetAttributes(options.Association == powercells::Associations::Points
                                             ? vtkDataObject::POINT
                                             : vtkDataObject::CELL),
                labels.at(k));
    }
  });
  return 1;
}

void vtkPowerCellLabels::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  powercells::printSettings(os, indent, powercells::settingsOf(this->Options));
}
