#pragma once

#include "support/Execution.h"

#include <vtkFieldData.h>
#include <vtkSmartPointer.h>

// For arrays of which each process has some rows. All call these functions together.

namespace powercells {

/// Sends some rows to each process, and returns those that arrive, by their senders.
vtkSmartPointer<vtkFieldData> exchangedRows(vtkFieldData* arrays, const Mail<vtkIdType>& rows,
                                            const Ranks& ranks);

/// Adds to `to` some rows of the arrays whose names are not taken. The rows count on from one of
/// the execution's owners to the next, and never fall.
void fetchRows(vtkFieldData* from, const vtkIdType* rows, int rowCount, vtkFieldData* to,
               const Execution& execution);

} // namespace powercells
