#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>

#include <limits>

namespace powercells {

template <int D>
using Vector = Eigen::Matrix<double, D, 1>;

template <int D>
using Box = Eigen::AlignedBox<double, D>;

constexpr double epsilon = std::numeric_limits<double>::epsilon();
constexpr double infinity = std::numeric_limits<double>::infinity();

/// The size of a container as an int, which is what the core indexes with.
template <typename Container>
int count(const Container& container) {
  return static_cast<int>(container.size());
}

} // namespace powercells
