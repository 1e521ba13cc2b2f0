#pragma once

#include <vtkDataSetAttributes.h>
#include <vtkSmartPointer.h>

#include <string>
#include <vector>

namespace powercells {

/// Some rows of a table that is to be. The arrays may be null.
struct Rows {
  vtkFieldData* arrays;
  vtkIdType count;
};

/// The arrays of all parts, with the rows of each above those of the next. Where a part lacks an
/// array it has NaN or empty text, or 0 for Weight. So integers become doubles there, as do numbers
/// of different types. An array that differs in its components counts as lacking, and its name is
/// added to `lost`.
vtkSmartPointer<vtkDataSetAttributes> stacked(const std::vector<Rows>& parts,
                                              std::vector<std::string>& lost);

} // namespace powercells
