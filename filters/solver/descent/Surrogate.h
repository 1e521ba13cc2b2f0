#pragma once

#include "algebra/QuasiNewton.h"
#include "solver/energy/Assessment.h"
#include "support/CompensatedSum.h"

#include <vector>

namespace powercells {

/// The function that Algorithm 1 minimises by turns. With a nominal mass μᵢ for each cell and the
/// weights wᵢ = −f′(μᵢ),
///
///     Φ(X, μ) = Σ ∫ |x − xᵢ|ᵖ ρ + f(μᵢ) + f′(μᵢ) (mᵢ − μᵢ)
///
/// lies above E and touches it where μ = m. Its gradient needs nothing but the cells' moments.
/// Where generators are confined, or the cost depends on place, the way to their targets stands for
/// it.
struct Surrogate {
  /// A cell's column of a Direction is xᵢ and then μᵢ, in these units.
  struct Units {
    double length = 1;
    double mass = 1;
    /// A cell's stiffness for each unit of its mass.
    double firmness = 1;
  };

  double value = 0;
  /// In the unit mass × length² × firmness.
  Direction gradient;
  /// −1 / f″(μᵢ) in the same units, or 0 where f is straight. It turns the gradient by μᵢ into the
  /// step of Algorithm 1, as 1 / 2mᵢ does that by xᵢ.
  std::vector<float> massCompliance;

  /// nominalMassOf(i) gives μᵢ. The gradient is by the first `freeCount` cells.
  template <int D, typename NominalMassOf>
  void evaluate(const State<D>& state, int freeCount, const NominalMassOf& nominalMassOf,
                const Cost& cost, const Units& units, const Execution& execution) {
    constexpr int blockSize = 1 << 10;
    gradient.resize(D + 1, freeCount);
    massCompliance.resize(freeCount);
    const double perSquare = 1 / (units.length * units.length * units.firmness);
    std::vector<double> values(blockCount(state.size(), blockSize));
    execution.forEachBlock(state.size(), blockSize, [&](const Block& block) {
      CompensatedSum sum;
      for (int i = block.begin; i < block.end; ++i) {
        const CellMoments<D>& cell = state.cell(i);
        const double nominalMass = nominalMassOf(i);
        const Jet f = cost(nominalMass, state.generators[i].position);
        sum += cell.transport + f.value + f.slope * (cell.mass - nominalMass);
        if (i >= freeCount) {
          continue;
        }
        const Vector<D> slope =
            state.moments.stiffnesses.empty()
                ? Vector<D>(-2 * cell.mass / (units.mass * units.length) * state.toTarget(i))
                : Vector<D>(-2 / (units.mass * units.length * units.firmness) * state.pullOn(i));
        gradient.col(i).head<D>() = slope.template cast<float>();
        gradient(D, i) = static_cast<float>(f.curvature * (cell.mass - nominalMass) * perSquare);
        const double stiffness = -f.curvature * units.mass * perSquare;
        massCompliance[i] = stiffness > 1e-12 ? static_cast<float>(1 / stiffness) : 0;
      }
      values[block.index] = sum.value();
    });
    CompensatedSum total;
    for (const double part : values) {
      total += part;
    }
    value = execution.owners().sumOf(total.value()) + state.moments.otherEnergy();
  }
};

} // namespace powercells
