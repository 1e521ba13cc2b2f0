#include "tables/TableInput.h"

#include "data/Arrays.h"
#include "data/Cells.h"
#include "support/Error.h"
#include "support/Vector.h"
#include "tables/ColumnNames.h"
#include "tables/TextFields.h"

#include <algorithm>

namespace powercells {
namespace {

/// The columns of a table without its empty rows.
Arrays filledRowsOf(const Data& table) {
  const Arrays& columns = table.pointArrays;
  const Id rowCount = pointCountOf(table);
  if (std::any_of(columns.begin(), columns.end(),
                  [&](auto& one) { return one.rows != rowCount; })) {
    throw InputError("The table's columns differ in length. Give each row every field.");
  }
  std::vector<Id> rows;
  for (Id row = 0; row < rowCount; ++row) {
    const auto isFilled = [row](const Array& column) {
      return column.isText() ? !trimmed(textAt(column, row)).empty() : !std::isnan(column(row));
    };
    rows.insert(rows.end(), std::any_of(columns.begin(), columns.end(), isFilled) ? 1 : 0, row);
  }
  Arrays filled = rowsOf(columns, rows);
  activate(filled, "");
  return filled;
}

Array asNumbers(const Array& column, char mark) {
  if (!column.isText()) {
    return column;
  }
  const auto [values, row, isAmbiguous] = numbersIn(column, mark);
  if (!values) {
    throw InputError("In row ", row, " of the table, \"", column.name, "\" is \"",
                     textAt(column, row),
                     isAmbiguous ? "\", whose comma may be decimal or may group thousands. Write "
                                   "the numbers with decimal points and no grouping."
                                 : "\", which is not a number. Correct or remove that row.");
  }
  return *values;
}

void warnOfUnnamedCoordinates(const Arrays& columns, int massColumn, Warnings& warnings) {
  Names others;
  for (int k = 0; k < count(columns); ++k) {
    if (!columns[k].isText() && k != massColumn) {
      others.push_back(columns[k].name);
    }
  }
  if (others.size() > 1) {
    warnings.push_back(
        text("The table has no columns x and y, so the seeds' positions are drawn. If some of ",
             listOf(others), " hold them, name those in `CoordinateColumns`."));
  }
}

/// Spreadsheets often end with one.
void refuseARowOfTotals(const Arrays& columns, const Array& values) {
  const Id last = values.rows - 1;
  if (last < 2) {
    return;
  }
  const auto tupleAt = [&](Id row) {
    return values.width == 3 ? pointAt(values, row) : Point(values(row), 0, 0);
  };
  Point sum = tupleAt(0);
  for (Id row = 1; row < last; ++row) {
    sum += tupleAt(row);
  }
  if (!tupleAt(last).isApprox(sum, 1e-4)) {
    return;
  }
  for (const Array& column : columns) {
    const std::string label = plainName(textAt(column, last));
    if (label.find("total") != std::string::npos || label.rfind("sum", 0) == 0) {
      throw InputError("Row ", last, " of the table holds the totals of the others. Remove it.");
    }
  }
}

} // namespace

char decimalMarkAmong(const Arrays& columns, const std::vector<int>& axes) {
  const auto shownBy = [](const Array& column) {
    const char mark = column.isText() ? decimalMarkOf(column) : '\0';
    return mark != 0 && holds(column, mark) && numbersIn(column, mark).values ? mark : '\0';
  };
  char mark = 0;
  for (const int k : axes) {
    mark = mark == 0 && columns[k].isText() ? decimalMarkOf(columns[k]) : mark;
  }
  for (int other = 0; mark == 0 && other < count(columns); ++other) {
    mark = shownBy(columns[other]);
    for (const int k : axes) {
      if (mark == ',' && columns[k].isText() && holds(columns[k], '.')) {
        throw InputError("The points in the table's column \"", columns[k].name,
                         "\" may group thousands, since \"", columns[other].name,
                         "\" has decimal commas. Write both with decimal points and no grouping.");
      }
    }
  }
  return mark;
}

void refuseShiftedColumns(const Data& table) {
  const Arrays& columns = table.pointArrays;
  const std::string_view first =
      columns.size() > 1 && columns[0].rows > 0 ? trimmed(columns[0].name) : "";
  bool isShifted =
      first == "ITEM:" || (!first.empty() && first.find_first_not_of("#%!/") == std::string::npos);
  for (Id row = 0; isShifted && row < columns.back().size(); ++row) {
    const std::string field = textAt(columns.back(), row);
    isShifted = field.empty() || field == "0" || field == "nan";
  }
  if (isShifted) {
    throw InputError("The table's first column is called \"", first,
                     "\" and its last is empty, so its names seem to be shifted. Give the reader "
                     "itself, with no filter between, or remove that mark from the header.");
  }
}

std::vector<std::string> namesOfNumbers(const SeedSettings& settings) {
  Names names{settings.weightArray.empty() ? "Weight" : settings.weightArray, settings.massArray};
  names.insert(names.end(), settings.numberColumns.begin(), settings.numberColumns.end());
  return names;
}

TableSeeds seedsOfTable(const Data& table, const SeedSettings& settings, const char* input,
                        Warnings& warnings) {
  Arrays columns = filledRowsOf(table);
  Names names(columns.size());
  std::transform(columns.begin(), columns.end(), names.begin(), std::mem_fn(&Array::name));
  if (names.empty()) {
    throw InputError("The table's columns have no names. Name them x, y and z.");
  }
  const std::vector<int> axes = coordinatesAmong(names, settings);
  if (axes.empty() && !namesOnlySizes(names, settings)) {
    failToFindCoordinates(names, settings);
  }
  if (axes.empty()) {
    warnOfUnnamedCoordinates(columns, columnNamed(names, settings.massArray), warnings);
  }
  const char mark = decimalMarkAmong(columns, axes);
  std::vector<Point> points(columns[0].rows, Point::Zero());
  for (int axis = 0; axis < count(axes); ++axis) {
    const Array numbers = asNumbers(columns[axes[axis]], mark);
    for (Id row = 0; row < numbers.rows; ++row) {
      points[row][axis] = numbers(row);
      if (std::isnan(points[row][axis])) {
        throw InputError("In row ", row, " of ", input, ", \"", numbers.name,
                         "\" is blank or not a number (NaN). Give it a value, or remove that row.");
      }
    }
  }
  for (const std::string& name : namesOfNumbers(settings)) {
    if (const int k = name.empty() ? -1 : columnNamed(names, name); k >= 0) {
      // A column of text stays beside its numbers, if those get another name.
      Array numbers = asNumbers(columns[k], mark);
      numbers.name = name;
      columns[k].name = columns[k].isText() ? columns[k].name : name;
      setArray(columns, numbers);
    }
  }
  const Array positions = arrayOf(std::move(points));
  refuseARowOfTotals(columns,
                     axes.empty() ? columns[columnNamed(names, settings.massArray)] : positions);
  const int weights = settings.weightArray.empty() ? columnNamed(names, "Weight") : -1;
  return {positions, !axes.empty(), columns, namesDegrees(names, axes),
          weights >= 0 ? names[weights] : ""};
}

} // namespace powercells
