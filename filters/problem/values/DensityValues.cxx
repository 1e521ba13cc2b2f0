#include "problem/values/DensityValues.h"

#include "support/Error.h"

#include <algorithm>
#include <cmath>
#include <iomanip>

namespace powercells {
namespace {

constexpr int valuesPerBlock = 1 << 18;

bool isAmong(double value, std::initializer_list<double> marks, double tolerance) {
  return std::any_of(marks.begin(), marks.end(),
                     [&](double mark) { return std::abs(value / mark - 1) <= tolerance; });
}

/// Rows of nines, and the ends of integer types.
bool isSmallMark(double size) {
  return isAmong(
      size, {999, 999.9, 9999, 9999.9, 99999, 999999, 9999999, 32767, 32768, 65535, 0x1p31, 0x1p32},
      1e-7);
}

bool isNegativeMark(double value) {
  return value < 0 && (value < -1e19 || isSmallMark(-value));
}

bool standsFarApart(const ValueSurvey& survey) {
  return survey.runnerUp > 0 && survey.highest > 1e6 * survey.runnerUp;
}

/// The largest float and NetCDF's default are never data. The marks of climate and weather models
/// may be, unless they stand far above all else.
bool isSureMark(const ValueSurvey& survey) {
  return isAmong(survey.highest, {3.402e38, 9.969e36}, 1e-3) ||
         (standsFarApart(survey) && isAmong(survey.highest, {1e20, 9.999e20}, 1e-6));
}

bool isLikelyMark(const ValueSurvey& survey) {
  const double value = survey.highest;
  const bool isRound =
      value > 9e14 && isAmong(value, {std::pow(10, std::round(std::log10(value)))}, 1e-3);
  return (isRound && standsFarApart(survey) && survey.atHighest > 1) ||
         (isSmallMark(value) && survey.runnerUp > 0 && value > 3 * survey.runnerUp);
}

std::string remedyForMark(double mark) {
  return text("In the NetCDF reader, turn on Replace Fill Value With Nan. Where that leaves it in, "
              "or for any other file, replace it in the Calculator: if(name > ",
              0.9 * mark, ", 0, name).");
}

void checkSizes(const ValueSurvey& survey, const std::string& title, double power) {
  const double most = std::pow(largestValue, 1 / power);
  if (survey.lowest < 1 / most || survey.highest > most) {
    throw InputError("`ValuesAreSizes` is on, but ", title, " has the value ",
                     survey.lowest < 1 / most ? survey.lowest : survey.highest,
                     ". Give sizes from ", 1 / most, " to ", most,
                     ", or NaN where no cells are wanted.");
  }
}

} // namespace

void ValueSurvey::operator+=(const ValueSurvey& other) {
  lowest = std::min(lowest, other.lowest);
  negatives += other.negatives;
  if (other.highest > highest) {
    runnerUp = std::max(highest, other.runnerUp);
    highest = other.highest;
    atHighest = other.atHighest;
  } else if (other.highest == highest) {
    runnerUp = std::max(runnerUp, other.runnerUp);
    atHighest += other.atHighest;
  } else {
    runnerUp = std::max(runnerUp, other.highest);
  }
}

void ValueSurvey::add(const double* values, int valueCount, const Execution& execution) {
  std::vector<ValueSurvey> parts(execution.threads());
  execution.forEachBlock(valueCount, valuesPerBlock, [&](const Block& block) {
    ValueSurvey own;
    for (int k = block.begin; k < block.end; ++k) {
      own += {values[k], values[k], 0, 1, values[k] < 0 ? 1 : 0};
    }
    parts[block.worker] += own;
  });
  for (const ValueSurvey& part : parts) {
    *this += part;
  }
}

DensityValues::DensityValues(const ValueSurvey& own, const std::string& title,
                             const DensitySettings& settings, int dimension, Warnings& warnings,
                             const Ranks& ranks)
    : inverts_(settings.invert), reading_(settings.reading),
      sizePower_(settings.sizePowers[dimension == 3 ? 1 : 0]) {
  for (const ValueSurvey& part : ranks.gather(std::vector{own})) {
    survey_ += part;
  }
  const auto [lowest, highest, runnerUp, atHighest, negatives] = survey_;
  if (highest > largestValue || std::isinf(std::min(lowest, 0.0))) {
    throw InputError("Density ", title, " has the value ",
                     highest > largestValue ? highest : lowest,
                     ". Values must be finite and no larger than ", largestValue,
                     ": replace it with the Calculator.");
  }
  if (reading_ != Reading::Density) {
    if (reading_ == Reading::Presence && (isSureMark(survey_) || isNegativeMark(lowest))) {
      warnings.push_back(text(
          "The array ", title, " has the value ", isSureMark(survey_) ? highest : lowest,
          ". It counts in the means, but looks like a NoData or fill value. Replace it with NaN."));
    }
    return;
  }
  if (isSureMark(survey_)) {
    throw InputError("Density ", title, " has the value ", highest,
                     ", which looks like a NoData or fill value. ", remedyForMark(highest));
  }
  if (sizePower_ > 0) {
    checkSizes(survey_, title, sizePower_);
  }
  if (negatives > 0 && !settings.clampNegative) {
    throw InputError(
        "Density ", title, " has ", negatives, " negative values (the lowest is ", lowest,
        isNegativeMark(lowest)
            ? ", which looks like a NoData or fill value). Turn on `ClampNegativeDensity` to read "
              "it as 0 or, in the NetCDF reader, Replace Fill Value With Nan."
            : "). Turn on `ClampNegativeDensity`, or shift it with the Calculator.");
  }
  if (isLikelyMark(survey_)) {
    warnings.push_back(text("Density ", title, " has the value ", std::setprecision(10), highest,
                            " in ", atHighest, " places, and nothing else above ", runnerUp,
                            ". It counts as mass, but looks like a NoData or fill value. ",
                            remedyForMark(highest)));
  }
}

void DensityValues::convert(double* values, int valueCount, const Execution& execution) const {
  execution.forEach(valueCount, valuesPerBlock, [&](int k) {
    if (reading_ == Reading::Negative || reading_ == Reading::Presence) {
      values[k] = reading_ == Reading::Negative || std::isnan(values[k]) ? -values[k] : 1;
    }
    const double clamped = std::max(values[k], 0.0);
    const bool isMissing = std::isnan(clamped) || (inverts_ && isNegativeMark(values[k]));
    values[k] = isMissing ? 0 : inverts_ ? survey_.highest - clamped : clamped;
    if (sizePower_ > 0 && !isMissing) {
      values[k] = std::pow(values[k], -sizePower_);
    }
  });
}

InputError noMassError(const std::string& title, bool isInverted) {
  if (title.empty()) {
    return InputError("The image is hidden throughout the domain, so there is no mass. Choose a "
                      "domain where it shows or, in Resample To Image, raise Sampling Dimensions.");
  }
  return InputError("Density ", title, isInverted ? ", inverted," : "",
                    " is 0 throughout the domain, so there is no mass. Choose another "
                    "`DensityArray` or domain, or turn on `UniformDensity`.");
}

} // namespace powercells
