#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace powercells {

/// UTF-8, from bytes in any form of Unicode, or else in Windows-1252, which holds Latin-1.
std::string decoded(const std::string& bytes);

/// Takes a number from the start of some text: in any locale, correctly rounded, with no space or
/// plus sign before it. Takes nothing if it is too large for a double.
std::optional<double> takeDecimal(std::string_view& text);

/// The double with the fewest digits that give back a number, such as 0.1 for 0.1f.
double asItIsPrinted(float number);
inline double asItIsPrinted(double number) {
  return number;
}

} // namespace powercells
