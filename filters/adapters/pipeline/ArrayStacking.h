#pragma once

#include "adapters/pipeline/Request.h"

#include <vtkDataSetAttributes.h>
#include <vtkSmartPointer.h>

namespace powercells {

/// Some rows of a table that is to be. The arrays may be null.
struct Rows {
  vtkFieldData* arrays;
  vtkIdType count;
};

/// The arrays of both, with the rows of the one above those of the other. Where one lacks an array,
/// it has 0 or empty text. Arrays of different types become doubles, or else text.
vtkSmartPointer<vtkDataSetAttributes> stacked(const Rows& upper, const Rows& lower,
                                              Warnings& warnings);

} // namespace powercells
