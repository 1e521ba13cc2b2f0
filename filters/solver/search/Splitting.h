#pragma once

#include "medium/State.h"
#include "solver/energy/Cost.h"
#include "support/Random.h"

namespace powercells {

/// What one more cell near this one would save in transport, once all have relaxed.
template <int D>
double savingOfOneMore(const State<D>& state, int i) {
  return state.distance().degree() / state.moments.dimension * state.cell(i).transport;
}

/// What it would add to the cost: f − m f′.
template <int D>
double costOfOneMore(const State<D>& state, int i, const Cost& cost) {
  const double mass = state.cell(i).mass;
  const Jet f = mass > 0 ? cost(mass, state.generators[i].position) : Jet();
  return f.value - mass * f.slope;
}

template <int D>
double gainOfOneMore(const State<D>& state, int i, const Cost& cost) {
  return savingOfOneMore(state, i) - costOfOneMore(state, i, cost);
}

template <int D>
Vector<D> normalStep(Random& random) {
  return Vector<D>::NullaryExpr([&random] { return random.normal(); });
}

/// Moves a generator to one side of its cell, unless it is fixed, and returns one for the other.
template <int D>
Generator<D> twinOf(State<D>& state, int i, Random& random) {
  const Vector<D> step = 0.25 * state.sizeOf(i) * normalStep<D>(random).normalized();
  const Generator<D>& generator = state.generators[i];
  const Vector<D> across = state.isFixed(i) ? Vector<D>(state.cell(i).toCentroid + step) : 2 * step;
  if (!state.isFixed(i)) {
    state.move(i, -step);
  }
  return {state.distance().moved(generator.position, across), generator.weight};
}

} // namespace powercells
