#include "support/Random.h"

namespace powercells {

/// Where GCC 12 inlines it twice in one of Eigen's expressions, it may make the loop endless.
double Random::normal() {
  while (true) {
    const double x = 2 * uniform() - 1;
    const double y = 2 * uniform() - 1;
    if (const double square = x * x + y * y; square > 0 && square < 1) {
      return x * std::sqrt(-2 * std::log(square) / square);
    }
  }
}

} // namespace powercells
