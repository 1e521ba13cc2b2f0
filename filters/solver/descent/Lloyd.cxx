#include "solver/descent/Lloyd.h"

namespace powercells {

template <int D>
std::vector<double> lloydStep(State<D>& state, Evaluator<D>& evaluator) {
  const Cost& cost = evaluator.cost();
  if (cost.isNone()) {
    evaluator.replant(state);
  } else {
    state.keep(state.indicesWithMass(evaluator.execution()));
  }

  std::vector<double> masses(state.size());
  evaluator.execution().forEach(state.size(), 1 << 11, [&](int i) {
    if (const CellMoments<D>& cell = state.cell(i); cell.mass > 0) {
      Generator<D>& generator = state.generators[i];
      generator.position += state.toTarget(i);
      generator.weight = 0 - cost(cell.mass).slope;
      masses[i] = cell.mass;
    }
  });

  evaluator.evaluate(state);
  keepOnly(masses, evaluator.settle(state));
  return masses;
}

template std::vector<double> lloydStep(State<2>&, Evaluator<2>&);
template std::vector<double> lloydStep(State<3>&, Evaluator<3>&);

} // namespace powercells
