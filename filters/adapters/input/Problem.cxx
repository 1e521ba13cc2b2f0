#include "adapters/input/Problem.h"

#include "adapters/input/MediumInput.h"
#include "adapters/input/UnusedSettings.h"
#include "solver/energy/IdealCells.h"
#include "support/Error.h"
#include "support/Memory.h"

#include <vtkDataSet.h>
#include <vtkPointData.h>

namespace powercells {
namespace {

constexpr int automatic = -1;

void checkRanges(const Request& request) {
  if (const DomainMode mode = request.domain.mode;
      mode < DomainMode::Input || mode > DomainMode::Surface) {
    throw InputError("Domain Mode is ", static_cast<int>(mode),
                     ". Choose Input, Density Hull, Bounds, Shape, Density Support or Surface.");
  }
  for (const int flag : request.domain.periodic) {
    if (flag != 0 && flag != 1) {
      throw InputError("Periodic is ", flag, " along an axis. Give 0 or 1 for each.");
    }
  }
  const CostSettings& cost = request.cost;
  if (cost.function < CostFunction::Surface || cost.function > CostFunction::None) {
    throw InputError("Cost Function is ", static_cast<int>(cost.function), ". Choose Surface, ",
                     "Power Law, Entropy, Fixed, Expression or None.");
  }
  if (cost.lambda != automatic && !(cost.lambda >= 0 && cost.lambda <= largestValue)) {
    throw InputError("Lambda is ", cost.lambda, ". Give a number from 0 to ", largestValue,
                     ", or -1 to have it chosen.");
  }
  if (cost.function == CostFunction::PowerLaw && !(cost.exponent > 0 && cost.exponent < 1)) {
    throw InputError("Exponent is ", cost.exponent, ". Give a number above 0 and below 1, so that ",
                     "the cost is concave; for 0, choose the Fixed cost.");
  }
  if (const int seeds = request.seeds.count;
      seeds != automatic && (seeds < 1 || seeds > largestSeedCount)) {
    throw InputError("Number Of Seeds is ", seeds, ". Give a number from 1 to ", largestSeedCount,
                     ", or -1 for the ideal number for Lambda.");
  }
}

/// The cost with λ = 1.
Cost costShapeOf(const CostSettings& settings, int dimension, double totalMass) {
  switch (settings.function) {
  case CostFunction::Surface:
    return Cost::powerLaw((dimension - 1.0) / dimension);
  case CostFunction::PowerLaw:
    return Cost::powerLaw(settings.exponent);
  case CostFunction::Entropy:
    return Cost::entropy();
  case CostFunction::Fixed:
    return Cost::powerLaw(0);
  case CostFunction::Expression:
    return Cost::expression(settings.expression, totalMass);
  case CostFunction::None:
    break;
  }
  return {};
}

template <int D>
int seedCountToDraw(const Request& request, const Medium<D>& medium, const Cost& shape) {
  if (!request.seeds.weightArray.empty()) {
    numbersOfSeeds(nullptr, request.seeds.weightArray, "Weight Array");
  }
  if (request.seeds.count != automatic) {
    return request.seeds.count;
  }
  if (shape.isNone() || request.cost.lambda <= 0) {
    throw InputError("Number Of Seeds is -1, the ideal number, which needs a cost and a Lambda "
                     "above 0. Set those, or give a number of seeds.");
  }
  const double ideal = idealCellCount(medium, shape.withLambda(request.cost.lambda));
  if (ideal > largestSeedCount) {
    throw InputError("The ideal number of cells for Lambda = ", request.cost.lambda, " is above ",
                     "the limit of ", largestSeedCount,
                     ". Raise Lambda, or give a Number Of Seeds.");
  }
  return static_cast<int>(std::lround(ideal));
}

template <int D>
Problem<D> readProblemIn(const Request& request, const DataByRole& inputs, const MediumInput& input,
                         Warnings& warnings, const Execution& execution) {
  std::unique_ptr<Medium<D>> medium = input.read<D>();
  const Cost shape = costShapeOf(request.cost, medium->dimension(), medium->totalMass());
  const Random random(request.seeds.randomSeed);

  Seeds<D> seeds;
  seeds.count = inputs.seeds != nullptr ? static_cast<int>(inputs.seeds->GetNumberOfPoints())
                                        : seedCountToDraw(request, *medium, shape);
  // Each process has the whole triangulation, and its share of the output.
  const double bytesPerSeed =
      (D == 2 ? 150 : 450) + (D == 2 ? 150.0 : 1200.0) / execution.ranks().size();
  requireMemory(bytesPerSeed * seeds.count, execution.ranksOnHost(), text(seeds.count, " seeds"),
                "Use fewer.");
  if (inputs.seeds != nullptr && inputs.seedsArePlaced) {
    seeds = readSeeds<D>(inputs.seeds, request.seeds, input.frame(), medium->domain(), warnings,
                         execution);
  } else {
    for (const Vector<D>& place :
         drawSeeds(*medium, shape, seeds.count, random.fork(0), execution)) {
      seeds.generators.push_back({place, 0});
    }
  }
  if (!inputs.seedsArePlaced) {
    seeds.arrays = inputs.seeds->GetPointData();
    const std::vector<double> weights = weightsOf(inputs.seeds, request.seeds);
    for (int row = 0; row < seeds.count; ++row) {
      seeds.generators[row].weight = weights[row];
    }
  }

  const bool choosesLambda = request.cost.lambda == automatic && !shape.isNone();
  const Cost cost = shape.withLambda(choosesLambda ? idealLambda(*medium, shape, seeds.count)
                                                   : request.cost.lambda);
  if (choosesLambda && request.cost.removesCells && !canBeIdeal(*medium, shape, seeds.count)) {
    warnings.push_back(
        text("No Lambda makes ", seeds.count, " the ideal number of cells, because ",
             "the cost is so nearly linear at their mean mass. Most may vanish. Set ",
             "Lambda, or scale m in Cost Expression so that the cost bends sooner."));
  }
  const CostFunction function = request.cost.function;
  Fingerprint settings;
  settings.add(request.seeds.randomSeed, function,
               function == CostFunction::PowerLaw ? request.cost.exponent : 0);
  settings.addText(function == CostFunction::Expression ? request.cost.expression : "");
  return {input.frame(), std::move(medium), cost, std::move(seeds), random.fork(1), settings};
}

} // namespace

AnyProblem readProblem(const Request& request, SettingsUsed& usedBefore, Warnings& warnings,
                       const Execution& execution) {
  checkRanges(request);
  const DataByRole inputs(request, warnings, execution);
  const MediumInput input(request, inputs, warnings, execution);
  warnOfUnused(settingsMadeIn(request, inputs, input.frame(), input.hasDensityValues()), usedBefore,
               warnings);
  if (inputs.isMesh && !request.domain.isShaped() && !request.density.uniform &&
      !input.hasDensityValues()) {
    warnOfUnusedScalars(request, warnings, execution.ranks());
  }
  if (input.frame().dimension() == 2) {
    return {readProblemIn<2>(request, inputs, input, warnings, execution)};
  }
  return {readProblemIn<3>(request, inputs, input, warnings, execution)};
}

} // namespace powercells
