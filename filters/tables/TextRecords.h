#pragma once

#include "powercells.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace powercells {

/// Then nothing shows which field of a short row is missing.
inline bool isSpaced(const Dialect& dialect) {
  return dialect.mergesDelimiters || dialect.delimiters.find(' ') != std::string::npos;
}

/// Splits delimited text into records of fields, as RFC 4180 has it. The text must outlive it.
class TextRecords {
public:
  TextRecords(std::string_view content, Dialect dialect)
      : rest_(content), dialect_(std::move(dialect)) {}

  const Dialect& dialect() const { return dialect_; }

  /// The next record that is not blank, with its fields trimmed and no blank ones at its end.
  bool next(std::vector<std::string>& fields);
  /// Where that record ends, from 1.
  int line() const { return line_; }
  /// The number of its fields, with the blank ones.
  int width() const { return width_; }
  bool startsWithQuote() const { return startsWithQuote_; }

  /// Goes on to the next line that is not blank, and shows it. Empty at the end.
  std::string_view peekLine();
  void skipLine();
  /// Within the line last shown.
  void skip(std::size_t letters) { rest_.remove_prefix(letters); }

private:
  std::string takeField();
  std::string_view restOfLine() const { return rest_.substr(0, rest_.find_first_of("\r\n")); }
  void takeSeparator();

  std::string_view rest_;
  Dialect dialect_;
  int line_ = 0;
  int width_ = 0;
  bool startsWithQuote_ = false;
};

} // namespace powercells
