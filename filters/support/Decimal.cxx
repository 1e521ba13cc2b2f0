#include "support/Decimal.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <string>

namespace powercells {

#if defined(__cpp_lib_to_chars) && !defined(POWERCELLS_PORTABLE)

std::optional<double> takeDecimal(std::string_view& text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc()) {
    return std::nullopt;
  }
  text.remove_prefix(end - text.data());
  return value;
}

#else

namespace {

/// In either case. The word is in lower case.
bool takeWord(std::string_view& text, std::string_view word) {
  const bool isThere =
      text.size() >= word.size() &&
      std::equal(word.begin(), word.end(), text.begin(), [](char wanted, char given) {
        return wanted == (given >= 'A' && given <= 'Z' ? given - 'A' + 'a' : given);
      });
  text.remove_prefix(isThere ? word.size() : 0);
  return isThere;
}

std::string_view takeDigits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

long long takeExponent(std::string_view& text) {
  std::string_view rest = text;
  if (!takeWord(rest, "e")) {
    return 0;
  }
  const bool isNegative = !takeWord(rest, "+") && takeWord(rest, "-");
  long long size = 0;
  for (const char digit : takeDigits(rest)) {
    size = std::min(10 * size + (digit - '0'), 1LL << 40U);
    text = rest;
  }
  return isNegative ? -size : size;
}

std::optional<double> takeUnsigned(std::string_view& text) {
  if (takeWord(text, "infinity") || takeWord(text, "inf")) {
    return HUGE_VAL;
  }
  if (takeWord(text, "nan")) {
    return std::nan("");
  }
  std::string digits(takeDigits(text));
  const std::string_view fraction = takeWord(text, ".") ? takeDigits(text) : "";
  digits += fraction;
  // Without its point, a number reads the same in every locale.
  const long long exponent = takeExponent(text) - static_cast<long long>(fraction.size());
  const double value = std::strtod((digits + 'e' + std::to_string(exponent)).c_str(), nullptr);
  const bool underflows = value == 0 && digits.find_first_not_of('0') != std::string::npos;
  return digits.empty() || underflows || std::isinf(value) ? std::nullopt : std::optional(value);
}

} // namespace

std::optional<double> takeDecimal(std::string_view& text) {
  std::string_view rest = text;
  const bool isNegative = takeWord(rest, "-");
  const std::optional<double> size = takeUnsigned(rest);
  if (!size) {
    return std::nullopt;
  }
  text = rest;
  return isNegative ? -*size : *size;
}

#endif

} // namespace powercells
