#pragma once

#include "adapters/tables/TextLayout.h"

#include <vtkSmartPointer.h>

class vtkTable;

namespace powercells {

/// The table in the bytes of a file, or null if it has no header. Throws
/// InputError if its rows do not fit its header.
vtkSmartPointer<vtkTable> tableIn(std::string bytes, const ReaderSettings& reader,
                                  const SeedSettings& settings, Warnings& warnings,
                                  const Execution& execution);

} // namespace powercells
