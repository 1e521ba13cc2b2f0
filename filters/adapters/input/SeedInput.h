#pragma once

#include "adapters/pipeline/Frame.h"
#include "adapters/pipeline/Request.h"
#include "diagram/Domain.h"
#include "diagram/Generators.h"

#include <vtkDataSetAttributes.h>
#include <vtkSmartPointer.h>

class vtkDataSet;

namespace powercells {

template <int D>
struct Seeds {
  /// A solver may take these.
  Generators<D> generators;
  int count = 0;
  /// A tuple for each seed. Null for seeds that were drawn.
  vtkSmartPointer<vtkDataSetAttributes> arrays;
};

/// From what seedCloudOf gives.
template <int D>
Seeds<D> readSeeds(vtkDataSet* cloud, const SeedSettings& settings, const Frame& frame,
                   const Domain<D>& domain, Warnings& warnings, const Execution& execution);

/// Checked, and 0 if there are none.
std::vector<double> weightsOf(vtkDataSet* cloud, const SeedSettings& settings);

/// Throws InputError, which names the property, unless there is such an array with a number for
/// each seed. `arrays` may be null.
vtkDataArray* numbersOfSeeds(vtkDataSetAttributes* arrays, const std::string& name,
                             const char* property);

} // namespace powercells
