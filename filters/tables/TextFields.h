#pragma once

#include "data/Arrays.h"

#include <string>
#include <string_view>

namespace powercells {

/// Without spaces or a byte-order mark at its ends.
std::string_view trimmed(std::string_view field);

/// What is left of a column's name when case and spaces do not count.
std::string plainName(std::string_view name);

bool isNumber(std::string_view field);

struct ColumnNumbers {
  /// NaN where a field is blank. Nothing if there is a problem.
  std::optional<Array> values;
  /// The first row that is no number, or may be either of two.
  Id badRow = -1;
  bool isAmbiguous = false;
};

/// Reads a column of text, with decimal points or commas and any grouping of thousands. `mark` is
/// the decimal mark to assume where the column leaves it open, or 0.
ColumnNumbers numbersIn(const Array& column, char mark);

/// The decimal mark that some field of a column of text leaves no doubt of, or 0.
char decimalMarkOf(const Array& column);

/// Whether some field of a column of text has that letter.
bool holds(const Array& column, char letter);

} // namespace powercells
