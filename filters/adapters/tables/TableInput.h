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

/// Whether a header has the coordinates.
bool namesPositions(const std::vector<std::string>& names, const SeedSettings& settings);

/// Whether it has the target masses, and may do without coordinates.
bool namesOnlySizes(const std::vector<std::string>& names, const SeedSettings& settings);

/// The decimal mark that the columns of text show, the coordinates' first; or 0. Throws InputError
/// if only some other column tells that the coordinates' points group thousands.
char decimalMarkAmong(vtkFieldData* columns, const std::vector<int>& axes);

/// For a table whose file cannot be seen. Throws InputError if a comment's mark seems to have
/// become the first name of its header.
void refuseShiftedColumns(vtkTable* table);

struct TableSeeds {
  vtkSmartPointer<vtkDoubleArray> positions;
  /// Otherwise the table has only sizes, and the positions are all 0.
  bool arePlaced;
  /// The columns. Those of the weights and the masses are numbers, under the names asked for.
  vtkSmartPointer<vtkFieldData> arrays;
};

/// A seed for each row that is not empty. Throws InputError if the coordinates cannot be found or
/// read.
TableSeeds seedsOfTable(vtkTable* table, const SeedSettings& settings, Warnings& warnings);

} // namespace powercells
