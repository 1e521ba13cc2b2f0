#include "vtkPowerCellsFilter.h"

#include "adapters/Problem.h"
#include "support/Error.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkPolyData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <chrono>
#include <utility>

namespace {

using Pipeline = vtkStreamingDemandDrivenPipeline;

/// The first entry of the Density Array list. ParaView would otherwise pick an array by itself,
/// even of an input that is only seeds.
constexpr std::string_view activeScalarsEntry = "(active scalars)";

} // namespace

vtkPowerCellsFilter::vtkPowerCellsFilter() {
  this->SetNumberOfInputPorts(3);
  this->SetNumberOfOutputPorts(2);
}

vtkPolyData* vtkPowerCellsFilter::GetGeneratorsOutput() {
  return vtkPolyData::SafeDownCast(this->GetOutputDataObject(1));
}

int vtkPowerCellsFilter::FillInputPortInformation(int port, vtkInformation* info) {
  info->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkDataSet");
  info->Set(INPUT_IS_OPTIONAL(), port > 0 ? 1 : 0);
  return 1;
}

int vtkPowerCellsFilter::FillOutputPortInformation(int port, vtkInformation* info) {
  constexpr std::array types{"vtkUnstructuredGrid", "vtkPolyData", "vtkTable"};
  info->Set(vtkDataObject::DATA_TYPE_NAME(), types.at(port));
  return 1;
}

int vtkPowerCellsFilter::RequestInformation(vtkInformation*, vtkInformationVector**,
                                            vtkInformationVector* outputs) {
  // The pipeline copies an image's extent downstream, where it would mislead.
  for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port) {
    outputs->GetInformationObject(port)->Remove(Pipeline::WHOLE_EXTENT());
  }
  return 1;
}

int vtkPowerCellsFilter::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                             vtkInformationVector*) {
  for (int port = 0; port < this->GetNumberOfInputPorts(); ++port) {
    vtkInformation* info = inputs[port]->GetInformationObject(0);
    if (info != nullptr && info->Has(Pipeline::WHOLE_EXTENT()) != 0) {
      info->Set(Pipeline::UPDATE_EXTENT(), info->Get(Pipeline::WHOLE_EXTENT()), 6);
    }
  }
  return 1;
}

int vtkPowerCellsFilter::RequestData(vtkInformation*, vtkInformationVector** inputs,
                                     vtkInformationVector* outputs) {
  // VTK leaves the flag set after an abort, which would stop every later run too.
  if (std::exchange(this->WasAborted, false)) {
    this->AbortExecute = 0;
  }
  try {
    const powercells::Execution execution = this->MakeExecution();
    powercells::Warnings warnings;
    this->Solve(readProblem(this->MakeRequest(inputs), warnings, execution), execution, outputs);
    for (const std::string& warning : warnings) {
      vtkWarningMacro(<< warning);
    }
    return 1;
  } catch (const powercells::Aborted&) {
    // An output that is marked as aborted would be computed again at once.
    this->WasAborted = this->GetAbortExecute() != 0;
    this->SetAbortOutput(!this->WasAborted);
  } catch (const std::bad_alloc&) {
    vtkErrorMacro("There is not enough memory. Use fewer seeds or a smaller image.");
  } catch (const std::exception& error) {
    vtkErrorMacro(<< error.what());
  }
  for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port) {
    vtkDataObject::GetData(outputs, port)->Initialize();
  }
  // Returning 0 would add a second error, from the pipeline, that tells the user nothing.
  return 1;
}

powercells::Request vtkPowerCellsFilter::MakeRequest(vtkInformationVector** inputs) {
  powercells::Request request;
  request.input = vtkDataSet::GetData(inputs[0]);
  request.seedsInput = vtkDataSet::GetData(inputs[1]);
  request.domainInput = vtkDataSet::GetData(inputs[2]);

  vtkInformation* array = this->GetInputArrayInformation(0);
  const char* name = array->Get(vtkDataObject::FIELD_NAME());
  request.density = {name == nullptr || name == activeScalarsEntry ? "" : name,
                     array->Get(vtkDataObject::FIELD_ASSOCIATION()), this->UniformDensity,
                     this->InvertDensity, this->ClampNegativeDensity};

  request.domain.mode = static_cast<powercells::DomainMode>(this->DomainMode);
  std::copy_n(this->Bounds, 6, request.domain.bounds.begin());
  std::copy_n(this->Periodic, 3, request.domain.periodic.begin());
  request.seeds = {this->WeightArray, this->WeightsAreRadii, this->NumberOfSeeds, this->RandomSeed};
  request.cost = {static_cast<powercells::CostFunction>(this->CostFunction), this->Lambda,
                  this->Exponent, this->CostExpression};
  return request;
}

powercells::Execution vtkPowerCellsFilter::MakeExecution() {
  if (this->NumberOfThreads < 0) {
    throw powercells::InputError("Number Of Threads is ", this->NumberOfThreads,
                                 ". Give a positive number, or 0 for all.");
  }
  const auto showProgress = [this](double fraction, const std::string& stage) {
    this->SetProgressText(stage.c_str());
    this->UpdateProgress(std::max(fraction, this->GetProgress()));
  };
  // An application sees the user's wish to abort only while it handles progress.
  using Clock = std::chrono::steady_clock;
  const auto wantsAbort = [this, lastShown = Clock::now()]() mutable {
    if (Clock::now() - lastShown > std::chrono::milliseconds(200)) {
      this->UpdateProgress(this->GetProgress());
      lastShown = Clock::now();
    }
    return this->CheckAbort();
  };
  return powercells::Execution(this->NumberOfThreads, {wantsAbort, showProgress});
}

void vtkPowerCellsFilter::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  os << indent << "UniformDensity: " << this->UniformDensity << "\n"
     << indent << "InvertDensity: " << this->InvertDensity << "\n"
     << indent << "ClampNegativeDensity: " << this->ClampNegativeDensity << "\n"
     << indent << "DomainMode: " << this->DomainMode << "\n"
     << indent << "Bounds: " << Eigen::Matrix<double, 1, 6>(this->Bounds) << "\n"
     << indent << "Periodic: " << Eigen::RowVector3i(this->Periodic) << "\n"
     << indent << "WeightArray: " << this->WeightArray << "\n"
     << indent << "WeightsAreRadii: " << this->WeightsAreRadii << "\n"
     << indent << "NumberOfSeeds: " << this->NumberOfSeeds << "\n"
     << indent << "RandomSeed: " << this->RandomSeed << "\n"
     << indent << "CostFunction: " << this->CostFunction << "\n"
     << indent << "Lambda: " << this->Lambda << "\n"
     << indent << "Exponent: " << this->Exponent << "\n"
     << indent << "CostExpression: " << this->CostExpression << "\n"
     << indent << "NumberOfThreads: " << this->NumberOfThreads << "\n";
}
