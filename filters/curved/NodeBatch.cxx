#include "curved/NodeBatch.h"

#include "support/Lanes.h"

namespace powercells {
namespace {

template <int D>
POWERCELLS_VECTORISED void
addNodesInLanes(const Power& power, const std::array<const double*, D>& steps,
                const double* squares, const double* weights, int size, Sums<D>& sums) {
  Lanes mass = 0;
  Lanes transport = 0;
  Lanes spread = 0;
  std::array<Lanes, D> pull;
  std::array<Lanes, std::size_t{D} * D> outer;
  pull.fill(0);
  outer.fill(0);
  for (int k = 0; k < size; k += 4) {
    const Lanes q = Lanes::load(squares + k);
    const Lanes kernel = Lanes::load(weights + k) * power.ofFour(q);
    const Lanes level = kernel * q;
    mass += Lanes::load(weights + k);
    transport += level * q;
    spread += level;
    for (int row = 0; row < D; ++row) {
      const Lanes step = Lanes::load(steps[row] + k);
      pull[row] += level * step;
      for (int column = 0; column <= row; ++column) {
        outer[D * row + column] += kernel * step * Lanes::load(steps[column] + k);
      }
    }
  }
  sums.mass += mass.sum();
  sums.transport += transport.sum();
  sums.spread += spread.sum();
  for (int row = 0; row < D; ++row) {
    sums.pull[row] += pull[row].sum();
    for (int column = 0; column < D; ++column) {
      sums.outer(row, column) += outer[D * std::max(row, column) + std::min(row, column)].sum();
    }
  }
}

} // namespace

template <int D>
void NodeBatch<D>::flush() {
  if (size_ == 0) {
    return;
  }
  std::array<const double*, D> steps{};
  for (; size_ % 4 != 0; ++size_) {
    for (Column& column : steps_) {
      column[size_] = 0;
    }
    squares_[size_] = 1;
    weights_[size_] = 0;
  }
  for (int axis = 0; axis < D; ++axis) {
    steps[axis] = steps_[axis].data();
  }
  addNodesInLanes<D>(metric_.kernel(), steps, squares_.data(), weights_.data(), size_, sums_);
  size_ = 0;
}

template class NodeBatch<2>;
template class NodeBatch<3>;

} // namespace powercells
