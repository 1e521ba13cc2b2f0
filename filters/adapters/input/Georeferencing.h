#pragma once

#include "adapters/input/DataByRole.h"

namespace powercells {

/// Brings all inputs into the coordinate system of Input, and settles whether they lie on the
/// globe. If so, their longitudes are brought into one range. The request is given the data that
/// results, which the inputs keep. Throws InputError for an input that cannot be placed on the
/// other's map.
void georeference(Request& request, DataByRole& inputs, Warnings& warnings, const Ranks& ranks);

struct SeedsOnMap {
  vtkSmartPointer<vtkDataSet> seeds;
  /// From the input's system to that of the seeds. Null if they are in the same.
  std::unique_ptr<Reprojection> toSeeds;
};

/// For labelling an input. Seeds are brought into its system, but a diagram holds only in its own.
SeedsOnMap placedOnTheMapOf(Source input, Source source, vtkDataSet* seeds, const Ranks& ranks);

} // namespace powercells
