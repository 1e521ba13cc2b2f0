#include "tables/TextTable.h"

#include "data/Arrays.h"
#include "data/Cells.h"
#include "support/Error.h"
#include "support/File.h"
#include "support/Text.h"
#include "support/Vector.h"
#include "tables/ColumnNames.h"
#include "tables/LammpsDump.h"
#include "tables/TableInput.h"
#include "tables/TextFields.h"

#include <algorithm>
#include <set>

namespace powercells {
namespace {

/// Whether digits are codes, such as 00501 or 12.10, whose zeros a number would lose. Measurements
/// end in zeros too, but then all have as many decimals.
bool holdsCodes(const Array& column) {
  std::set<std::size_t> decimalCounts;
  bool hasTrailingZero = false;
  for (Id row = 0; row < column.size(); ++row) {
    const std::string& field = column.data<std::string>()[row];
    const std::size_t point = field.find('.');
    if (field.find_first_not_of("0123456789.") != std::string::npos) {
      return false;
    }
    if (field.size() > 1 && field[0] == '0' && point != 1) {
      return true;
    }
    if (point != std::string::npos) {
      decimalCounts.insert(field.size() - point - 1);
      hasTrailingZero |= field.back() == '0' && field.size() == point + 3;
    }
  }
  const std::string name = plainName(column.name);
  const auto endsWith = [&](std::string_view word) {
    return name.size() >= word.size() &&
           name.compare(name.size() - word.size(), word.size(), word) == 0;
  };
  constexpr std::array words{"code",   "id",     "key", "label",   "name",
                             "number", "parcel", "ref", "section", "version"};
  return hasTrailingZero &&
         (decimalCounts.size() > 1 || std::any_of(words.begin(), words.end(), endsWith));
}

/// Whole numbers, real numbers, or else the text. "1,6" among decimal points is a list, and an id
/// with more digits than a double has stays as it is written.
Array typed(const Array& column, char mark) {
  const std::optional<Array> numbers = numbersIn(column, mark).values;
  if (!numbers || (mark != ',' && decimalMarkOf(column) == ',')) {
    return column;
  }
  const double* values = numbers->data<double>();
  for (Id row = 0; row < column.rows; ++row) {
    if (!std::isfinite(values[row]) ||
        textAt(column, row).find_first_of(".,eE") != std::string::npos) {
      return *numbers;
    }
  }
  const double largest = largestIn(*numbers);
  return largest <= largestInt ? Array(column.name, std::vector<int>(values, values + column.rows))
         : largest < 0x1p53    ? *numbers
                               : column;
}

Arrays columnsOfText(TextLayout layout, int mostRows, const Execution& execution) {
  std::vector<Fields> texts(layout.names.size());
  Fields fields;
  for (int row = 0; (mostRows <= 0 || row < mostRows) && layout.nextRow(fields); ++row) {
    execution.checkpoint();
    fields.resize(texts.size());
    for (int k = 0; k < count(texts); ++k) {
      texts[k].push_back(std::move(fields[k]));
    }
  }
  Arrays columns;
  for (std::string name : layout.names) {
    for (int k = count(columns); name.c_str()[0] == 0 || columns.has(name); ++k) {
      name = text("Field ", k);
    }
    columns.emplace_back(name, std::move(texts[columns.size()]));
  }
  return columns;
}

bool hasAZero(const Array& column) {
  for (Id k = 0; k < column.size(); ++k) {
    if (column[k] == 0) {
      return true;
    }
  }
  return false;
}

} // namespace

std::optional<Data> tableIn(const std::string& bytes, const TextFile& reader,
                            const SeedSettings& settings, Warnings& warnings,
                            const Execution& execution) {
  const std::string content = decoded(bytes);
  if (const auto dump = reader.hasHeader ? LammpsDump::in(content) : std::nullopt) {
    const Data atoms = dump->table(execution);
    dump->warnOfOtherRows(pointCountOf(atoms), warnings);
    return atoms;
  }
  const std::optional<TextLayout> layout = layoutOf(content, reader, settings, warnings, execution);
  if (!layout) {
    return std::nullopt;
  }
  Data table = Data::table(columnsOfText(*layout, reader.mostRows, execution));
  Arrays& columns = table.pointArrays;
  const std::vector<int> axes = coordinatesAmong(layout->names, settings);
  const char mark = decimalMarkAmong(columns, axes);
  for (int k = 0; reader.detectsNumbers && k < count(columns); ++k) {
    execution.checkpoint();
    if (std::count(axes.begin(), axes.end(), k) > 0 || !holdsCodes(columns[k])) {
      columns[k] = typed(columns[k], mark);
    }
  }
  if (layout->readerMissesHeader) {
    warnings.push_back(
        text("The header on line ", layout->headerLine,
             " of the file is in a comment, so the reader shows the first row as its header. Here "
             "that row is a seed too. To have the reader agree, clear its Comment Characters."));
  }
  return table;
}

std::optional<Data> asTheFileHasIt(const Data& given, const TextFile& file,
                                   const SeedSettings& settings, Warnings& warnings,
                                   const Execution& execution) {
  const std::string bytes = bytesOfFile(file.path);
  if (bytes.empty() && !file.hasChanged) {
    throw InputError("The file \"", file.path, "\" is empty or cannot be read. Check its path.");
  }
  if (bytes.empty()) {
    if (std::any_of(given.pointArrays.begin(), given.pointArrays.end(), hasAZero)) {
      warnings.push_back(
          text("The file \"", file.path,
               "\" cannot be read again, so the reader's table is used as it is, where a blank "
               "field is 0. Keep the file, and give the reader its full path."));
    }
    return std::nullopt;
  }
  const bool hasChanged = file.hasChanged && file.hasChanged();
  if (hasChanged && !isFullPath(file.path)) {
    warnings.push_back(text("\"", file.path,
                            "\" is not the file that the reader read: it or the current folder has "
                            "changed. The reader's table is used as it is, where a blank field is "
                            "0. Give the reader the full path."));
    return std::nullopt;
  }
  std::optional<Data> table = tableIn(bytes, file, settings, warnings, execution);
  if (!table && !file.hasChanged) {
    throw InputError("The file \"", file.path, "\" has no header. Name its columns x, y and z.");
  }
  if (hasChanged) {
    warnings.push_back(
        text("The file \"", file.path, "\" has changed since the reader read it. ",
             table ? "Its rows are used as they are now." : "The reader's rows are used.",
             " To have both agree, choose Reload Files."));
  }
  return table;
}

} // namespace powercells
