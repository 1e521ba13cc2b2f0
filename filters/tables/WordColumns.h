#pragma once

#include "data/Arrays.h"

namespace powercells {

/// Takes the first line from some text, and returns it without its end.
std::string_view takeLine(std::string_view& content);

/// So many words of each row.
struct WordColumn {
  /// Any is whole numbers, real numbers or text: the first that holds them all. A flag is T or F.
  enum class Kind { Any, Real, Text, Flag };

  std::string name;
  Kind kind = Kind::Any;
  int width = 1;
};

/// Reads rows that a simulator wrote: words between spaces, with no quotes and no decimal commas.
/// Blank lines and those that start with # are skipped. Throws InputError, which names the line, if
/// a row does not fit the columns.
Arrays columnsOfWords(std::string_view rows, const std::vector<WordColumn>& columns,
                      std::int64_t firstLine, const Execution& execution);

} // namespace powercells
