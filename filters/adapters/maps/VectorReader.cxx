#include "adapters/maps/VectorReader.h"

#include "adapters/pipeline/Gathering.h"
#include "adapters/pipeline/Upstream.h"
#include "support/Error.h"

#include <vtkAlgorithm.h>
#include <vtkDataObject.h>

// ParaView may be built without GDAL.
#ifdef POWERCELLS_HAS_GDAL
#include <vtkGDALVectorReader.h>
#endif

namespace powercells {

VectorReader::VectorReader(const Source& source)
    : source_(source), reader_(upstreamOf(source.producer, "vtkGDALVectorReader")) {}

std::string VectorReader::coordinateSystem() const {
#ifdef POWERCELLS_HAS_GDAL
  if (auto* reader = vtkGDALVectorReader::SafeDownCast(reader_)) {
    const char* words = reader->GetLayerProjection(std::max(reader->GetActiveLayer(), 0));
    return words != nullptr ? words : "";
  }
#endif
  return {};
}

bool VectorReader::partsFeatures() const {
#ifdef POWERCELLS_HAS_GDAL
  if (auto* reader = vtkGDALVectorReader::SafeDownCast(reader_)) {
    return reader->GetAppendFeatures() == 0 && source_.data->IsA("vtkCompositeDataSet") != 0;
  }
#endif
  return false;
}

void VectorReader::checkGeometry() const {
  vtkDataObject* read = reader_ != nullptr ? reader_->GetOutputDataObject(0) : nullptr;
  if (read != nullptr && !blocksOf(read).empty() &&
      read->GetNumberOfElements(vtkDataObject::POINT) == 0) {
    throw InputError("The features of ", source_.name,
                     " have no geometry. ParaView's reader drops any that has M values (measures) "
                     "or arcs. Save a copy without them: ogr2ogr -dim XY -nlt CONVERT_TO_LINEAR.");
  }
}

} // namespace powercells
