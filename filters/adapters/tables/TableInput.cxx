#include "adapters/tables/TableInput.h"

#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/pipeline/RowCopying.h"
#include "adapters/tables/TextFields.h"
#include "support/Error.h"
#include "support/Vector.h"

#include <vtkDataSetAttributes.h>
#include <vtkTable.h>

#include <algorithm>

namespace powercells {
namespace {

using Names = std::vector<std::string>;

/// The column of that very name or else, whatever the case and the spaces; or −1.
int columnNamed(const Names& names, const std::string& wanted) {
  std::vector<int> matches;
  for (const bool isExact : {true, false}) {
    for (int k = 0; k < count(names); ++k) {
      if (isExact ? names[k] == wanted : plainName(names[k]) == plainName(wanted)) {
        matches.push_back(k);
      }
    }
    if (matches.size() > 1) {
      throw InputError("The table has two columns called \"", wanted, "\". Rename one.");
    }
    if (!matches.empty()) {
      return matches[0];
    }
  }
  return -1;
}

/// One entry may hold all, with commas between.
Names namesAskedFor(const SeedSettings& settings) {
  Names names;
  for (const std::string& entry : settings.coordinateColumns) {
    std::istringstream parts(entry);
    for (std::string part;
         std::getline(parts, part, settings.coordinateColumns.size() == 1 ? ',' : '\n');) {
      names.push_back(part);
    }
  }
  if (names.size() == 1 || names.size() > 3) {
    throw InputError("Coordinate Columns has ", names.size(),
                     " names. Give two or three, or none.");
  }
  return names;
}

std::string listOf(const Names& names) {
  std::string list;
  for (int k = 0; k < std::min(count(names), 12); ++k) {
    list += text(k > 0 ? ", \"" : "\"", names[k].substr(0, 60), '"');
  }
  return list;
}

[[noreturn]] void failToFindCoordinates(const Names& names, const SeedSettings& settings) {
  const auto isBlankOrNumber = [](const std::string& name) {
    return trimmed(name).empty() || isNumber(name);
  };
  const bool isUnsplit = count(names) <= 2 && names[0].find_first_of(";\t|,") != std::string::npos;
  const Names asked = namesAskedFor(settings);
  const std::string wanted = asked.empty() ? "x and y, or lon and lat" : listOf(asked);
  const char* remedy =
      2 * std::count_if(names.begin(), names.end(), isBlankOrNumber) > count(names)
          ? "It seems to have no header. Turn off the reader's Have Headers, and set Coordinate "
            "Columns to names such as \"Field 0\" and \"Field 1\"."
      : isUnsplit ? "It seems to be split wrongly. Set the reader's Field Delimiter Characters, or "
                    "its Add Tab Field Delimiter."
      : names.size() == 1 ? "Set the reader's Field Delimiter Characters and Have Headers to suit "
                            "the file, and remove any title above its header."
      : names[0] == "Field 0" ? "Turn on the reader's Have Headers if the file has a header, or "
                                "else name the columns in Coordinate Columns."
                              : "Name two or three of them in Coordinate Columns.";
  throw InputError("The table has no columns ", wanted, ", only ", listOf(names), ". ", remedy);
}

bool isEmptyRow(vtkTable* table, vtkIdType row) {
  for (vtkIdType k = 0; k < table->GetNumberOfColumns(); ++k) {
    vtkAbstractArray* column = table->GetColumn(k);
    auto* numbers = vtkDataArray::SafeDownCast(column);
    if (numbers != nullptr ? !std::isnan(numbers->GetComponent(row, 0))
                           : !trimmed(fieldOf(column, row)).empty()) {
      return false;
    }
  }
  return true;
}

/// The columns of a table without its empty rows, with numbers read from text on demand.
class Columns {
public:
  explicit Columns(vtkTable* table) {
    std::vector<vtkIdType> rows;
    for (vtkIdType k = 0; k < table->GetNumberOfColumns(); ++k) {
      if (table->GetColumn(k)->GetNumberOfTuples() != table->GetNumberOfRows()) {
        throw InputError("The table's columns differ in length. Give each row every field.");
      }
    }
    for (vtkIdType row = 0; row < table->GetNumberOfRows(); ++row) {
      if (!isEmptyRow(table, row)) {
        rows.push_back(row);
      }
    }
    copyRows(table->GetRowData(), rows.data(), count(rows), arrays, count(rows));
    for (int k = 0; k < arrays->GetNumberOfArrays(); ++k) {
      names.emplace_back(arrays->GetArrayName(k));
    }
  }

  vtkSmartPointer<vtkDataArray> numbersAt(int k, char mark) const {
    vtkAbstractArray* column = arrays->GetAbstractArray(k);
    if (auto* numbers = vtkDataArray::SafeDownCast(column)) {
      return numbers;
    }
    const auto [values, row, isAmbiguous] = numbersIn(column, mark);
    if (values == nullptr) {
      throw InputError("In row ", row, " of the table, \"", names[k], "\" is \"",
                       fieldOf(column, row),
                       isAmbiguous ? "\", whose comma may be decimal or may group thousands. Write "
                                     "the numbers with decimal points and no grouping."
                                   : "\", which is not a number. Correct or remove that row.");
    }
    return values;
  }

  vtkSmartPointer<vtkFieldData> arrays = vtkSmartPointer<vtkFieldData>::New();
  Names names;
};

void warnOfUnnamedCoordinates(const Columns& columns, const SeedSettings& settings,
                              Warnings& warnings) {
  Names others;
  for (int k = 0; k < count(columns.names); ++k) {
    if (columns.arrays->GetArray(k) != nullptr &&
        k != columnNamed(columns.names, settings.massArray)) {
      others.push_back(columns.names[k]);
    }
  }
  if (others.size() > 1) {
    warnings.push_back(
        text("The table has no columns x and y, so the seeds' positions are drawn. If some of ",
             listOf(others), " hold them, name those in Coordinate Columns."));
  }
}

/// Spreadsheets often end with one.
void refuseARowOfTotals(const Columns& columns, vtkDataArray* values) {
  const vtkIdType last = values->GetNumberOfTuples() - 1;
  if (last < 2) {
    return;
  }
  const auto tupleAt = [values](vtkIdType row) {
    return Eigen::VectorXd::Map(values->GetTuple(row), values->GetNumberOfComponents());
  };
  Eigen::VectorXd sum = tupleAt(0);
  for (vtkIdType row = 1; row < last; ++row) {
    sum += tupleAt(row);
  }
  if (!tupleAt(last).isApprox(sum, 1e-4)) {
    return;
  }
  for (int k = 0; k < count(columns.names); ++k) {
    const std::string label = plainName(fieldOf(columns.arrays->GetAbstractArray(k), last));
    if (label.find("total") != std::string::npos || label.rfind("sum", 0) == 0) {
      throw InputError("Row ", last, " of the table holds the totals of the others. Remove it.");
    }
  }
}

} // namespace

std::vector<int> coordinatesAmong(const Names& names, const SeedSettings& settings) {
  const Names asked = namesAskedFor(settings);
  const std::vector<Names> usual{{"Points:0", "Points:1", "Points:2"},
                                 {"Points_0", "Points_1", "Points_2"},
                                 {"x", "y", "z"},
                                 {"xu", "yu", "zu"},
                                 {"lon", "lat"},
                                 {"longitude", "latitude"},
                                 {"lon", "latitude"},
                                 {"longitude", "lat"},
                                 {"long", "lat"},
                                 {"lng", "lat"},
                                 {"Generator:0", "Generator:1", "Generator:2"}};
  for (const Names& wanted : asked.empty() ? usual : std::vector<Names>(1, asked)) {
    std::vector<int> columns;
    for (const std::string& name : wanted) {
      columns.push_back(columnNamed(names, name));
    }
    if (asked.empty() && columns.size() == 3 && columns[2] < 0) {
      columns.pop_back();
    }
    if (std::count(columns.begin(), columns.end(), -1) == 0) {
      return columns;
    }
  }
  return {};
}

bool namesPositions(const Names& names, const SeedSettings& settings) {
  return !coordinatesAmong(names, settings).empty();
}

bool namesOnlySizes(const Names& names, const SeedSettings& settings) {
  return settings.coordinateColumns.empty() && !settings.massArray.empty() &&
         columnNamed(names, settings.massArray) >= 0;
}

char decimalMarkAmong(vtkFieldData* columns, const std::vector<int>& axes) {
  const auto isText = [columns](int k) { return columns->GetArray(k) == nullptr; };
  const auto shownBy = [&](int k) {
    vtkAbstractArray* column = columns->GetAbstractArray(k);
    const char mark = isText(k) ? decimalMarkOf(column) : '\0';
    return mark != 0 && holds(column, mark) && numbersIn(column, mark).values ? mark : '\0';
  };
  char mark = 0;
  for (const int k : axes) {
    mark = mark == 0 && isText(k) ? decimalMarkOf(columns->GetAbstractArray(k)) : mark;
  }
  for (int other = 0; mark == 0 && other < columns->GetNumberOfArrays(); ++other) {
    mark = shownBy(other);
    for (const int k : axes) {
      if (mark == ',' && isText(k) && holds(columns->GetAbstractArray(k), '.')) {
        throw InputError("The points in the table's column \"", columns->GetArrayName(k),
                         "\" may group thousands, since \"", columns->GetArrayName(other),
                         "\" has decimal commas. Write both with decimal points and no grouping.");
      }
    }
  }
  return mark;
}

void refuseShiftedColumns(vtkTable* table) {
  const vtkIdType width = table->GetNumberOfColumns();
  const char* name = width > 1 && table->GetNumberOfRows() > 0 ? table->GetColumnName(0) : nullptr;
  const std::string_view first = trimmed(name != nullptr ? name : "");
  bool isShifted =
      first == "ITEM:" || (!first.empty() && first.find_first_not_of("#%!/") == std::string::npos);
  for (vtkIdType row = 0; isShifted && row < table->GetColumn(width - 1)->GetNumberOfValues();
       ++row) {
    const std::string field = fieldOf(table->GetColumn(width - 1), row);
    isShifted = field.empty() || field == "0" || field == "nan";
  }
  if (isShifted) {
    throw InputError("The table's first column is called \"", first,
                     "\" and its last is empty, so its names seem to be shifted. Give the reader "
                     "itself, with no filter between, or remove that mark from the header.");
  }
}

TableSeeds seedsOfTable(vtkTable* table, const SeedSettings& settings, Warnings& warnings) {
  const Columns columns(table);
  if (columns.names.empty()) {
    throw InputError("The table's columns have no names. Name them x, y and z.");
  }
  const std::vector<int> axes = coordinatesAmong(columns.names, settings);
  if (axes.empty() && !namesOnlySizes(columns.names, settings)) {
    failToFindCoordinates(columns.names, settings);
  }
  if (axes.empty()) {
    warnOfUnnamedCoordinates(columns, settings, warnings);
  }
  const char mark = decimalMarkAmong(columns.arrays, axes);
  const auto positions = newArray<vtkDoubleArray>(columns.arrays->GetNumberOfTuples(), 3);
  positions->Fill(0);
  for (int axis = 0; axis < count(axes); ++axis) {
    positions->CopyComponent(axis, columns.numbersAt(axes[axis], mark), 0);
  }
  Names numeric{settings.weightArray.empty() ? "Weight" : settings.weightArray, settings.massArray};
  numeric.insert(numeric.end(), settings.numberColumns.begin(), settings.numberColumns.end());
  for (const std::string& name : numeric) {
    if (const int k = name.empty() ? -1 : columnNamed(columns.names, name); k >= 0) {
      const vtkSmartPointer<vtkDataArray> numbers = columns.numbersAt(k, mark);
      numbers->SetName(name.c_str());
      columns.arrays->AddArray(numbers);
    }
  }
  refuseARowOfTotals(columns, axes.empty() ? columns.arrays->GetArray(settings.massArray.c_str())
                                           : positions);
  return {positions, !axes.empty(), columns.arrays};
}

} // namespace powercells
