#include "adapters/tables/DelimitedFile.h"

#include "adapters/tables/TextTable.h"
#include "support/Error.h"
#include "support/File.h"

#include <vtkCallbackCommand.h>
#include <vtkDataArray.h>
#include <vtkDelimitedTextReader.h>
#include <vtkExecutive.h>
#include <vtkMetaReader.h>
#include <vtkTable.h>
#include <vtkVersionMacros.h>

#include <algorithm>
#include <cmath>

// Comments and skipped lines came with ParaView 6.
#define POWERCELLS_READER_HAS_COMMENTS (VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 4, 0))

namespace powercells {
namespace {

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

ReaderSettings settingsOf(vtkDelimitedTextReader* reader) {
  const auto asInt = [](vtkIdType value) {
    return static_cast<int>(std::clamp<vtkIdType>(value, 0, VTK_INT_MAX));
  };
  const char* chosen = reader->GetFieldDelimiterCharacters();
  ReaderSettings settings;
  settings.dialect.delimiters =
      text(chosen != nullptr ? chosen : ",", reader->GetAddTabFieldDelimiter() ? "\t" : "");
  settings.dialect.mergesDelimiters = reader->GetMergeConsecutiveDelimiters();
  settings.dialect.quote = reader->GetUseStringDelimiter() ? reader->GetStringDelimiter() : '\0';
  settings.hasHeader = reader->GetHaveHeaders();
  settings.detectsNumbers = reader->GetDetectNumericColumns();
  settings.mostRows = asInt(reader->GetMaxRecords());
#if POWERCELLS_READER_HAS_COMMENTS
  settings.dialect.commentMarks = reader->GetCommentCharacters();
  settings.skippedLines = asInt(reader->GetSkippedRecords());
#endif
  return settings;
}

/// What the reader would give if it read its file now.
vtkSmartPointer<vtkTable> readAgain(vtkDelimitedTextReader* reader) {
  vtkNew<vtkDelimitedTextReader> twin;
  twin->SetFileName(reader->GetFileName());
  twin->SetUnicodeCharacterSet(reader->GetUnicodeCharacterSet());
  twin->SetFieldDelimiterCharacters(reader->GetFieldDelimiterCharacters());
  twin->SetAddTabFieldDelimiter(reader->GetAddTabFieldDelimiter());
  twin->SetMergeConsecutiveDelimiters(reader->GetMergeConsecutiveDelimiters());
  twin->SetUseStringDelimiter(reader->GetUseStringDelimiter());
  twin->SetStringDelimiter(reader->GetStringDelimiter());
  twin->SetHaveHeaders(reader->GetHaveHeaders());
  twin->SetDetectNumericColumns(reader->GetDetectNumericColumns());
  twin->SetForceDouble(reader->GetForceDouble());
  twin->SetDefaultIntegerValue(reader->GetDefaultIntegerValue());
  twin->SetDefaultDoubleValue(reader->GetDefaultDoubleValue());
  twin->SetTrimWhitespacePriorToNumericConversion(
      reader->GetTrimWhitespacePriorToNumericConversion());
  twin->SetMaxRecords(reader->GetMaxRecords());
#if POWERCELLS_READER_HAS_COMMENTS
  twin->SetCommentCharacters(reader->GetCommentCharacters());
  twin->SetSkippedRecords(reader->GetSkippedRecords());
#endif
  // The user has heard its complaints once.
  vtkNew<vtkCallbackCommand> silence;
  for (vtkObject* speaker : std::initializer_list<vtkObject*>{twin, twin->GetExecutive()}) {
    speaker->AddObserver(vtkCommand::ErrorEvent, silence);
    speaker->AddObserver(vtkCommand::WarningEvent, silence);
  }
  twin->Update();
  return twin->GetOutput();
}

bool haveTheSameRows(vtkTable* a, vtkTable* b, const Execution& execution) {
  bool same = a->GetNumberOfRows() == b->GetNumberOfRows() &&
              a->GetNumberOfColumns() == b->GetNumberOfColumns();
  for (vtkIdType k = 0; same && k < a->GetNumberOfColumns(); ++k) {
    execution.checkpoint();
    vtkAbstractArray* first = a->GetColumn(k);
    vtkAbstractArray* second = b->GetColumn(k);
    same = first->GetNumberOfValues() == second->GetNumberOfValues();
    for (vtkIdType row = 0; same && row < first->GetNumberOfValues(); ++row) {
      const vtkVariant x = first->GetVariantValue(row);
      const vtkVariant y = second->GetVariantValue(row);
      same = x == y || (std::isnan(x.ToDouble()) && std::isnan(y.ToDouble()));
    }
  }
  return same;
}

bool hasAZero(vtkTable* table) {
  for (vtkIdType k = 0; k < table->GetNumberOfColumns(); ++k) {
    auto* numbers = vtkDataArray::SafeDownCast(table->GetColumn(k));
    for (vtkIdType row = 0; numbers != nullptr && row < numbers->GetNumberOfTuples(); ++row) {
      if (numbers->GetComponent(row, 0) == 0) {
        return true;
      }
    }
  }
  return false;
}

} // namespace

vtkSmartPointer<vtkTable> asTheFileHasIt(vtkTable* table, vtkAlgorithm* producer,
                                         const SeedSettings& settings, Warnings& warnings,
                                         const Execution& execution) {
  vtkDelimitedTextReader* reader = readerBehind(producer);
  if (reader == nullptr || reader->GetFileName() == nullptr) {
    return table;
  }
  const std::string path = reader->GetFileName();
  std::string bytes = bytesOfFile(path);
  if (bytes.empty()) {
    if (hasAZero(table)) {
      warnings.push_back(
          text("The file \"", path,
               "\" cannot be read again, so the reader's table is used as it is, where a blank "
               "field is 0. Keep the file, and give the reader its full path."));
    }
    return table;
  }
  const bool hasChanged = !haveTheSameRows(table, readAgain(reader), execution);
  if (hasChanged && !isFullPath(path)) {
    warnings.push_back(text("\"", path,
                            "\" is not the file that the reader read: it or the current folder has "
                            "changed. The reader's table is used as it is, where a blank field is "
                            "0. Give the reader the full path."));
    return table;
  }
  vtkSmartPointer<vtkTable> faithful =
      tableIn(std::move(bytes), settingsOf(reader), settings, warnings, execution);
  if (hasChanged) {
    warnings.push_back(text("The file \"", path, "\" has changed since the reader read it. ",
                            faithful != nullptr ? "Its rows are used as they are now."
                                                : "The reader's rows are used.",
                            " To have both agree, choose Reload Files."));
  }
  return faithful != nullptr ? faithful.Get() : table;
}

} // namespace powercells
