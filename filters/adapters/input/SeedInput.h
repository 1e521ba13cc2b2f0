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
  /// A solver may take these. The fixed ones come first.
  Generators<D> generators;
  SeedId count = 0;
  int fixedCount = 0;
  /// A tuple for each seed. Null if all were drawn.
  vtkSmartPointer<vtkDataSetAttributes> arrays;
  /// Whether those that are not fixed are neither given nor described by a table.
  bool areDrawn = false;
};

/// The places of what seedCloudOf gives, with no weights. Messages call one a `name`.
template <int D>
Generators<D> placesOf(vtkDataSet* cloud, const char* name, const Frame& frame,
                       const Domain<D>& domain, Warnings& warnings);

/// Warns of seeds that are at one place, or throws InputError if the settings forbid that.
template <int D>
void checkCoincidences(Generators<D>& seeds, const SeedSettings& settings, const Domain<D>& domain,
                       Warnings& warnings, const Execution& execution);

/// The cloud's arrays, without those that describe the cells of an earlier result and that not
/// every filter writes afresh.
vtkDataSetAttributes* lastingArraysOf(vtkDataSet* cloud);

/// Checked, and 0 if there are none.
std::vector<double> weightsOf(vtkDataSetAttributes* arrays, int seedCount,
                              const SeedSettings& settings);

/// Throws InputError, which names the property, unless there is such an array with a number for
/// each seed. `arrays` may be null.
vtkDataArray* numbersOfSeeds(vtkDataSetAttributes* arrays, const std::string& name,
                             const char* property);

} // namespace powercells
