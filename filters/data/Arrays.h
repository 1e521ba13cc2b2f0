#pragma once

#include "data/Source.h"
#include "support/Execution.h"
#include "support/Vector.h"

namespace powercells {

using Point = Eigen::Vector3d;

/// VTK's flags of ghosts and of what is hidden.
constexpr const char* ghostArray = "vtkGhostType";

/// The arrays of which each piece of a cell has its own share.
constexpr std::array<std::string_view, 5> arraysOfPieces{"Mass", "Volume", "Energy", "CostEnergy",
                                                         "TransportEnergy"};

/// Those that give data its points and cells.
constexpr std::array<std::pair<const char*, Array Data::*>, 9> structureArrays{
    {{"points", &Data::points},
     {"lattice", &Data::lattice},
     {"cellTypes", &Data::cellTypes},
     {"offsets", &Data::offsets},
     {"connectivity", &Data::connectivity},
     {"faceStarts", &Data::faceStarts},
     {"faces", &Data::faces},
     {"faceOffsets", &Data::faceOffsets},
     {"facePoints", &Data::facePoints}}};

/// One that is like another, whose values are not yet set.
Array newArray(Array like, Id rows);

/// Makes an array anew, and returns its values to be set.
template <typename Value>
Value* allocate(Array& array, Id rows, int width = 1) {
  array = newArray({"", static_cast<Value*>(nullptr), 0, width}, rows);
  return array.data<Value>();
}

/// It takes the place of one with its name.
void setArray(Arrays& arrays, Array array);
void removeArray(Arrays& arrays, std::string_view name);
/// Gives one array the role, and takes it from the others.
void activate(Arrays& arrays, std::string_view name, Array::Role role = Array::Role::Scalars);

/// Adds an array, and returns its values to be set.
template <typename Value>
Value* addArray(Arrays& arrays, std::string name, Id rows, int width = 1) {
  const Array array = newArray({std::move(name), static_cast<Value*>(nullptr), 0, width}, rows);
  setArray(arrays, array);
  return array.data<Value>();
}

template <typename Value>
void addValue(Arrays& arrays, const char* name, const Value& value) {
  *addArray<Value>(arrays, name, 1) = value;
}

/// Adds an array of counts, as `int` unless one is too large for that.
void addCounts(Arrays& arrays, const char* name, const std::vector<std::int64_t>& counts);

/// Null unless there is such an array of numbers, and of that width if one is given.
const Array* numbersNamed(const Arrays& arrays, std::string_view name, int width = 0);

/// Nothing unless the field has that many numbers.
std::optional<Eigen::VectorXd> numbersOfField(const Arrays& fields, const char* name, int size);

/// The first numbers of a row. With only two, z is 0.
inline Point pointAt(const Array& array, Id row) {
  return array.withNumbers([&](const auto* all) {
    const auto* own = all + row * array.width;
    return Point(static_cast<double>(own[0]), static_cast<double>(own[1]),
                 array.width > 2 ? static_cast<double>(own[2]) : 0);
  });
}

/// A value by its index among all. A number has all its digits.
std::string textAt(const Array& array, Id index);

/// In size, of an array of numbers.
double largestIn(const Array& array);

int bytesInARowOf(const Array& array);
double bytesInARowOf(const Arrays& arrays);

/// Adds to `to` some rows of the arrays whose names are not taken, without their roles. Row −1 is
/// zeros or empty text.
void copyRows(const Arrays& from, const Id* rows, Id rowCount, Arrays& to,
              const Execution& execution = Execution(1));

/// The same as new arrays, with their roles.
Arrays rowsOf(const Arrays& from, const std::vector<Id>& rows);

/// Some rows of a table that is to be.
struct Rows {
  const Arrays& arrays;
  Id count;
};

/// The arrays of all parts, with the rows of each above those of the next. Where a part lacks an
/// array it has NaN or empty text, or 0 for Weight. So integers become doubles there, as do numbers
/// of different types. An array that differs in its width counts as lacking, and its name is added
/// to `lost`.
Arrays stacked(const std::vector<Rows>& parts, Names& lost);

} // namespace powercells
