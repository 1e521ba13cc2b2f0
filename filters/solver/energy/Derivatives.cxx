#include "solver/energy/Derivatives.h"

#include "solver/energy/FaceStiffness.h"

namespace powercells {
namespace {

template <int D>
void addBlock(int row, int column, const FaceMoments<D>& block, Entries& entries) {
  for (int k = 0; k <= D; ++k) {
    for (int l = 0; l <= D; ++l) {
      entries.emplace_back((D + 1) * row + k, (D + 1) * column + l, block(k, l));
    }
  }
}

/// Eigen would copy a diagonal that is an expression once for each column.
Sparse withRowsScaled(const Sparse& matrix, const Eigen::VectorXd& factors) {
  return factors.asDiagonal() * matrix;
}

template <int D>
Sparse faceStiffnessOf(int cellCount, const FaceIntegrals<D>& integrals,
                       const Execution& execution) {
  const FaceStiffness<D> stiffness(cellCount, integrals, execution);
  constexpr Eigen::Index perCell = D + 1;
  const auto columnsOf = [&](const Block& block) {
    Entries entries;
    entries.reserve(perCell * perCell * stiffness.blockCountOf(block.begin, block.end));
    for (int i = block.begin; i < block.end; ++i) {
      stiffness.forEachBlockOf(i, [&](int row, const FaceMoments<D>& own) {
        addBlock<D>(row, i - block.begin, own, entries);
      });
    }
    return sparseFrom(perCell * cellCount, perCell * (block.end - block.begin), entries);
  };
  return sparseByColumns(perCell * cellCount, cellCount, perCell, columnsOf, execution);
}

} // namespace

template <int D>
Derivatives<D>::Derivatives(const State<D>& state, const FaceIntegrals<D>& faces, const Cost& cost,
                            const Execution& execution)
    : state_(state), execution_(execution), slopes_(state.size()), curvatures_(state.size()),
      stiffness_(faceStiffnessOf(state.size(), faces, execution)) {
  for (int i = 0; i < state.size(); ++i) {
    const Jet f = state.cell(i).mass > 0 ? cost(state.cell(i).mass) : Jet();
    slopes_[i] = f.slope;
    curvatures_[i] = std::min(f.curvature, 0.0);
  }
}

template <int D>
template <typename ColumnsOf>
Sparse Derivatives<D>::byColumns(Eigen::Index rows, const ColumnsOf& columnsOf) const {
  const auto ofCells = [&](const Block& block) {
    return columnsOf((D + 1) * block.begin, (D + 1) * (block.end - block.begin));
  };
  return sparseByColumns(rows, state_.size(), D + 1, ofCells, execution_);
}

template <int D>
Sparse Derivatives<D>::weightsOfVariables() const {
  Entries entries;
  for (int i = 0; i < state_.size(); ++i) {
    entries.emplace_back(i, (D + 1) * i + D, 1);
  }
  return sparseFrom(state_.size(), stiffness_.cols(), entries);
}

template <int D>
Sparse Derivatives<D>::ofMasses() const {
  const Sparse weights = weightsOfVariables();
  return byColumns(state_.size(), [&](int first, int size) {
    return Sparse(weights * stiffness_.middleCols(first, size));
  });
}

template <int D>
Sparse Derivatives<D>::ofLloydMaps() const {
  Entries entries;
  for (int i = 0; i < state_.size(); ++i) {
    if (const CellMoments<D>& cell = state_.cell(i); cell.mass > 0) {
      FaceMoments<D> block = FaceMoments<D>::Identity() / (2 * cell.mass);
      block.col(D) << -cell.toCentroid / cell.mass, -curvatures_[i];
      addBlock<D>(i, i, block, entries);
    }
  }
  return sparseFrom(stiffness_.rows(), stiffness_.cols(), entries) * stiffness_;
}

template <int D>
Eigen::VectorXd Derivatives<D>::energyGradient() const {
  Eigen::VectorXd own = Eigen::VectorXd::Zero(stiffness_.cols());
  Eigen::VectorXd prices = own;
  for (int i = 0; i < state_.size(); ++i) {
    byGenerator<D>(own).col(i).template head<D>() =
        -2 * state_.cell(i).mass * state_.cell(i).toCentroid;
    byGenerator<D>(prices)(D, i) = state_.generators[i].weight + slopes_[i];
  }
  return own + stiffness_ * prices;
}

template <int D>
Sparse Derivatives<D>::energyHessian() const {
  Eigen::VectorXd inertia = Eigen::VectorXd::Zero(stiffness_.cols());
  for (int i = 0; i < state_.size(); ++i) {
    byGenerator<D>(inertia).col(i).template head<D>().setConstant(2 * state_.cell(i).mass);
  }
  const Sparse masses = ofMasses();
  const Sparse softened = withRowsScaled(masses, (-curvatures_).cwiseSqrt());
  const Sparse softenedBack = softened.transpose();
  const Sparse diagonal(inertia.asDiagonal());
  return byColumns(stiffness_.rows(), [&](int first, int size) {
    // −K between positions, K between weights, and 0 between the two.
    Sparse local = stiffness_.middleCols(first, size);
    for (int column = 0; column < size; ++column) {
      for (Sparse::InnerIterator entry(local, column); entry; ++entry) {
        entry.valueRef() *=
            (entry.index() % (D + 1) == D ? 1 : 0) - (column % (D + 1) == D ? 0 : 1);
      }
    }
    return Sparse(diagonal.middleCols(first, size) + local -
                  Sparse(softenedBack * softened.middleCols(first, size)));
  });
}

template <int D>
Eigen::VectorXd Derivatives<D>::lloydScales() const {
  Eigen::VectorXd scales(stiffness_.cols());
  for (int i = 0; i < state_.size(); ++i) {
    const double mass = state_.cell(i).mass;
    byGenerator<D>(scales).col(i).setConstant(
        mass > 0 && !state_.isFixed(i) ? 1 / std::sqrt(2 * mass) : 0);
    byGenerator<D>(scales)(D, i) = std::sqrt(-curvatures_[i]);
  }
  return scales;
}

template <int D>
Sparse Derivatives<D>::scaledHessian() const {
  const Eigen::VectorXd scales = lloydScales();
  return byColumns(stiffness_.rows(), [&](int first, int size) {
    Sparse hessian = stiffness_.middleCols(first, size);
    for (int column = 0; column < size; ++column) {
      for (Sparse::InnerIterator entry(hessian, column); entry; ++entry) {
        entry.valueRef() = (entry.index() == first + column ? 1 : 0) -
                           scales[entry.index()] * scales[first + column] * entry.value();
      }
    }
    return hessian;
  });
}

template <int D>
Eigen::VectorXd Derivatives<D>::lloydStep() const {
  Eigen::VectorXd step(stiffness_.cols());
  for (int i = 0; i < state_.size(); ++i) {
    byGenerator<D>(step).col(i) << state_.toTarget(i),
        state_.cell(i).mass > 0 ? -slopes_[i] - state_.generators[i].weight : 0;
  }
  return step;
}

template class Derivatives<2>;
template class Derivatives<3>;

} // namespace powercells
