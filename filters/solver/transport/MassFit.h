#pragma once

#include "solver/energy/Evaluator.h"
#include "solver/energy/History.h"

namespace powercells {

struct FitOptions {
  /// For the largest relative error of a mass.
  double tolerance = 1e-6;
  /// For each fit.
  int maximumIterations = 100;
  /// Times to move the generators to their centroids and fit again.
  int centroidalSteps = 0;
  /// The first so many seeds stay where they are.
  int fixedCount = 0;
  /// Whether to find greedy places for the others.
  bool placesGreedily = false;
  Random random{0};
  /// In seconds, as Execution::limitTime counts them. The seeds are evaluated in any case.
  double timeLimit = 0;
};

/// Semi-discrete optimal transport: finds the weights, with mean 0, that give each cell its target
/// mass. The targets are positive and sum to the total, and no two seeds are at one place. The cost
/// serves only for the history's energy.
template <int D>
Solution<D> fitMasses(const Medium<D>& medium, const Cost& cost, Generators<D> seeds,
                      const Eigen::VectorXd& targets, const FitOptions& options,
                      const Execution& execution);

} // namespace powercells
