#include "data/Cells.h"
#include "fuzz/Choices.h"
#include "fuzz/Invariants.h"
#include "support/Error.h"
#include "tables/TableInput.h"
#include "tables/TextTable.h"

#include <algorithm>
#include <array>

namespace powercells::testing {
namespace {

using Positions = std::vector<std::array<double, 2>>;

TextFile anyReader(Choices& choices) {
  TextFile reader;
  reader.dialect.delimiters = choices.oneOf({",", " ", ";", ",\t", " \t"});
  reader.dialect.mergesDelimiters = isSpaced(reader.dialect) && choices.flip();
  reader.dialect.commentMarks = choices.oneOf({"", "#"});
  reader.detectsNumbers = !choices.flip();
  return reader;
}

/// Nothing if the file is refused, or left to the reader.
std::optional<Positions> positionsIn(const std::string& file, const TextFile& reader,
                                     const SeedSettings& settings) {
  try {
    Warnings warnings;
    const std::optional<Data> table = tableIn(file, reader, settings, warnings, Execution());
    if (!table || pointCountOf(*table) == 0) {
      return std::nullopt;
    }
    const TableSeeds seeds = seedsOfTable(*table, settings, "Seeds", warnings);
    Positions positions;
    for (Id row = 0; row < seeds.positions.rows; ++row) {
      positions.push_back({seeds.positions(row, 0), seeds.positions(row, 1)});
    }
    return positions;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// A file with known positions, as some program might write it, or with a flaw.
class WrittenTable {
public:
  explicit WrittenTable(Choices& choices)
      : choices_(choices), delimiter_(choices.oneOf({",", ";", "\t", " ", "   ", "|"})),
        lineEnd_(choices.oneOf({"\n", "\r\n", "\r"})) {
    const bool isSpaced = delimiter_[0] == ' ';
    hasDecimalCommas_ = delimiter_ == ";" && choices.flip();
    Fields names{choices.oneOf({"x", "X", "\"x\""}), "y"};
    for (const char* other : {"id", "area", "name"}) {
      if (choices.flip()) {
        names.insert(names.begin() + choices.below(count(names) + 1), other);
      }
    }
    file = choices.oneOf<std::string>(
        {"", "\xef\xbb\xbf", "Seeds of run 7" + lineEnd_, "# by hand" + lineEnd_ + lineEnd_});
    // No simulator writes quotes.
    const bool isPlain = std::count(names.begin(), names.end(), "name") == 0;
    file += isSpaced ? choices.oneOf({"", "# ", "#", "% ", isPlain ? "ITEM: ATOMS " : ""})
                     : choices.oneOf({"", "#", "# "});
    Fields header = names;
    hasFlaw = choices.below(4) == 3;
    if (hasFlaw) {
      header.insert(header.begin() + choices.below(count(header) + 1), "extra");
    }
    addLine(header);
    for (int rows = 1 + choices.below(4); rows > 0; --rows) {
      addRow(names);
      file += choices.oneOf<std::string>({"", "", lineEnd_, "#note" + lineEnd_});
    }
  }

  std::string file;
  Positions positions;
  bool hasFlaw = false;

private:
  static int count(const Fields& fields) { return static_cast<int>(fields.size()); }

  void addLine(const Fields& fields) {
    for (int k = 0; k < count(fields); ++k) {
      file += fields[k] + (k + 1 < count(fields) ? delimiter_ : lineEnd_);
    }
  }

  void addRow(const Fields& names) {
    std::array<double, 2>& position = positions.emplace_back();
    Fields fields;
    for (const std::string& name : names) {
      const double value = (choices_.below(256) - 100) / 4.0;
      std::string field = text(value);
      std::replace(field.begin(), field.end(), '.', hasDecimalCommas_ ? ',' : '.');
      if (name == "name") {
        field = choices_.oneOf({"Pau", "\"Le Mans\"", "\"a,b;c\"", "\"5\"\" disk\"", "\"#1\""});
      } else if (name != "id" && name != "area") {
        position[name == "y" ? 1 : 0] = value;
      }
      fields.push_back(field);
    }
    addLine(fields);
  }

  Choices& choices_;
  std::string delimiter_;
  std::string lineEnd_;
  bool hasDecimalCommas_ = false;
};

} // namespace

void checkTable(const std::uint8_t* bytes, std::size_t size) {
  Choices choices(bytes, size);
  const bool isWritten = choices.flip();
  TextFile reader = anyReader(choices);
  SeedSettings settings;
  if (isWritten) {
    const WrittenTable written(choices);
    const std::optional<Positions> found = positionsIn(written.file, reader, settings);
    require(written.hasFlaw ? !found : found == written.positions,
            "a table is read as it was written, unless its header is too wide:\n" + written.file);
    return;
  }
  reader.hasHeader = !choices.flip();
  reader.skippedLines = choices.below(3);
  settings.massArray = choices.oneOf({"", "m"});
  settings.coordinateColumns = reader.hasHeader ? Fields() : Fields{"Field 0", "Field 1"};
  const std::string file = choices.rest();
  const std::optional<Positions> found = positionsIn(file, reader, settings);
  require(!found || found->size() <= file.size(), "no rows are made up");
}

} // namespace powercells::testing
