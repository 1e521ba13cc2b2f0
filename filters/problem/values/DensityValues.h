#pragma once

#include "settings/Request.h"
#include "support/Error.h"
#include "support/Execution.h"
#include "support/Vector.h"

#include <cstdint>

namespace powercells {

/// What the values of a density array hold, NaN aside.
struct ValueSurvey {
  double lowest = infinity;
  double highest = 0;
  /// The highest value below that.
  double runnerUp = 0;
  std::int64_t atHighest = 0;
  std::int64_t negatives = 0;

  void add(const double* values, int valueCount, const Execution& execution);
  void operator+=(const ValueSurvey& other);
};

/// Turns the values of an array into a density, as the settings ask.
class DensityValues {
public:
  /// From each process's survey of its own values. Throws InputError, which uses the title, for
  /// values that no density can have, and warns of those that may stand for missing data.
  DensityValues(const ValueSurvey& own, const std::string& title, const DensitySettings& settings,
                int dimension, Warnings& warnings, const Ranks& ranks);

  void convert(double* values, int valueCount, const Execution& execution) const;

private:
  ValueSurvey survey_;
  bool inverts_;
  Reading reading_;
  double sizePower_;
};

/// For a density that is 0 throughout the domain.
InputError noMassError(const std::string& title, bool isInverted);

} // namespace powercells
