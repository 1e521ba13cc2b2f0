#include "adapters/tables/TextTable.h"

#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/tables/ColumnNames.h"
#include "adapters/tables/LammpsDump.h"
#include "adapters/tables/TableInput.h"
#include "adapters/tables/TextDecoding.h"
#include "adapters/tables/TextFields.h"
#include "support/Error.h"
#include "support/Vector.h"

#include <vtkDataSetAttributes.h>
#include <vtkStringArray.h>
#include <vtkTable.h>

#include <algorithm>
#include <set>

namespace powercells {
namespace {

/// Whether digits are codes, such as 00501 or 12.10, whose zeros a number would lose. Measurements
/// end in zeros too, but then all have as many decimals.
bool holdsCodes(vtkStringArray* column) {
  std::set<std::size_t> decimalCounts;
  bool hasTrailingZero = false;
  for (vtkIdType row = 0; row < column->GetNumberOfValues(); ++row) {
    const std::string& field = column->GetValue(row);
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
  const std::string name = plainName(column->GetName());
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
vtkSmartPointer<vtkAbstractArray> typed(vtkStringArray* column, char mark) {
  const vtkSmartPointer<vtkDoubleArray> numbers = numbersIn(column, mark).values;
  if (numbers == nullptr || (mark != ',' && decimalMarkOf(column) == ',')) {
    return column;
  }
  double largest = 0;
  for (vtkIdType row = 0; row < numbers->GetNumberOfValues(); ++row) {
    if (!std::isfinite(numbers->GetValue(row)) ||
        column->GetValue(row).find_first_of(".,eE") != std::string::npos) {
      return numbers;
    }
    largest = std::max(largest, std::abs(numbers->GetValue(row)));
  }
  if (largest > VTK_INT_MAX) {
    return largest < 0x1p53 ? vtkSmartPointer<vtkAbstractArray>(numbers) : column;
  }
  auto whole = newArray<vtkIntArray>(numbers->GetNumberOfValues());
  whole->CopyComponent(0, numbers, 0);
  whole->SetName(column->GetName());
  return whole;
}

vtkSmartPointer<vtkTable> tableOfText(TextLayout layout, int mostRows, const Execution& execution) {
  auto table = vtkSmartPointer<vtkTable>::New();
  std::vector<vtkStringArray*> columns;
  for (std::string name : layout.names) {
    for (int k = count(columns);
         name.c_str()[0] == 0 || table->GetColumnByName(name.c_str()) != nullptr; ++k) {
      name = text("Field ", k);
    }
    vtkNew<vtkStringArray> column;
    column->SetName(name.c_str());
    table->AddColumn(column);
    columns.push_back(column);
  }
  Fields fields;
  for (int row = 0; (mostRows <= 0 || row < mostRows) && layout.nextRow(fields); ++row) {
    execution.checkpoint();
    fields.resize(columns.size());
    for (int k = 0; k < count(columns); ++k) {
      columns[k]->InsertNextValue(fields[k]);
    }
  }
  return table;
}

} // namespace

vtkSmartPointer<vtkTable> tableIn(std::string bytes, const ReaderSettings& reader,
                                  const SeedSettings& settings, Warnings& warnings,
                                  const Execution& execution) {
  const DecodedText content = decoded(std::move(bytes));
  const std::optional<LammpsDump> dump =
      reader.hasHeader ? LammpsDump::in(content.utf8) : std::nullopt;
  if (const std::string mismatch = dump ? dump->atoms().mismatch(execution) : "";
      !mismatch.empty()) {
    throw InputError(mismatch.c_str());
  }
  const std::optional<TextLayout> layout =
      dump ? dump->atoms() : layoutOf(content.utf8, reader, settings, warnings, execution);
  if (!layout) {
    return nullptr;
  }
  vtkSmartPointer<vtkTable> table = tableOfText(*layout, reader.mostRows, execution);
  vtkFieldData* columns = table->GetRowData();
  const std::vector<int> axes = coordinatesAmong(layout->names, settings);
  const char mark = dump ? '.' : decimalMarkAmong(columns, axes);
  for (int k = 0; reader.detectsNumbers && k < columns->GetNumberOfArrays(); ++k) {
    execution.checkpoint();
    auto* column = vtkStringArray::SafeDownCast(columns->GetAbstractArray(k));
    if (dump || std::count(axes.begin(), axes.end(), k) > 0 || !holdsCodes(column)) {
      columns->AddArray(typed(column, mark));
    }
  }
  if (dump) {
    dump->complete(table, warnings);
  }
  if (layout->readerMissesHeader) {
    warnings.push_back(
        text("The header on line ", layout->headerLine,
             " of the file is in a comment, so the reader shows the first row as its header. Here "
             "that row is a seed too. To have the reader agree, clear its Comment Characters."));
  }
  if (content.mayBeGarbled) {
    warnings.emplace_back("The file is not in Unicode, and its code page does not look Western, so "
                          "its names are probably garbled. Its numbers are not. Save it as UTF-8.");
  }
  return table;
}

} // namespace powercells
