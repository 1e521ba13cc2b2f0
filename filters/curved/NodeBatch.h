#pragma once

#include "curved/Sums.h"

#include <array>

namespace powercells {

/// Does what Sums::add does, for many nodes and four at a time.
template <int D>
class NodeBatch {
public:
  /// It must outlive the batch.
  explicit NodeBatch(const TabulatedMetric& metric) : metric_(metric) {}

  void add(const Vector<D>& step, double q, double weight) {
    for (int axis = 0; axis < D; ++axis) {
      steps_[axis][size_] = step[axis];
    }
    squares_[size_] = q;
    weights_[size_] = weight;
    take(weight != 0 ? 1 : 0);
  }

  /// The same for a node in each lane.
  POWERCELLS_INLINE void addFour(const std::array<Lanes, D>& steps, const Lanes& squares,
                                 const Lanes& weights) {
    const int at = size_;
    POWERCELLS_UNROLL
    for (int axis = 0; axis < D; ++axis) {
      steps[axis].store(&steps_[axis][at]);
    }
    squares.store(&squares_[at]);
    weights.store(&weights_[at]);
    take(4);
  }

  /// Of all so far. More may be added to them directly.
  Sums<D>& sums() {
    flush();
    return sums_;
  }

private:
  static constexpr int capacity = 256;
  using Column = std::array<double, capacity>;

  void take(int nodeCount) {
    size_ += nodeCount;
    if (size_ > capacity - 4) {
      flush();
    }
  }
  POWERCELLS_NEVER_INLINE void flush();

  const TabulatedMetric& metric_;
  std::array<Column, D> steps_;
  Column squares_;
  Column weights_;
  int size_ = 0;
  Sums<D> sums_;
};

} // namespace powercells
