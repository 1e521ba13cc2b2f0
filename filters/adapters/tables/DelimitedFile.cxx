#include "adapters/tables/DelimitedFile.h"

#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/tables/TableInput.h"
#include "adapters/tables/TextFields.h"
#include "adapters/tables/TextRecords.h"
#include "support/Error.h"
#include "support/Vector.h"

#include <vtkDataSetAttributes.h>
#include <vtkDelimitedTextReader.h>
#include <vtkMetaReader.h>
#include <vtkStringArray.h>
#include <vtkTable.h>

#include <algorithm>
#include <optional>

namespace powercells {
namespace {

using Fields = std::vector<std::string>;

vtkDelimitedTextReader* readerBehind(vtkAlgorithm* producer) {
  if (producer != nullptr && producer->IsA("vtkPVPostFilter") != 0) {
    producer = producer->GetInputAlgorithm();
  }
  if (auto* series = vtkMetaReader::SafeDownCast(producer)) {
    producer = series->GetReader();
  }
  auto* reader = vtkDelimitedTextReader::SafeDownCast(producer);
  return reader != nullptr && reader->GetReadFromInputString() == 0 ? reader : nullptr;
}

struct Layout {
  Fields names;
  /// At the first row.
  TextRecords records;
};

/// The reader's own settings are tried first, and then the usual delimiters, with the header on any
/// of the first lines.
std::optional<Layout> layoutOf(std::string_view content, vtkDelimitedTextReader* reader,
                               const SeedSettings& settings) {
  const char* chosen = reader->GetFieldDelimiterCharacters();
  const Dialect own{
      text(chosen != nullptr ? chosen : ",", reader->GetAddTabFieldDelimiter() ? "\t" : ""),
      reader->GetMergeConsecutiveDelimiters(), reader->GetUseStringDelimiter()};
  for (const Dialect& dialect :
       {own, Dialect{","}, Dialect{";"}, Dialect{"\t"}, Dialect{"|"}, Dialect{" \t", true}}) {
    TextRecords records(content, dialect);
    Fields names;
    for (int line = 0; line < (reader->GetHaveHeaders() ? 50 : 1) && records.next(names); ++line) {
      if (!reader->GetHaveHeaders()) {
        for (int k = 0; k < count(names); ++k) {
          names[k] = text("Field ", k);
        }
        records = TextRecords(content, dialect);
      } else if (names[0] == "#" && dialect.mergesDelimiters) {
        names.erase(names.begin());
      }
      if (!coordinatesAmong(names, settings).empty()) {
        return Layout{names, records};
      }
    }
  }
  return std::nullopt;
}

/// Whole numbers, real numbers, or else the text. "1,6" among decimal points is a list.
vtkSmartPointer<vtkAbstractArray> typed(vtkStringArray* column, char mark) {
  const vtkSmartPointer<vtkDoubleArray> numbers = numbersIn(column, mark).values;
  if (numbers == nullptr || (mark != ',' && decimalMarkOf(column) == ',')) {
    return column;
  }
  for (vtkIdType row = 0; row < numbers->GetNumberOfValues(); ++row) {
    const double value = numbers->GetValue(row);
    if (!(std::abs(value) <= VTK_INT_MAX) ||
        column->GetValue(row).find_first_of(".,eE") != std::string::npos) {
      return numbers;
    }
  }
  auto whole = newArray<vtkIntArray>(numbers->GetNumberOfValues());
  whole->CopyComponent(0, numbers, 0);
  whole->SetName(column->GetName());
  return whole;
}

std::vector<vtkSmartPointer<vtkStringArray>> columnsOf(Layout layout, const Execution& execution) {
  std::vector<vtkSmartPointer<vtkStringArray>> columns;
  for (const std::string& name : layout.names) {
    columns.push_back(vtkSmartPointer<vtkStringArray>::New());
    columns.back()->SetName(name.c_str());
  }
  for (Fields fields; layout.records.next(fields);) {
    execution.checkpoint();
    if (fields[0].rfind('#', 0) == 0 && count(fields) == 1) {
      continue;
    }
    if (fields.size() > columns.size()) {
      throw InputError("Line ", layout.records.line(), " of the file has ", fields.size(),
                       " fields, but its header has ", columns.size(), ". Put text that holds the ",
                       "delimiter in quotes, and write numbers with decimal points; or set the ",
                       "reader's Field Delimiter Characters to what parts the fields.");
    }
    fields.resize(columns.size());
    for (int k = 0; k < count(columns); ++k) {
      columns[k]->InsertNextValue(fields[k]);
    }
  }
  return columns;
}

} // namespace

vtkSmartPointer<vtkTable> asTheFileHasIt(vtkTable* table, vtkAlgorithm* producer,
                                         const SeedSettings& settings, const Execution& execution) {
  vtkDelimitedTextReader* reader = readerBehind(producer);
  const std::string content = reader != nullptr && reader->GetFileName() != nullptr
                                  ? textOfFile(reader->GetFileName())
                                  : "";
  std::optional<Layout> layout =
      content.empty() ? std::nullopt : layoutOf(content, reader, settings);
  if (!layout) {
    return table;
  }
  const std::vector<vtkSmartPointer<vtkStringArray>> columns = columnsOf(*layout, execution);
  auto faithful = vtkSmartPointer<vtkTable>::New();
  for (int k = 0; k < count(columns); ++k) {
    if (layout->names[k].empty() ||
        faithful->GetColumnByName(layout->names[k].c_str()) != nullptr) {
      columns[k]->SetName(text("Field ", k).c_str());
    }
    faithful->AddColumn(columns[k]);
  }
  const char mark =
      decimalMarkAmong(faithful->GetRowData(), coordinatesAmong(layout->names, settings));
  for (int k = 0; reader->GetDetectNumericColumns() && k < count(columns); ++k) {
    execution.checkpoint();
    faithful->GetRowData()->AddArray(typed(columns[k], mark));
  }
  return faithful;
}

} // namespace powercells
