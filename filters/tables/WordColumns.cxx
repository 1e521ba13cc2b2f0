#include "tables/WordColumns.h"

#include "settings/Settings.h"
#include "support/Error.h"
#include "support/Text.h"

namespace powercells {
namespace {

bool isBlank(char letter) {
  return letter == ' ' || letter == '\t';
}

std::string_view takeWord(std::string_view& line) {
  const auto begin = std::find_if_not(line.begin(), line.end(), isBlank) - line.begin();
  const auto end = std::find_if(line.begin() + begin, line.end(), isBlank) - line.begin();
  const std::string_view word = line.substr(begin, end - begin);
  line.remove_prefix(end);
  return word;
}

std::optional<double> numberOfWord(std::string_view word) {
  word.remove_prefix(word[0] == '+' ? 1 : 0);
  const std::optional<double> number = takeDecimal(word);
  return word.empty() ? number : std::nullopt;
}

/// What is left of a row, as one column after another is taken from it.
struct WordRow {
  std::string_view rest;
  std::int64_t line;
};

std::vector<WordRow> rowsOfWords(std::string_view content, std::int64_t line, int width,
                                 const Execution& execution) {
  std::vector<WordRow> rows;
  for (; !content.empty(); ++line) {
    execution.checkpoint();
    const std::string_view whole = takeLine(content);
    int size = 0;
    for (std::string_view rest = whole, word = takeWord(rest); !word.empty() && word[0] != '#';
         word = takeWord(rest)) {
      ++size;
    }
    if (size != 0 && size != width) {
      throw InputError("Line ", line, " of the file has ", size, " fields, where there should be ",
                       width, ". Give each column a name, and each row every field.");
    }
    rows.insert(rows.end(), size > 0 ? 1 : 0, {whole, line});
  }
  return rows;
}

/// Nothing if the column may be text, and is.
std::optional<Array> numbersOfWords(const std::vector<std::string_view>& words,
                                    const WordColumn& column, const std::vector<WordRow>& rows) {
  using Kind = WordColumn::Kind;
  std::vector<double> values(words.size());
  bool areWhole = column.kind != Kind::Real;
  for (std::size_t k = 0; k < words.size(); ++k) {
    const std::optional<double> number =
        column.kind == Kind::Flag ? words[k].find_first_of("Tt1") == 0 : numberOfWord(words[k]);
    if (!number && column.kind == Kind::Real) {
      throw InputError("On line ", rows[k / column.width].line, " of the file, \"", column.name,
                       "\" is \"", words[k], "\", which is not a number. Correct it.");
    }
    if (!number) {
      return std::nullopt;
    }
    values[k] = *number;
    areWhole = areWhole && std::abs(*number) <= largestInt &&
               (column.kind == Kind::Flag || words[k].find_first_of(".eE") == std::string::npos);
  }
  return areWhole ? Array(column.name, std::vector<int>(values.begin(), values.end()), column.width)
                  : Array(column.name, std::move(values), column.width);
}

} // namespace

std::string_view takeLine(std::string_view& content) {
  const auto isEnd = [](char letter) { return letter == '\n' || letter == '\r'; };
  const std::size_t size = std::find_if(content.begin(), content.end(), isEnd) - content.begin();
  const std::string_view line = content.substr(0, size);
  content.remove_prefix(
      std::min(size + (content.substr(size, 2) == "\r\n" ? 2 : 1), content.size()));
  return line;
}

Arrays columnsOfWords(std::string_view rows, const std::vector<WordColumn>& columns,
                      std::int64_t firstLine, const Execution& execution) {
  int width = 0;
  for (const WordColumn& column : columns) {
    width += column.width;
  }
  std::vector<WordRow> rests = rowsOfWords(rows, firstLine, width, execution);
  Arrays arrays;
  std::vector<std::string_view> words;
  for (WordColumn column : columns) {
    for (int k = count(arrays); arrays.has(column.name); ++k) {
      column.name = text("Field ", k);
    }
    words.resize(rests.size() * column.width);
    execution.forEach(count(rests), 1 << 15, [&](std::size_t row) {
      std::generate_n(&words[row * column.width], column.width,
                      [&] { return takeWord(rests[row].rest); });
    });
    const std::optional<Array> numbers =
        column.kind == WordColumn::Kind::Text ? std::nullopt : numbersOfWords(words, column, rests);
    arrays.push_back(numbers ? *numbers
                             : Array(column.name, Names(words.begin(), words.end()), column.width));
  }
  return arrays;
}

} // namespace powercells
