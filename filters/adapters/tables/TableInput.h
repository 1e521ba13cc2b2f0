#pragma once

#include "adapters/pipeline/Request.h"

#include <vtkDoubleArray.h>
#include <vtkFieldData.h>
#include <vtkSmartPointer.h>

class vtkTable;

namespace powercells {

/// The indices of the two or three columns that hold the coordinates, or none.
std::vector<int> coordinatesAmong(const std::vector<std::string>& names,
                                  const SeedSettings& settings);

/// The decimal mark that the columns of text show, the coordinates' first; or 0. Throws InputError
/// if only some other column tells that the coordinates' points group thousands.
char decimalMarkAmong(vtkFieldData* columns, const std::vector<int>& axes);

struct TableSeeds {
  vtkSmartPointer<vtkDoubleArray> positions;
  /// The columns. Those of the weights and the masses are numbers, under the names asked for.
  vtkSmartPointer<vtkFieldData> arrays;
};

/// A seed for each row that is not empty. Throws InputError if the coordinates cannot be found or
/// read.
TableSeeds seedsOfTable(vtkTable* table, const SeedSettings& settings);

} // namespace powercells
