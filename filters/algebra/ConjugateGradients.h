#pragma once

#include "support/Vector.h"

#include <utility>

namespace powercells {

/// Minimises ½ yᵀ A y − b · y from y = 0, and returns y. times(direction) gives A times it.
/// precondition(residual, guess) sets the guess, or returns false if the residual is small enough.
///
/// It also ends where A is not positive. With a finite radius it then goes on to that, and never
/// beyond (Steihaug 1983).
template <typename Values, typename Times, typename Precondition>
Values conjugateGradients(Values b, const Times& times, const Precondition& precondition,
                          int mostSteps, double radius = infinity) {
  const auto dot = [](const Values& x, const Values& y) { return x.cwiseProduct(y).sum(); };
  Values& residual = b;
  Values y = Values::Zero(b.rows(), b.cols());
  Values direction = y;
  Values guess = y;
  double last = infinity;
  for (int step = 0; step < mostSteps && precondition(residual, guess); ++step) {
    const double alignment = dot(residual, guess);
    direction = guess + alignment / std::exchange(last, alignment) * direction;
    const Values product = times(direction);
    const double length = alignment / dot(direction, product);
    if (radius < infinity && !(length > 0 && (y + length * direction).norm() < radius)) {
      direction.normalize();
      const double along = dot(y, direction);
      return y + (std::sqrt(along * along + radius * radius - y.squaredNorm()) - along) * direction;
    }
    if (!(length > 0 && length < infinity)) {
      break;
    }
    y += length * direction;
    residual -= length * product;
  }
  return y;
}

} // namespace powercells
