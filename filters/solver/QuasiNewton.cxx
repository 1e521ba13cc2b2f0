#include "solver/QuasiNewton.h"

#include <utility>

namespace powercells {

void QuasiNewton::remember(Eigen::MatrixXd step, Eigen::MatrixXd gradientChange) {
  if (const double curvature = dot(step, gradientChange); curvature > 0) {
    if (pairs_.size() == capacity) {
      pairs_.pop_front();
    }
    pairs_.push_back({std::move(step), std::move(gradientChange), curvature});
  }
}

void QuasiNewton::keepColumns(const std::vector<int>& columns) {
  for (const Pair& pair : std::exchange(pairs_, {})) {
    remember(pair.step(Eigen::all, columns), pair.change(Eigen::all, columns));
  }
}

Eigen::MatrixXd QuasiNewton::step(const Eigen::MatrixXd& gradient,
                                  const Preconditioner& precondition) const {
  Eigen::MatrixXd result = -gradient;
  std::vector<double> shares(pairs_.size());
  for (std::size_t k = pairs_.size(); k-- > 0;) {
    shares[k] = dot(pairs_[k].step, result) / pairs_[k].curvature;
    result -= shares[k] * pairs_[k].change;
  }
  result = precondition(result);
  if (!pairs_.empty()) {
    const Pair& last = pairs_.back();
    result *= last.curvature / dot(last.change, precondition(last.change));
  }
  for (std::size_t k = 0; k < pairs_.size(); ++k) {
    result += (shares[k] - dot(pairs_[k].change, result) / pairs_[k].curvature) * pairs_[k].step;
  }
  return result;
}

} // namespace powercells
