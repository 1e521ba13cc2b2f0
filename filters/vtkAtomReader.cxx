#include "vtkAtomReader.h"

#include "vtk/Conversion.h"
#include "vtk/Guard.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

vtkStandardNewMacro(vtkAtomReader);

vtkAtomReader::vtkAtomReader() {
  this->SetNumberOfInputPorts(0);
}

void vtkAtomReader::AddFileName(const char* name) {
  this->Options.FileName.emplace_back(name != nullptr ? name : "");
  this->Modified();
}

void vtkAtomReader::ClearFileNames() {
  this->Options.FileName.clear();
  this->Modified();
}

int vtkAtomReader::RequestInformation(vtkInformation*, vtkInformationVector**,
                                      vtkInformationVector* outputs) {
  using Steps = vtkStreamingDemandDrivenPipeline;
  vtkInformation* output = outputs->GetInformationObject(0);
  output->Remove(Steps::TIME_STEPS());
  output->Remove(Steps::TIME_RANGE());
  try {
    this->Options.Frame = -1;
    const powercells::Array times =
        powercells::readAtoms(this->Options, this->State.context).fields.named("Times");
    const std::array range{times[0], times[times.rows - 1]};
    output->Set(Steps::TIME_STEPS(), times.data<double>(), static_cast<int>(times.rows));
    output->Set(Steps::TIME_RANGE(), range.data(), 2);
  } catch (const std::exception&) {
    // Reading a frame reports what is wrong.
  }
  return 1;
}

int vtkAtomReader::RequestData(vtkInformation*, vtkInformationVector**,
                               vtkInformationVector* outputs) {
  using namespace powercells;
  using Steps = vtkStreamingDemandDrivenPipeline;
  vtkInformation* output = outputs->GetInformationObject(0);
  const double* times = output->Get(Steps::TIME_STEPS());
  const int size = output->Length(Steps::TIME_STEPS());
  int& frame = this->Options.Frame;
  frame = 0;
  while (output->Has(Steps::UPDATE_TIME_STEP()) != 0 && frame + 1 < size &&
         times[frame + 1] <= output->Get(Steps::UPDATE_TIME_STEP())) {
    ++frame;
  }
  vtkDataObject* atoms = vtkDataObject::GetData(output);
  runGuarded(this, this->State, outputs,
             [&](const Context& context) { fill(atoms, readAtoms(this->Options, context)); });
  // They belonged to that run.
  this->State.context.ranks = nullptr;
  this->State.context.warn = nullptr;
  if (size > 0) {
    atoms->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), times[frame]);
  }
  return 1;
}

void vtkAtomReader::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  powercells::printSettings(os, indent, powercells::settingsOf(this->Options));
}
