#include "tables/TextLayout.h"

#include "support/Error.h"
#include "support/Vector.h"
#include "tables/ColumnNames.h"
#include "tables/TextFields.h"

#include <algorithm>

namespace powercells {
namespace {

constexpr int mostLinesAboveHeader = 50;

/// The ways in which the next line may be a header: as it is, and without a comment's marks.
std::vector<TextLayout> readingsOfHeader(TextRecords records, bool hasHeader) {
  const std::string_view line = records.peekLine();
  const std::string_view words = trimmed(line);
  TextLayout plain{{}, records};
  if (!plain.records.next(plain.names)) {
    return {};
  }
  if (!hasHeader) {
    for (int k = 0; k < count(plain.names); ++k) {
      plain.names[k] = text("Field ", k);
    }
    return {{plain.names, records, plain.records.line()}};
  }
  std::vector<TextLayout> readings;
  const std::size_t marks =
      std::min(words.find_first_not_of("#%!/" + records.dialect().commentMarks), words.size());
  // Among commas a mark may name the column of the rows' numbers. Among spaces it is too doubtful.
  if (marks == 0 || plain.names[0] != words.substr(0, marks) || !isSpaced(records.dialect())) {
    readings.push_back(plain);
  }
  TextLayout commented{{}, records};
  commented.records.skip(words.data() - line.data() + marks);
  if (marks > 0 && marks < words.size() && commented.records.next(commented.names)) {
    commented.readerMissesHeader =
        records.dialect().commentMarks.find(words[0]) != std::string::npos;
    readings.push_back(commented);
  }
  for (TextLayout& reading : readings) {
    reading.headerLine = reading.records.line();
  }
  return readings;
}

void warnOfRowsAbove(TextRecords records, const TextLayout& layout, Warnings& warnings) {
  for (Fields fields; records.next(fields) && records.line() < layout.headerLine;) {
    if (fields.size() == layout.names.size() && fields.size() > 1 &&
        std::all_of(fields.begin(), fields.end(), isNumber)) {
      warnings.push_back(text(
          "Line ", records.line(),
          " of the file looks like a row, but is left out because it is above the header on line ",
          layout.headerLine, ". If it is a seed, move it below."));
      return;
    }
  }
}

bool namesAnything(const Fields& names, const SeedSettings& /*settings*/) {
  return names.size() > 1 && std::none_of(names.begin(), names.end(), isNumber);
}

/// Tries one reading after another, and remembers why the first that named the columns failed.
class LayoutSearch {
public:
  LayoutSearch(const TextFile& reader, std::function<bool(const Fields&)> isHeader,
               const Execution& execution)
      : reader_(reader), isHeader_(std::move(isHeader)), execution_(execution) {}

  std::optional<TextLayout> tryFrom(TextRecords records) {
    for (int line = 0; line < (reader_.hasHeader ? mostLinesAboveHeader : 1);
         ++line, records.skipLine()) {
      execution_.checkpoint();
      for (const TextLayout& layout : readingsOfHeader(records, reader_.hasHeader)) {
        if (fits(layout)) {
          return layout;
        }
      }
    }
    return std::nullopt;
  }

  const std::string& firstMismatch() const { return firstMismatch_; }

private:
  bool fits(const TextLayout& layout) {
    // A comment above the header may happen to have the columns' names among its words.
    Fields firstRow;
    if (!isHeader_(layout.names) ||
        (reader_.hasHeader && TextLayout(layout).nextRow(firstRow) && isHeader_(firstRow))) {
      return false;
    }
    const std::string mismatch = layout.mismatch(execution_);
    firstMismatch_ = firstMismatch_.empty() ? mismatch : firstMismatch_;
    return mismatch.empty();
  }

  const TextFile& reader_;
  std::function<bool(const Fields&)> isHeader_;
  const Execution& execution_;
  std::string firstMismatch_;
};

} // namespace

bool TextLayout::nextRow(Fields& fields) {
  while (records.next(fields)) {
    // "#3" may be a row's name, so that alone makes no comment.
    const bool isComment =
        fields[0].rfind('#', 0) == 0 && !records.startsWithQuote() &&
        (fields.size() == 1 ||
         (isSpaced(records.dialect()) && (fields[0] == "#" || fields.size() != names.size())));
    if (!isComment) {
      return true;
    }
  }
  return false;
}

std::string TextLayout::mismatch(const Execution& execution) const {
  const bool hasGaps = isSpaced(records.dialect());
  TextLayout rest = *this;
  std::string firstShortRow;
  bool hasFullRow = false;
  for (Fields fields; rest.nextRow(fields);) {
    execution.checkpoint();
    const auto stated = [&](const char* remedy) {
      return text("Line ", rest.records.line(), " of the file has ", fields.size(),
                  " fields, but its header on line ", headerLine, " has ", names.size(), ". ",
                  remedy);
    };
    if (fields.size() > names.size()) {
      return stated("Give every column a name, put text that holds the delimiter in quotes, and "
                    "write numbers with decimal points; or set the reader's Field Delimiter "
                    "Characters to what parts the fields.");
    }
    const bool isFull =
        (hasGaps && !records.dialect().mergesDelimiters ? count(fields) : rest.records.width()) >=
        count(names);
    hasFullRow = hasFullRow || isFull;
    if (!isFull && firstShortRow.empty()) {
      firstShortRow = stated("Its columns could be mistaken. Give the header just one name for "
                             "each column, in quotes if it has a space, and each row every field.");
    }
  }
  // Spreadsheets leave out the blank fields at the ends of some rows.
  return hasFullRow && !hasGaps ? "" : firstShortRow;
}

std::optional<TextLayout> layoutOf(std::string_view content, const TextFile& reader,
                                   const SeedSettings& settings, Warnings& warnings,
                                   const Execution& execution) {
  // The last only finds the columns for an error to list.
  for (const auto isHeader : {namesPositions, namesOnlySizes, namesAnything}) {
    LayoutSearch search(
        reader, [&](const Fields& names) { return isHeader(names, settings); }, execution);
    for (Dialect dialect : {reader.dialect, Dialect{","}, Dialect{";"}, Dialect{"\t"}, Dialect{"|"},
                            Dialect{" \t", true}}) {
      dialect.commentMarks = reader.dialect.commentMarks;
      TextRecords records(content, dialect);
      for (int line = 0; line < reader.skippedLines && !records.peekLine().empty(); ++line) {
        records.skipLine();
      }
      if (std::optional<TextLayout> layout = search.tryFrom(records)) {
        warnOfRowsAbove(records, *layout, warnings);
        return layout;
      }
    }
    if (!search.firstMismatch().empty() && isHeader != namesAnything) {
      throw InputError(search.firstMismatch().c_str());
    }
  }
  return std::nullopt;
}

} // namespace powercells
