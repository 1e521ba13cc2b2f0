#pragma once

#include "solver/descent/Surrogate.h"

namespace powercells {

/// Turns the Surrogate's gradient into the step of Algorithm 1.
template <int D>
class LloydPreconditioner : public Preconditioner {
public:
  /// It reads the state and the surrogate as they are when it is applied.
  LloydPreconditioner(const State<D>& state, const Surrogate& surrogate,
                      const Surrogate::Units& units, const Execution& execution)
      : state_(state), surrogate_(surrogate), units_(units), execution_(execution) {}

  void apply(Direction& gradient) const override {
    execution_.forEach(static_cast<int>(gradient.cols()), columnsPerBlock,
                       [&](int i) { gradient.col(i) = stepOf(gradient, i); });
  }

  double squaredNorm(const Direction& gradient) const override {
    return execution_.sumOverCells(static_cast<int>(gradient.cols()), columnsPerBlock,
                                   [&](int i) { return stepOf(gradient, i).dot(gradient.col(i)); });
  }

  /// Comes before each step, once the state has been evaluated.
  virtual void prepare(State<D>& /*state*/) {}

protected:
  static constexpr int columnsPerBlock = 1 << 11;

  float massOf(int i) const { return static_cast<float>(state_.cell(i).mass / units_.mass); }
  float stiffnessOf(int i) const {
    return static_cast<float>(state_.meanStiffnessOf(i) / (units_.mass * units_.firmness));
  }

  Eigen::Matrix<float, D + 1, 1> stepOf(const Direction& gradient, int i) const {
    Eigen::Matrix<float, D + 1, 1> step = gradient.col(i);
    step.template head<D>() /= std::max(2 * stiffnessOf(i), 1e-30F);
    step[D] *= surrogate_.massCompliance[i];
    return step;
  }

  /// The square roots of what the gradient is multiplied by.
  Eigen::Matrix<float, D + 1, 1> rootsOf(int i) const {
    Eigen::Matrix<float, D + 1, 1> roots;
    roots.fill(1 / std::sqrt(std::max(2 * stiffnessOf(i), 1e-30F)));
    roots[D] = std::sqrt(surrogate_.massCompliance[i]);
    return roots;
  }

  const Surrogate::Units& units() const { return units_; }
  const State<D>& state() const { return state_; }
  const Execution& execution() const { return execution_; }

private:
  const State<D>& state_;
  const Surrogate& surrogate_;
  Surrogate::Units units_;
  const Execution& execution_;
};

} // namespace powercells
