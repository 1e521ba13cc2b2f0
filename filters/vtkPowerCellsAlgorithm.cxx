#include "vtkPowerCellsAlgorithm.h"

#include "vtk/Conversion.h"
#include "vtk/Guard.h"
#include "vtk/Processes.h"
#include "vtk/Upstream.h"

#include <vtkDataSetAttributes.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkPolyData.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkUnstructuredGrid.h>

namespace {

using Pipeline = vtkStreamingDemandDrivenPipeline;

/// The first entry of the Density Array list. ParaView would otherwise pick an array by itself,
/// even of an input that is only seeds.
constexpr std::string_view activeScalarsEntry = "(active scalars)";
constexpr std::string_view noArrayEntry = "(none)";

/// A writer may ask a process for several pieces in turn. The first has all that the process has.
bool asksForALaterPiece(vtkInformation* output, const powercells::Ranks& ranks) {
  const bool isLater = output->Get(Pipeline::UPDATE_NUMBER_OF_PIECES()) > ranks.size() &&
                       output->Get(Pipeline::UPDATE_PIECE_NUMBER()) > 0;
  // However the pieces are dealt out, some process starts with piece 0.
  return ranks.sumOf(isLater ? 0 : 1) == 0;
}

/// Writers expect the arrays in every piece.
void removeAllRows(powercells::Data& data) {
  for (powercells::Arrays* arrays : {&data.pointArrays, &data.cellArrays}) {
    for (powercells::Array& array : *arrays) {
      array.rows = 0;
    }
  }
  data.points.rows = data.cellTypes.rows = data.connectivity.rows = data.faces.rows = 0;
  data.offsets.rows = 1;
}

} // namespace

vtkPowerCellsAlgorithm::vtkPowerCellsAlgorithm() {
  this->SetNumberOfOutputPorts(2);
}

vtkPolyData* vtkPowerCellsAlgorithm::GetGeneratorsOutput() {
  return vtkPolyData::SafeDownCast(this->GetOutputDataObject(1));
}

void vtkPowerCellsAlgorithm::SetInputArrayToProcess(int index, int port, int connection,
                                                    int association, const char* name) {
  const std::string given = name != nullptr ? name : "";
  this->Superclass::SetInputArrayToProcess(index, port, connection, association, given.c_str());
  const bool isNamed = !given.empty() && given != activeScalarsEntry && given != noArrayEntry;
  this->ArrayNames[index] = isNamed ? given : "";
  this->Modified();
  // ParaView would search the input for a name that it lacks, and crash on an array with none. It
  // also crashes if arrays of two inputs are named.
  if (!isNamed || port != 0) {
    this->GetInputArrayInformation(index)->Remove(vtkDataObject::FIELD_NAME());
  }
}

int vtkPowerCellsAlgorithm::FillInputPortInformation(int port, vtkInformation* info) {
  info->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
  info->Set(INPUT_IS_OPTIONAL(), port > 0 ? 1 : 0);
  return 1;
}

int vtkPowerCellsAlgorithm::FillOutputPortInformation(int port, vtkInformation* info) {
  constexpr std::array types{"vtkUnstructuredGrid", "vtkPolyData", "vtkTable"};
  info->Set(vtkDataObject::DATA_TYPE_NAME(), types.at(port));
  return 1;
}

int vtkPowerCellsAlgorithm::RequestInformation(vtkInformation*, vtkInformationVector**,
                                               vtkInformationVector* outputs) {
  // The pipeline copies an image's extent downstream, where it would mislead.
  for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port) {
    outputs->GetInformationObject(port)->Remove(Pipeline::WHOLE_EXTENT());
  }
  return 1;
}

int vtkPowerCellsAlgorithm::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                                vtkInformationVector*) {
  for (int port = 0; port < this->GetNumberOfInputPorts(); ++port) {
    powercells::requestOwnPiece(inputs[port]);
  }
  return 1;
}

int vtkPowerCellsAlgorithm::RequestData(vtkInformation* call, vtkInformationVector**,
                                        vtkInformationVector* outputs) {
  using namespace powercells;
  runGuarded(this, this->State, outputs, [&](Context& context) {
    const int asked = std::max(call->Get(vtkExecutive::FROM_OUTPUT_PORT()), 0);
    const bool isLater = asksForALaterPiece(outputs->GetInformationObject(asked), *context.ranks);
    if (isLater) {
      context.warn = [](const std::string&) {};
    }
    Diagram diagram = this->Solve(context);
    for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port) {
      Data& data = port == 0 ? diagram.cells : port == 1 ? diagram.generators : diagram.history;
      if (isLater) {
        removeAllRows(data);
      }
      fill(vtkDataObject::GetData(outputs, port), data);
    }
  });
  // Returning 0 would add a second error, from the pipeline, that tells the user nothing.
  return 1;
}

powercells::ArrayName vtkPowerCellsAlgorithm::ChosenArray(int index) {
  vtkInformation* choice = this->GetInputArrayInformation(index);
  const int association = choice->Get(vtkDataObject::FIELD_ASSOCIATION());
  powercells::ArrayName array{this->ArrayNames[index]};
  if (association == vtkDataObject::FIELD_ASSOCIATION_POINTS) {
    array.association = powercells::Associations::Points;
  } else if (association == vtkDataObject::FIELD_ASSOCIATION_CELLS) {
    array.association = powercells::Associations::Cells;
  }
  return array;
}
