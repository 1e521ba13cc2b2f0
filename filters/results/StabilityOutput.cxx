#include "results/StabilityOutput.h"

#include "solver/descent/Stability.h"
#include "solver/energy/Evaluator.h"
#include "support/Error.h"
#include "support/Memory.h"

namespace powercells {

template <int D>
void writeStability(const Problem<D>& problem, State<D> state, int modeCount, double tolerance,
                    const FilterRun& run) {
  const double bytesPerCell = (D == 2 ? 6e3 : 3e4) + 150.0 * (D + 1) * modeCount;
  requireMemory(bytesPerCell * state.size(), run.execution.ranksOnHost(),
                text(modeCount, " modes of ", state.size(), " cells"),
                "Lower `NumberOfModes`, or use fewer cells.");
  run.execution.report(0.95, "Finding the modes");
  Evaluator<D> evaluator(*problem.medium, problem.cost, problem.random, run.execution);
  evaluator.evaluate(state);
  if (state.isHeld()) {
    throw InputError(
        "`NumberOfModes` does not go with a generator that a boundary or a surface holds away from "
        "its centroid. Set it to 0, or turn off `KeepGeneratorsInside`.");
  }
  state.keep(state.indicesWithVolume(run.execution));
  const FaceIntegrals<D> faces = evaluator.facesOf(state, {false, true});
  const Stability<D> stability(state, faces, problem.cost, run.execution);
  const Modes modes = stability.energyModes(modeCount);
  const auto slowest = stability.slowest();

  const double residual = assess(state, problem.cost, run.execution).residual;
  const bool isCritical = residual <= tolerance;
  const int found = count(modes.values);
  if (!isCritical) {
    run.warnings.push_back(
        text("The state is not a critical point: its Residual is ", residual, ", above ", tolerance,
             ". So its modes are only approximate, and ",
             "IsLocalMinimum is 0. Lower `Tolerance` or raise `MaximumIterations`."));
  }
  if (!modes.converged) {
    run.warnings.emplace_back("The search for the modes did not converge, so the Eigenvalues are "
                              "only upper bounds. Try a larger `NumberOfModes`.");
  }
  if (found < modeCount) {
    run.warnings.push_back(text("`NumberOfModes` is ", modeCount, ", but there are only ", found,
                                " for ", state.size(), " cells. All are output."));
  }

  Outputs& outputs = run.outputs;
  std::copy_n(modes.values.data(), found, outputs.addField<double>("Eigenvalues", found));
  *outputs.addField<int>("IsLocalMinimum") = isCritical && !slowest.lowersTheEnergy();
  *outputs.addField<double>("LloydRate") = slowest.rate;
  for (int k = 0; k < found; ++k) {
    const Eigen::MatrixXd mode = byGenerator<D>(modes.vectors.col(k));
    outputs.addArrayBySeed(text("Mode", k), state.seedIds,
                           problem.frame.localAxes().leftCols(D) * mode.topRows(D));
    outputs.addArrayBySeed(text("Mode", k, "Weight"), state.seedIds, mode.row(D));
  }
  activate(outputs.generators.pointArrays, "Mode0", Array::Role::Vectors);
}

POWERCELLS_INSTANTIATE(writeStability);

} // namespace powercells
