#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace powercells {

/// In UTF-8, from that, UTF-16 or Latin-1. Empty if the file cannot be read.
std::string textOfFile(const std::string& path);

struct Dialect {
  /// Any one of these parts two fields.
  std::string delimiters;
  bool mergesDelimiters = false;
  bool hasQuotes = true;
};

/// Splits delimited text into records of fields, as RFC 4180 has it. The text must outlive it.
class TextRecords {
public:
  TextRecords(std::string_view content, Dialect dialect)
      : rest_(content), dialect_(std::move(dialect)) {}

  /// The next record that is not blank, with its fields trimmed and no blank ones at its end.
  bool next(std::vector<std::string>& fields);
  /// Where that record ends, from 1.
  int line() const { return line_; }

private:
  std::string takeField();

  std::string_view rest_;
  Dialect dialect_;
  int line_ = 0;
};

} // namespace powercells
