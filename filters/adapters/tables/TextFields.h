#pragma once

#include <vtkDoubleArray.h>
#include <vtkSmartPointer.h>

#include <string>
#include <string_view>

namespace powercells {

/// Without spaces or a byte-order mark at its ends.
std::string_view trimmed(std::string_view field);

/// What is left of a column's name when case and spaces do not count.
std::string plainName(std::string_view name);

bool isNumber(std::string_view field);

struct ColumnNumbers {
  /// NaN where a field is blank. Null if there is a problem.
  vtkSmartPointer<vtkDoubleArray> values;
  /// The first row that is no number, or may be either of two.
  vtkIdType badRow = -1;
  bool isAmbiguous = false;
};

/// Reads a column of text, with decimal points or commas and any grouping of thousands. `mark` is
/// the decimal mark to assume where the column leaves it open, or 0.
ColumnNumbers numbersIn(vtkAbstractArray* column, char mark);

/// The decimal mark that some field of a column of text leaves no doubt of, or 0.
char decimalMarkOf(vtkAbstractArray* column);

/// Whether some field of a column of text has that letter.
bool holds(vtkAbstractArray* column, char letter);

/// A field of a column that does not hold numbers.
std::string fieldOf(vtkAbstractArray* column, vtkIdType row);

} // namespace powercells
