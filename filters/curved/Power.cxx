#include "curved/Power.h"

#include <cmath>

namespace powercells {

Power::Power(double exponent)
    : halves_(static_cast<int>(2 * exponent)),
      isPlain_(halves_ == 2 * exponent && std::abs(halves_) <= 6) {
  if (isPlain_) {
    return;
  }
  for (std::size_t k = 0; k + 1 < octaves_.size(); ++k) {
    octaves_[k] = std::pow(std::ldexp(1.0, static_cast<int>(k) - 1023), exponent);
  }
  octaves_.back() = std::pow(HUGE_VAL, exponent);
  for (std::size_t k = 0; k < segments_.size(); ++k) {
    const double inverse = 1 / (1 + (static_cast<double>(k) + 0.5) / 256);
    segments_[k] = {inverse, std::pow(inverse, -exponent)};
  }
  double term = 1;
  for (int k = 0; k < 5; ++k) {
    series_[k] = term *= (exponent - k) / (k + 1);
  }
}

} // namespace powercells
