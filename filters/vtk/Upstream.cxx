#include "vtk/Upstream.h"

#include "vtk/Conversion.h"
#include "vtk/Processes.h"

#include <vtkCallbackCommand.h>
#include <vtkDelimitedTextReader.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkMetaReader.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkTable.h>
#include <vtkVersionMacros.h>

// ParaView may be built without GDAL.
#ifdef POWERCELLS_HAS_GDAL
#include <vtkGDALVectorReader.h>
#endif

#include <cmath>

// Comments and skipped lines came with ParaView 6.
#define POWERCELLS_READER_HAS_COMMENTS (VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 5, 0))

namespace powercells {
namespace {

/// The nearest algorithm of a class among a producer and its first inputs, or null. The search ends
/// at a diagram filter, whose output is new data.
vtkAlgorithm* upstreamOf(vtkAlgorithm* producer, const char* className) {
  while (producer != nullptr && producer->IsA(className) == 0 &&
         producer->IsA("vtkPowerCellsFilter") == 0) {
    auto* series = vtkMetaReader::SafeDownCast(producer);
    const bool hasInput =
        producer->GetNumberOfInputPorts() > 0 && producer->GetNumberOfInputConnections(0) > 0;
    producer = series != nullptr ? series->GetReader()
               : hasInput        ? producer->GetInputAlgorithm(0, 0)
                                 : nullptr;
  }
  return producer != nullptr && producer->IsA(className) != 0 ? producer : nullptr;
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

bool areAlike(const Array& a, const Array& b) {
  bool same = a.type == b.type && a.size() == b.size();
  for (Id k = 0; same && k < a.size(); ++k) {
    same = a.isText() ? a.data<Text>()[k] == b.data<Text>()[k]
                      : a[k] == b[k] || (std::isnan(a[k]) && std::isnan(b[k]));
  }
  return same;
}

/// For a table straight from the CSV reader.
std::optional<TextFile> fileBehind(vtkAlgorithm* producer,
                                   const std::shared_ptr<const Data>& table) {
  if (producer != nullptr && producer->IsA("vtkPVPostFilter") != 0) {
    producer = producer->GetInputAlgorithm();
  }
  if (auto* series = vtkMetaReader::SafeDownCast(producer)) {
    producer = series->GetReader();
  }
  auto* reader = vtkDelimitedTextReader::SafeDownCast(producer);
  if (reader == nullptr || reader->GetReadFromInputString() != 0 ||
      reader->GetFileName() == nullptr) {
    return std::nullopt;
  }
  const auto asInt = [](vtkIdType value) {
    return static_cast<int>(std::clamp<vtkIdType>(value, 0, VTK_INT_MAX));
  };
  const char* chosen = reader->GetFieldDelimiterCharacters();
  TextFile file{reader->GetFileName()};
  file.dialect.delimiters =
      Text(chosen != nullptr ? chosen : ",") + (reader->GetAddTabFieldDelimiter() ? "\t" : "");
  file.dialect.mergesDelimiters = reader->GetMergeConsecutiveDelimiters();
  file.dialect.quote = reader->GetUseStringDelimiter() ? reader->GetStringDelimiter() : '\0';
  file.hasHeader = reader->GetHaveHeaders();
  file.detectsNumbers = reader->GetDetectNumericColumns();
  file.mostRows = asInt(reader->GetMaxRecords());
#if POWERCELLS_READER_HAS_COMMENTS
  file.dialect.commentMarks = reader->GetCommentCharacters();
  file.skippedLines = asInt(reader->GetSkippedRecords());
#endif
  file.hasChanged = [reader, table] {
    const vtkSmartPointer<vtkTable> again = readAgain(reader);
    const Arrays now = viewOf(again, "").pointArrays;
    return !std::equal(now.begin(), now.end(), table->pointArrays.begin(), table->pointArrays.end(),
                       areAlike);
  };
  return file;
}

/// What GDAL's reader of GeoJSON and shapefiles knows, but leaves out of its data.
void askMapReader([[maybe_unused]] vtkAlgorithm* producer, [[maybe_unused]] bool hasBlocks,
                  [[maybe_unused]] const std::string& name, [[maybe_unused]] Input& input) {
#ifdef POWERCELLS_HAS_GDAL
  auto* reader = vtkGDALVectorReader::SafeDownCast(upstreamOf(producer, "vtkGDALVectorReader"));
  if (reader == nullptr) {
    return;
  }
  if (vtkDataObject* read = reader->GetOutputDataObject(0);
      !blocksOf(read).empty() && read->GetNumberOfElements(vtkDataObject::POINT) == 0) {
    throw Error("The features of " + name +
                " have no geometry. ParaView's reader drops any that has M values (measures) "
                "or arcs. Save a copy without them: ogr2ogr -dim XY -nlt CONVERT_TO_LINEAR.");
  }
  const char* words = reader->GetLayerProjection(std::max(reader->GetActiveLayer(), 0));
  input.coordinateSystem = words != nullptr ? words : "";
  input.blocksAreFeatures = reader->GetAppendFeatures() == 0 && hasBlocks;
#endif
}

} // namespace

std::optional<Input> inputAt(vtkAlgorithm* filter, int port) {
  if (filter->GetNumberOfInputConnections(port) == 0) {
    return std::nullopt;
  }
  const char* name =
      std::array{"Input", "Seeds", "Domain", "Fixed Seeds", "Candidates", "Friction"}.at(port);
  vtkDataObject* data = filter->GetInputDataObject(port, 0);
  vtkAlgorithm* producer = filter->GetInputAlgorithm(port, 0);
  Input input;
  for (vtkDataObject* block : blocksOf(data)) {
    input.blocks.push_back(std::make_shared<Data>(viewOf(block, name)));
  }
  if (vtkTable::SafeDownCast(data) != nullptr) {
    input.file = fileBehind(producer, input.blocks[0]);
  }
  askMapReader(producer, data != nullptr && data->IsA("vtkCompositeDataSet") != 0, name, input);
  for (const char* mover :
       {"vtkTransformFilter", "vtkTransformPolyDataFilter", "vtkAxisAlignedTransformFilter",
        "vtkReflectionFilter", "vtkAxisAlignedReflectionFilter"}) {
    input.hasBeenTransformed |= upstreamOf(producer, mover) != nullptr;
  }
  return input;
}

void requestOwnPiece(vtkInformationVector* input) {
  using Pipeline = vtkStreamingDemandDrivenPipeline;
  if (vtkInformation* info = input->GetInformationObject(0)) {
    const Processes processes;
    info->Set(Pipeline::UPDATE_PIECE_NUMBER(), processes.own());
    info->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), processes.size());
    info->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
    if (info->Has(Pipeline::WHOLE_EXTENT()) != 0) {
      info->Set(Pipeline::UPDATE_EXTENT(), info->Get(Pipeline::WHOLE_EXTENT()), 6);
    }
  }
}

} // namespace powercells
