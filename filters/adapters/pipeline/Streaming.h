#pragma once

#include "support/Ranks.h"

class vtkInformation;
class vtkInformationVector;

// A writer may ask a process for several pieces in turn. The first has all that the process has.

namespace powercells {

/// By the request at one port.
bool asksForALaterPiece(vtkInformation* output, const Ranks& ranks);

/// Leaves the outputs their arrays, which writers expect in every piece, but no rows.
void removeAllRows(vtkInformationVector* outputs);

} // namespace powercells
