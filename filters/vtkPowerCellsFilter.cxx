#include "vtkPowerCellsFilter.h"

#include "adapters/input/DataByRole.h"
#include "adapters/output/FilterRun.h"
#include "adapters/pipeline/Gathering.h"
#include "adapters/pipeline/Guard.h"
#include "adapters/pipeline/Streaming.h"
#include "support/Error.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkPolyData.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkTable.h>

namespace {

using Pipeline = vtkStreamingDemandDrivenPipeline;

/// The first entry of the Density Array list. ParaView would otherwise pick an array by itself,
/// even of an input that is only seeds.
constexpr std::string_view activeScalarsEntry = "(active scalars)";
constexpr std::string_view noArrayEntry = "(none)";

void chooseArray(vtkInformation* choice, powercells::DensitySettings& settings) {
  const char* name = choice->Get(vtkDataObject::FIELD_NAME());
  settings.arrayName = name != nullptr ? name : "";
  settings.association = choice->Get(vtkDataObject::FIELD_ASSOCIATION());
}

} // namespace

vtkPowerCellsFilter::vtkPowerCellsFilter() : LastSolution(std::make_unique<powercells::Memo>()) {
  this->SetNumberOfInputPorts(3);
  this->SetNumberOfOutputPorts(2);
}

vtkPowerCellsFilter::~vtkPowerCellsFilter() = default;

vtkPolyData* vtkPowerCellsFilter::GetGeneratorsOutput() {
  return vtkPolyData::SafeDownCast(this->GetOutputDataObject(1));
}

bool vtkPowerCellsFilter::InputHasShape() {
  vtkDataObject* input =
      this->GetNumberOfInputConnections(0) > 0 ? this->GetInputDataObject(0, 0) : nullptr;
  try {
    return input != nullptr && powercells::hasShape(input);
  } catch (const std::exception&) {
    // Running the filter reports what is wrong.
    return false;
  }
}

void vtkPowerCellsFilter::SetInputArrayToProcess(int index, int port, int connection,
                                                 int association, const char* name) {
  const std::string given = name != nullptr ? name : "";
  this->Superclass::SetInputArrayToProcess(index, port, connection, association, given.c_str());
  // ParaView would search the input for a name that it lacks, and crash on an array with none.
  if (given.empty() || given == activeScalarsEntry || given == noArrayEntry) {
    this->GetInputArrayInformation(index)->Remove(vtkDataObject::FIELD_NAME());
  }
}

void vtkPowerCellsFilter::AddMeanArray(const char* name) {
  if (name != nullptr && *name != '\0') {
    this->MeanArrays.emplace_back(name);
    this->Modified();
  }
}

void vtkPowerCellsFilter::ClearMeanArrays() {
  this->MeanArrays.clear();
  this->Modified();
}

int vtkPowerCellsFilter::FillInputPortInformation(int port, vtkInformation* info) {
  info->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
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
    powercells::requestOwnPiece(inputs[port]);
  }
  return 1;
}

int vtkPowerCellsFilter::RequestData(vtkInformation* call, vtkInformationVector**,
                                     vtkInformationVector* outputs) {
  using namespace powercells;
  const auto work = [&](const Execution& execution, Warnings& warnings) {
    Request request = this->MakeRequest();
    checkRange("Output Type", this->OutputType, CELLS, SIMPLICES);
    checkRange("Geographic", this->Geographic, GEOGRAPHIC_NO, GEOGRAPHIC_AUTOMATIC);
    checkRange("Minimum Face Area", this->MinimumFaceArea, 0, largestValue);
    this->Prepare(request);
    // Which faces are small is known only where the whole cells are.
    const bool wrapsSmallFaces =
        this->WrapPeriodicCells && this->OutputType == FACES && this->MinimumFaceArea > 0;
    request.mayDivideSeeds &=
        execution.ranks().size() > 1 && allowsDivision(request) && !wrapsSmallFaces;
    AnyProblem problem = readProblem(request, this->SettingsUsed, warnings, execution);
    const Execution solving = problem.isDivided() ? execution.divided() : execution;
    FilterRun run{std::move(problem),
                  static_cast<powercells::OutputType>(this->OutputType),
                  this->WrapPeriodicCells,
                  *this->LastSolution,
                  {this->GetOutput(), this->GetGeneratorsOutput(), vtkTable::GetData(outputs, 2)},
                  warnings,
                  solving,
                  this->MinimumFaceArea};
    this->Solve(run);
    if (this->OutputType == FACES || this->OutputType == SIMPLICES) {
      run.outputs.keepTextOffTheMesh();
    }
    const int port = std::max(call->Get(vtkExecutive::FROM_OUTPUT_PORT()), 0);
    if (asksForALaterPiece(outputs->GetInformationObject(port), execution.ranks())) {
      removeAllRows(outputs);
      warnings.clear();
    }
  };
  runGuarded(this, this->NumberOfThreads, this->WasAborted, outputs, work);
  // Returning 0 would add a second error, from the pipeline, that tells the user nothing.
  return 1;
}

powercells::Request vtkPowerCellsFilter::MakeRequest() {
  powercells::Request request;
  request.input = powercells::sourceAt(this, 0);
  request.seedsInput = powercells::sourceAt(this, 1);
  request.domainInput = powercells::sourceAt(this, 2);
  if (this->GetNumberOfInputPorts() > 3) {
    request.fixedSeedsInput = powercells::sourceAt(this, 3);
  }

  chooseArray(this->GetInputArrayInformation(0), request.density);
  request.density.uniform = this->UniformDensity;
  request.density.invert = this->InvertDensity;
  request.density.clampNegative = this->ClampNegativeDensity;
  request.density.flips = this->FlipDensity;
  request.density.areTotals = this->ValuesAreTotals;
  request.density.isOnPoints = this->PointsAreDensity;

  request.domain.mode = static_cast<powercells::DomainMode>(this->DomainMode);
  std::copy_n(this->Bounds, 6, request.domain.bounds.begin());
  std::copy_n(this->BoxTilt, 3, request.domain.tilt.begin());
  std::copy_n(this->Periodic, 3, request.domain.periodic.begin());

  request.domain.wrapsCells = this->WrapPeriodicCells;
  request.seeds = powercells::SeedSettings(*this);
  request.seeds.count = this->NumberOfSeeds;
  request.seeds.randomSeed = this->RandomSeed;

  request.cost.function = static_cast<powercells::CostFunction>(this->CostFunction);
  request.cost.lambda = this->Lambda;
  request.cost.exponent = this->Exponent;
  request.cost.expression = this->CostExpression;
  chooseArray(this->GetInputArrayInformation(1), request.cost.site);
  request.meanArrays = this->MeanArrays;
  request.outputType = this->OutputType;

  request.distance = {this->DistanceExponent, this->Geographic == GEOGRAPHIC_YES,
                      this->CurveTolerance, this->Geographic == GEOGRAPHIC_AUTOMATIC};
  request.seeds.radiusExponent = this->DistanceExponent;
  return request;
}

void vtkPowerCellsFilter::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  this->PrintSeedProperties(os, indent);
  os << indent << "UniformDensity: " << this->UniformDensity << "\n"
     << indent << "InvertDensity: " << this->InvertDensity << "\n"
     << indent << "ClampNegativeDensity: " << this->ClampNegativeDensity << "\n"
     << indent << "FlipDensity: " << this->FlipDensity << "\n"
     << indent << "ValuesAreTotals: " << this->ValuesAreTotals << "\n"
     << indent << "PointsAreDensity: " << this->PointsAreDensity << "\n"
     << indent << "DomainMode: " << this->DomainMode << "\n"
     << indent << "Bounds: " << Eigen::Matrix<double, 1, 6>(this->Bounds) << "\n"
     << indent << "BoxTilt: " << Eigen::RowVector3d(this->BoxTilt) << "\n"
     << indent << "Periodic: " << Eigen::RowVector3i(this->Periodic) << "\n"
     << indent << "NumberOfSeeds: " << this->NumberOfSeeds << "\n"
     << indent << "RandomSeed: " << this->RandomSeed << "\n"
     << indent << "CostFunction: " << this->CostFunction << "\n"
     << indent << "Lambda: " << this->Lambda << "\n"
     << indent << "Exponent: " << this->Exponent << "\n"
     << indent << "CostExpression: " << this->CostExpression << "\n"
     << indent << "DistanceExponent: " << this->DistanceExponent << "\n"
     << indent << "Geographic: " << this->Geographic << "\n"
     << indent << "CurveTolerance: " << this->CurveTolerance << "\n"
     << indent << "OutputType: " << this->OutputType << "\n"
     << indent << "MinimumFaceArea: " << this->MinimumFaceArea << "\n"
     << indent << "WrapPeriodicCells: " << this->WrapPeriodicCells << "\n"
     << indent << "NumberOfThreads: " << this->NumberOfThreads << "\n";
}
