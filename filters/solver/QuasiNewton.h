#pragma once

#include <Eigen/Core>

#include <deque>
#include <functional>
#include <vector>

namespace powercells {

/// The memory of L-BFGS (Nocedal 1980): the last few steps with the changes of gradient that they
/// caused. Variables are matrices with a column for each cell.
class QuasiNewton {
public:
  using Preconditioner = std::function<Eigen::MatrixXd(const Eigen::MatrixXd&)>;

  bool isEmpty() const { return pairs_.empty(); }
  void clear() { pairs_.clear(); }

  /// A step along which the function is not convex is ignored.
  void remember(Eigen::MatrixXd step, Eigen::MatrixXd gradientChange);

  /// Forgets all but these columns.
  void keepColumns(const std::vector<int>& columns);

  /// The step to the model's minimum, starting from an approximate inverse of the Hessian.
  Eigen::MatrixXd step(const Eigen::MatrixXd& gradient, const Preconditioner& precondition) const;

private:
  struct Pair {
    Eigen::MatrixXd step;
    Eigen::MatrixXd change;
    double curvature;
  };

  static constexpr std::size_t capacity = 12;
  std::deque<Pair> pairs_;
};

inline double dot(const Eigen::MatrixXd& a, const Eigen::MatrixXd& b) {
  return a.cwiseProduct(b).sum();
}

} // namespace powercells
