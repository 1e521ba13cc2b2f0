#pragma once

#include "support/Execution.h"

#include <Eigen/Core>

#include <vector>

namespace powercells {

/// A step or a gradient, with a column for each cell. Single precision is enough for a direction.
using Direction = Eigen::MatrixXf;

/// A symmetric approximation to the inverse of the Hessian, up to a factor.
class Preconditioner {
public:
  virtual ~Preconditioner() = default;
  virtual void apply(Direction& gradient) const = 0;
  /// gradient · (the gradient after `apply`)
  virtual double squaredNorm(const Direction& gradient) const = 0;
};

/// The memory of L-BFGS (Nocedal 1980): the last few steps with the changes of gradient that they
/// caused. It keeps their products with each other, so that a step takes four passes over the cells
/// however many pairs there are.
class QuasiNewton {
public:
  /// The scale that a pair suggests for the preconditioner costs half as much as applying that. A
  /// full memory may ask only one pair in so many, and then goes half way.
  explicit QuasiNewton(const Execution& execution, int pairsPerScale = 1)
      : execution_(execution), pairsPerScale_(pairsPerScale) {}

  void clear();

  /// A step along which the function is not convex is ignored.
  void remember(const Direction& step, const Direction& gradientChange,
                const Preconditioner& preconditioner);

  /// Forgets all but these rising columns.
  void keepColumns(const std::vector<int>& columns);

  /// The step to the model's minimum.
  void findStep(const Direction& gradient, const Preconditioner& preconditioner,
                Direction& step) const;

private:
  /// Three digits model the curvature as well as sixteen, in a quarter of the memory.
  using Stored = Eigen::Matrix<Eigen::bfloat16, Eigen::Dynamic, Eigen::Dynamic>;

  template <typename Matrix>
  Eigen::VectorXd products(const std::vector<Stored>& list, const Matrix& other) const;
  void addCombination(const std::vector<Stored>& list, const Eigen::VectorXd& shares,
                      float ownShare, Direction& sum) const;

  const Execution& execution_;
  int pairsPerScale_;
  /// Oldest first.
  std::vector<Stored> steps_;
  std::vector<Stored> changes_;
  /// Its upper triangle holds step i · change j.
  Eigen::MatrixXd curvatures_;
  /// What the preconditioner is multiplied by.
  double scale_ = 1;
  int pairCount_ = 0;
};

/// In double precision, and the same for any number of threads.
double dot(const Direction& a, const Direction& b, const Execution& execution);

} // namespace powercells
