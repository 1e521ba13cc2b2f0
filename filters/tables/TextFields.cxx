#include "tables/TextFields.h"

#include "data/Arrays.h"
#include "support/Text.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace powercells {
namespace {

constexpr std::string_view hardSpace = "\xc2\xa0";
constexpr std::string_view thinSpace = "\xe2\x80\xaf";
constexpr std::string_view minusSign = "\xe2\x88\x92";
constexpr std::string_view byteOrderMark = "\xef\xbb\xbf";

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

/// Removes the separators from digits in groups of three. False if they are not so grouped.
bool ungroup(std::string& number, char mark) {
  const std::size_t start = std::min(number.find_first_not_of('-'), number.size());
  const std::size_t end = std::min(number.find_first_of({mark, 'e', 'E'}), number.size());
  const std::size_t first = number.find_first_of(mark == '.' ? ", '" : ". '");
  if (first >= end) {
    return true;
  }
  if (first == start || first - start > 3 || number[start] == '0' || (end - first) % 4 != 0) {
    return false;
  }
  const char separator = number[first];
  for (std::size_t at = end; at > first;) {
    at -= 4;
    if (number[at] != separator) {
      return false;
    }
    number.erase(at, 1);
  }
  return true;
}

std::optional<double> numberOf(std::string_view field, char mark) {
  std::string number(trimmed(field));
  number = replaced(replaced(replaced(number, minusSign, "-"), hardSpace, " "), thinSpace, " ");
  number.erase(0, number.rfind('+', 0) == 0 ? 1 : 0);
  if (!ungroup(number, mark) || (mark == ',' && number.find('.') != std::string::npos)) {
    return std::nullopt;
  }
  std::replace(number.begin(), number.end(), mark, '.');
  std::string_view rest = number;
  const std::optional<double> value = takeDecimal(rest);
  return rest.empty() ? value : std::nullopt;
}

} // namespace

std::string_view trimmed(std::string_view field) {
  using namespace std::string_view_literals;
  for (std::size_t before = field.size() + 1; field.size() < before;) {
    before = field.size();
    for (const std::string_view blank : {" "sv, "\t"sv, "\r"sv, hardSpace, byteOrderMark}) {
      if (field.substr(0, blank.size()) == blank) {
        field.remove_prefix(blank.size());
      }
      if (field.size() >= blank.size() && field.substr(field.size() - blank.size()) == blank) {
        field.remove_suffix(blank.size());
      }
    }
  }
  return field;
}

std::string plainName(std::string_view name) {
  std::string plain;
  for (const char letter : trimmed(name)) {
    if (letter != ' ' && letter != '#' && letter != '"') {
      plain += letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    }
  }
  return plain;
}

bool isNumber(std::string_view field) {
  return numberOf(field, '.') || numberOf(field, ',');
}

char decimalMarkOf(const Array& column) {
  for (Id row = 0; row < column.size(); ++row) {
    const std::string field = textAt(column, row);
    const bool takesPoint = numberOf(field, '.').has_value();
    const bool takesComma = numberOf(field, ',').has_value();
    if (takesPoint != takesComma) {
      return takesPoint ? '.' : ',';
    }
    if (!takesPoint && !trimmed(field).empty()) {
      break;
    }
  }
  return 0;
}

bool holds(const Array& column, char letter) {
  for (Id row = 0; row < column.size(); ++row) {
    if (textAt(column, row).find(letter) != std::string::npos) {
      return true;
    }
  }
  return false;
}

ColumnNumbers numbersIn(const Array& column, char mark) {
  const char own = decimalMarkOf(column);
  mark = own != 0 ? own : mark;
  Array values;
  double* numbers = allocate<double>(values, column.size());
  values.name = column.name;
  for (Id row = 0; row < column.size(); ++row) {
    const std::string field = textAt(column, row);
    const std::optional<double> value =
        trimmed(field).empty() ? std::nan("") : numberOf(field, mark != 0 ? mark : '.');
    // 1.234 is taken as programs write it, but 1,234 may be either.
    if (!value || (mark == 0 && field.find(',') != std::string::npos)) {
      return {std::nullopt, row, value.has_value()};
    }
    numbers[row] = *value;
  }
  return {values};
}

} // namespace powercells
