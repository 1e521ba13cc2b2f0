#include "solver/descent/Lloyd.h"

namespace powercells {

template <int D>
std::vector<double> lloydStep(State<D>& state, Evaluator<D>& evaluator) {
  const Cost& cost = evaluator.cost();
  evaluator.findCentroids(state);
  if (cost.isNone()) {
    evaluator.replant(state);
  } else {
    state.keep(state.indicesThatLast(evaluator.execution()));
  }

  std::vector<double> masses(state.size());
  // A fixed generator may have no mass, where the slope of the cost may have no value.
  const double faintMass =
      state.hasFixed() ? 1e-12 * evaluator.medium().totalMass() / state.size() : 0;
  evaluator.execution().forEach(state.size(), 1 << 11, [&](int i) {
    if (state.lasts(i)) {
      Generator<D>& generator = state.generators[i];
      masses[i] = state.cell(i).mass > 0 ? state.cell(i).mass : faintMass;
      state.move(i, state.toTarget(i));
      generator.weight = 0 - cost(masses[i], generator.position).slope;
    }
  });

  evaluator.evaluate(state);
  keepOnly(masses, evaluator.settle(state));
  return masses;
}

POWERCELLS_INSTANTIATE(lloydStep);

} // namespace powercells
