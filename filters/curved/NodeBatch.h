#pragma once

#include "curved/Sums.h"

#include <array>

namespace powercells {

/// Does what Sums::add does, for many nodes and four at a time.
template <int D>
class NodeBatch {
public:
  /// It must outlive the batch.
  explicit NodeBatch(const Gauge& gauge) : gauge_(gauge) {}

  void add(const Vector<D>& step, double q, double weight) {
    addEach(1, [&](int /*k*/) { return Node{{step[0], step[1], step[D - 1]}, q, weight}; });
  }

  struct Node {
    /// In 2D the last is not used.
    std::array<double, 3> step;
    double q;
    double weight;
  };
  static constexpr int longestRun = 80;
  /// Calls nodeAt(k) for each of a run.
  template <typename NodeAt>
  void addEach(int nodeCount, const NodeAt& nodeAt) {
    int size = size_;
    for (int k = 0; k < nodeCount; ++k) {
      const Node node = nodeAt(k);
      for (int axis = 0; axis < D; ++axis) {
        steps_[axis][size] = node.step[axis];
      }
      squares_[size] = node.q;
      weights_[size] = node.weight;
      size += node.weight != 0 ? 1 : 0;
    }
    size_ = size;
    if (size >= capacity - longestRun) {
      flush();
    }
  }

  /// Of all so far. More may be added to them directly.
  Sums<D>& sums() {
    flush();
    return sums_;
  }

private:
  static constexpr int capacity = 256;
  using Column = std::array<double, capacity>;

  void flush();

  const Gauge& gauge_;
  std::array<Column, D> steps_;
  Column squares_;
  Column weights_;
  int size_ = 0;
  Sums<D> sums_;
};

} // namespace powercells
