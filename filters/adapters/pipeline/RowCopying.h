#pragma once

#include "support/Execution.h"

#include <vtkFieldData.h>

namespace powercells {

/// Of all the arrays together.
double bytesInARowOf(vtkFieldData* arrays);

/// Adds to `to` the arrays of `from` whose names are not taken, with `length` tuples: some of its
/// rows, and then zeros or empty text.
void copyRows(vtkFieldData* from, const vtkIdType* rows, vtkIdType rowCount, vtkFieldData* to,
              vtkIdType length, const Execution& execution = Execution(1));

} // namespace powercells
