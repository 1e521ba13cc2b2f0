#pragma once

#include "adapters/pipeline/Request.h"
#include "support/Execution.h"

#include <vtkDataSet.h>
#include <vtkSmartPointer.h>

namespace powercells {

/// The seeds of all blocks and processes, as points with their arrays: those of a data set, the
/// rows of a table, the atoms of a molecule, or the generators of an earlier result.
vtkSmartPointer<vtkDataSet> seedCloudOf(const Source& source, const SeedSettings& settings,
                                        Warnings& warnings, const Execution& execution);

} // namespace powercells
