#include "adapters/tables/TableInput.h"

#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/pipeline/RowCopying.h"
#include "adapters/tables/ColumnNames.h"
#include "adapters/tables/TextFields.h"
#include "support/Error.h"
#include "support/Vector.h"

#include <vtkDataSetAttributes.h>
#include <vtkTable.h>

#include <algorithm>

namespace powercells {
namespace {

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

std::vector<std::string> namesOfNumbers(const SeedSettings& settings) {
  Names names{settings.weightArray.empty() ? "Weight" : settings.weightArray, settings.massArray};
  names.insert(names.end(), settings.numberColumns.begin(), settings.numberColumns.end());
  return names;
}

TableSeeds seedsOfTable(vtkTable* table, const SeedSettings& settings, const char* input,
                        Warnings& warnings) {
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
    for (vtkIdType row = 0; row < positions->GetNumberOfTuples(); ++row) {
      if (std::isnan(positions->GetComponent(row, axis))) {
        throw InputError("In row ", row, " of ", input, ", \"", columns.names[axes[axis]],
                         "\" is blank or not a number (NaN). Give it a value, or remove that row.");
      }
    }
  }
  for (const std::string& name : namesOfNumbers(settings)) {
    if (const int k = name.empty() ? -1 : columnNamed(columns.names, name); k >= 0) {
      const vtkSmartPointer<vtkDataArray> numbers = columns.numbersAt(k, mark);
      numbers->SetName(name.c_str());
      columns.arrays->AddArray(numbers);
    }
  }
  refuseARowOfTotals(columns, axes.empty() ? columns.arrays->GetArray(settings.massArray.c_str())
                                           : positions);
  const int weights = settings.weightArray.empty() ? columnNamed(columns.names, "Weight") : -1;
  return {positions, !axes.empty(), columns.arrays, namesDegrees(columns.names, axes),
          weights >= 0 ? columns.names[weights] : ""};
}

} // namespace powercells
