#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>

#include <limits>
#include <vector>

namespace powercells {

template <int D>
using Vector = Eigen::Matrix<double, D, 1>;

template <int D>
using Box = Eigen::AlignedBox<double, D>;

constexpr double halfTurn = 3.14159265358979323846;
constexpr double epsilon = std::numeric_limits<double>::epsilon();
constexpr double infinity = std::numeric_limits<double>::infinity();

template <int D>
Vector<3> inSpace(const Vector<D>& place) {
  Vector<3> padded = Vector<3>::Zero();
  padded.head<D>() = place;
  return padded;
}

/// The size of a container as an int, which is what the core indexes with.
template <typename Container>
int count(const Container& container) {
  return static_cast<int>(container.size());
}

/// Keeps the items at these rising indices.
template <typename Item>
void keepOnly(std::vector<Item>& items, const std::vector<int>& indices) {
  if (indices.size() == items.size()) {
    return;
  }
  for (int k = 0; k < count(indices); ++k) {
    items[k] = items[indices[k]];
  }
  items.resize(indices.size());
}

/// Compiles a function template for 2D and for 3D.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is the name of a template.
#define POWERCELLS_INSTANTIATE(function)                                                           \
  template decltype(function<2>) function<2>;                                                      \
  template decltype(function<3>) function<3>
// NOLINTEND(bugprone-macro-parentheses)

} // namespace powercells
