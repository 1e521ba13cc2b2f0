#pragma once

#include "adapters/pipeline/Request.h"
#include "support/Execution.h"

#include <vtkSmartPointer.h>

class vtkTable;

namespace powercells {

/// For a table straight from the CSV reader, the table that its file holds; any other is returned
/// as it is.
///
/// The reader turns blank fields into 0 and drops those beyond the width of the first line, without
/// a word, so its table cannot be trusted. Throws InputError for rows that do not fit the header.
vtkSmartPointer<vtkTable> asTheFileHasIt(vtkTable* table, vtkAlgorithm* producer,
                                         const SeedSettings& settings, Warnings& warnings,
                                         const Execution& execution);

} // namespace powercells
