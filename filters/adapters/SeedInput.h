#pragma once

#include "adapters/Frame.h"
#include "adapters/Request.h"
#include "diagram/Generators.h"

class vtkDataSetAttributes;

namespace powercells {

template <int D>
struct Seeds {
  /// A solver may take these.
  Generators<D> generators;
  int count = 0;
  /// A tuple for each seed. Null for seeds that were drawn.
  vtkDataSetAttributes* arrays = nullptr;
};

/// A data set's points or, if it is the cells of an earlier result, their generators.
/// `domainSize` tells how far from the plane of a 2D problem is worth a warning.
template <int D>
Seeds<D> readSeeds(vtkDataSet* source, const SeedSettings& settings, const Frame& frame,
                   double domainSize, Warnings& warnings);

} // namespace powercells
