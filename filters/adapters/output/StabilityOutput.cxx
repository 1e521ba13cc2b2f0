#include "adapters/output/StabilityOutput.h"

#include "solver/descent/Stability.h"
#include "solver/energy/Evaluator.h"
#include "support/Error.h"
#include "support/Memory.h"

#include <vtkPointData.h>

namespace powercells {

template <int D>
void writeStability(const Problem<D>& problem, State<D> state, int modeCount, double tolerance,
                    const FilterRun& run) {
  const double bytesPerCell = (D == 2 ? 6e3 : 3e4) + 150.0 * (D + 1) * modeCount;
  requireMemory(bytesPerCell * state.size(), run.execution.ranksOnHost(),
                text(modeCount, " modes of ", state.size(), " cells"),
                "Lower Number Of Modes, or use fewer cells.");
  run.execution.report(0.95, "Finding the modes");
  Evaluator<D> evaluator(*problem.medium, problem.cost, problem.random, run.execution);
  evaluator.evaluate(state);
  if (state.isHeld()) {
    throw InputError(
        "Number Of Modes does not go with a generator that a boundary or a surface holds away from "
        "its centroid. Set it to 0, or turn off Keep Generators Inside.");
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
             "IsLocalMinimum is 0. Lower Tolerance or raise Maximum Iterations."));
  }
  if (!modes.converged) {
    run.warnings.emplace_back("The search for the modes did not converge, so the Eigenvalues are "
                              "only upper bounds. Try a larger Number Of Modes.");
  }
  if (found < modeCount) {
    run.warnings.push_back(text("Number Of Modes is ", modeCount, ", but there are only ", found,
                                " for ", state.size(), " cells. All are output."));
  }

  const Outputs& outputs = run.outputs;
  std::copy_n(modes.values.data(), found, outputs.addField<vtkDoubleArray>("Eigenvalues", found));
  *outputs.addField<vtkIntArray>("IsLocalMinimum") = isCritical && !slowest.lowersTheEnergy();
  *outputs.addField<vtkDoubleArray>("LloydRate") = slowest.rate;
  for (int k = 0; k < found; ++k) {
    const Eigen::MatrixXd mode = byGenerator<D>(modes.vectors.col(k));
    outputs.addArrayBySeed(text("Mode", k), state.seedIds,
                           problem.frame.localAxes().leftCols(D) * mode.topRows(D));
    outputs.addArrayBySeed(text("Mode", k, "Weight"), state.seedIds, mode.row(D));
  }
  outputs.generators->GetPointData()->SetActiveVectors("Mode0");
}

template void writeStability(const Problem<2>&, State<2>, int, double, const FilterRun&);
template void writeStability(const Problem<3>&, State<3>, int, double, const FilterRun&);

} // namespace powercells
