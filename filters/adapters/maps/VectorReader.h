#pragma once

#include "adapters/pipeline/Request.h"

namespace powercells {

/// What GDAL's reader of GeoJSON and shapefiles knows, but leaves out of its data.
class VectorReader {
public:
  /// The one that an input comes from, if there is one.
  explicit VectorReader(const Source& source);

  /// As well-known text, or empty.
  std::string coordinateSystem() const;
  /// Whether each block of the input is one feature.
  bool partsFeatures() const;
  /// Throws InputError if it has read features, but none of their geometry.
  void checkGeometry() const;

private:
  Source source_;
  vtkAlgorithm* reader_;
};

} // namespace powercells
