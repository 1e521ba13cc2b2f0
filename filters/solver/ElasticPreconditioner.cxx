#include "solver/ElasticPreconditioner.h"

namespace powercells {
namespace {

/// In cells. A finer grid saves some steps in 3D, but not enough for its memory on large problems.
template <int D>
double finestSpacing(int cellCount) {
  return D == 3 && cellCount < 10'000 ? 1 : 1.6;
}

/// Keeps a node that carries almost no mass from being infinitely soft.
constexpr double leastLoad = 0.1;

constexpr int columnsPerBlock = 1 << 13;

} // namespace

template <int D>
ElasticPreconditioner<D>::ElasticPreconditioner(const Domain<D>& domain, const State<D>& state,
                                                const Surrogate& surrogate,
                                                const Surrogate::Units& units,
                                                const Execution& execution)
    : state_(state), surrogate_(surrogate), units_(units), execution_(execution),
      finestSpacing_(finestSpacing<D>(state.size())), grids_(domain, finestSpacing_ * units.length),
      fields_(grids_.levels().size()) {
  if (!fields_.empty()) {
    measureCompliances();
  }
}

template <int D>
void ElasticPreconditioner<D>::measureCompliances() {
  // For each node: the mass that it moves, times the squared size of its cells.
  Eigen::RowVectorXf loads = Eigen::RowVectorXf::Zero(grids_.levels()[0].nodes.prod());
  for (int i = 0; i < state_.size(); ++i) {
    const auto load =
        static_cast<float>(massOf(i) * std::pow(state_.cell(i).size() / units_.length, 2));
    grids_.forEachNodeAt(
        state_.generators[i].position,
        [&](int node, float weight, const auto& /*gradient*/) { loads[node] += weight * load; });
  }
  for (const auto& level : grids_.levels()) {
    const double reach = std::pow(level.spacing / units_.length, 2);
    Field compliance(D, loads.cols());
    for (int node = 0; node < loads.cols(); ++node) {
      for (int axis = 0; axis < D; ++axis) {
        compliance(axis, node) = grids_.isOnWall(level, node, axis)
                                     ? 0
                                     : static_cast<float>(reach / (2 * loads[node] + leastLoad));
      }
    }
    compliances_.push_back(std::move(compliance));
    if (level.fromCoarser.size() > 0) {
      loads = (loads * level.fromCoarser.transpose()).eval();
    }
  }
}

template <int D>
void ElasticPreconditioner<D>::gatherForces(const Direction& gradient) {
  for (int level = 0; level < count(fields_); ++level) {
    if (level > 0) {
      fields_[level].noalias() =
          fields_[level - 1] * grids_.levels()[level - 1].fromCoarser.transpose();
      continue;
    }
    fields_[0].setZero(D, compliances_[0].cols());
    for (int i = 0; i < state_.size(); ++i) {
      const Eigen::Matrix<float, D, 1> force = gradient.col(i).head<D>();
      const auto pressure = static_cast<float>(massOf(i) * gradient(D, i) / finestSpacing_);
      grids_.forEachNodeAt(state_.generators[i].position,
                           [&](int node, float weight, const auto& slope) {
                             fields_[0].col(node) += weight * force + pressure * slope;
                           });
    }
  }
}

template <int D>
Eigen::Matrix<float, D + 1, 1> ElasticPreconditioner<D>::lloydStep(const Direction& gradient,
                                                                   int i) const {
  Eigen::Matrix<float, D + 1, 1> step = gradient.col(i);
  step.template head<D>() /= std::max(2 * massOf(i), 1e-30F);
  step[D] *= surrogate_.massCompliance[i];
  return step;
}

template <int D>
void ElasticPreconditioner<D>::apply(Direction& gradient) {
  gatherForces(gradient);
  for (int level = count(fields_) - 1; level >= 0; --level) {
    fields_[level].array() *= compliances_[level].array();
    if (level + 1 < count(fields_)) {
      fields_[level].noalias() += fields_[level + 1] * grids_.levels()[level].fromCoarser;
    }
  }
  execution_.forEach(state_.size(), columnsPerBlock, [&](int i) {
    Eigen::Matrix<float, D + 1, 1> step = lloydStep(gradient, i);
    float divergence = 0;
    if (!fields_.empty()) {
      grids_.forEachNodeAt(state_.generators[i].position,
                           [&](int node, float weight, const auto& slope) {
                             step.template head<D>() += weight * fields_[0].col(node);
                             divergence += slope.dot(fields_[0].col(node));
                           });
    }
    step[D] += static_cast<float>(massOf(i) * divergence / finestSpacing_);
    gradient.col(i) = step;
  });
}

template <int D>
double ElasticPreconditioner<D>::squaredNorm(const Direction& gradient) {
  gatherForces(gradient);
  double sum = 0;
  for (int level = 0; level < count(fields_); ++level) {
    sum += (fields_[level].array().square() * compliances_[level].array())
               .template cast<double>()
               .sum();
  }
  for (int i = 0; i < state_.size(); ++i) {
    sum += lloydStep(gradient, i).dot(gradient.col(i));
  }
  return sum;
}

template class ElasticPreconditioner<2>;
template class ElasticPreconditioner<3>;

} // namespace powercells
