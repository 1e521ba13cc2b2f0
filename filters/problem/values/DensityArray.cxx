#include "problem/values/DensityArray.h"

#include "maps/CoordinateSystem.h"
#include "support/Error.h"

namespace powercells {
namespace {

/// Readers may put their mask of hidden cells, or the numbers of parts, first, or even make it the
/// active scalars.
bool holdsValues(const Array& array) {
  return !array.isText() && array.name != ghostArray && array.name != "vtkValidPointMask" &&
         array.name != "STLSolidLabeling";
}

/// Those of the points come before those of the cells.
template <typename Test>
std::optional<DensityArray> firstArrayOf(const Data& data, const Test& test, int component = -1) {
  for (const bool isPointData : {true, false}) {
    for (const Array& array : isPointData ? data.pointArrays : data.cellArrays) {
      if (test(array, isPointData)) {
        return DensityArray{&data, &array, isPointData, component,
                            !array.palette.empty() &&
                                !CoordinateSystem::writtenIn(data.fields).isKnown()};
      }
    }
  }
  return std::nullopt;
}

} // namespace

std::optional<DensityArray> activeScalarsOf(const Data& data) {
  return firstArrayOf(data, [](const Array& array, bool /*isPointData*/) {
    return array.role == Array::Role::Scalars && holdsValues(array);
  });
}

std::string DensityArray::title() const {
  return values->name.empty() ? "(unnamed)" : text('"', values->name, '"');
}

bool DensityArray::holdsColours() const {
  return values->type == Type::UInt8 &&
         (values->width == 3 || values->width == 4 || (values->width == 1 && hasPalette));
}

int DensityArray::componentCount() const {
  return std::max(values->width, holdsColours() ? 3 : 1);
}

std::optional<DensityArray> findDensityArray(const Data& data, const DensitySettings& settings) {
  const ArrayName& wanted = settings.array;
  if (wanted.name.empty()) {
    const std::optional<DensityArray> scalars = activeScalarsOf(data);
    return scalars ? scalars : firstArrayOf(data, [](const Array& array, bool /*isPointData*/) {
      return holdsValues(array);
    });
  }
  const auto isIt = [&](const Array& array, bool isPointData) {
    return array.name == wanted.name && !array.isText() &&
           wanted.association != (isPointData ? Associations::Cells : Associations::Points);
  };
  if (const std::optional<DensityArray> found = firstArrayOf(data, isIt, settings.component)) {
    return found;
  }
  throw InputError("The input has no numeric ",
                   !wanted.association                         ? ""
                   : wanted.association == Associations::Cells ? "cell "
                                                               : "point ",
                   "array \"", wanted.name, "\". Choose another ", settings.property, '.');
}

std::optional<ArrayChoice> choiceAmong(const std::vector<std::optional<DensityArray>>& arrays,
                                       const Ranks& ranks) {
  // A line for each block: where its array is, and its title.
  std::string lines;
  for (const std::optional<DensityArray>& array : arrays) {
    lines += array ? text(array->isPointData ? 'P' : 'C', array->title(), '\0') : text('-', '\0');
  }
  const std::vector<char> all = ranks.gather(std::vector<char>(lines.begin(), lines.end()));
  const std::string first = all.empty() ? "-" : all.data();
  for (std::size_t at = 0; at < all.size(); at += first.size() + 1) {
    if (first != &all[at]) {
      throw InputError("The blocks of the input differ in their active scalars. Choose a "
                       "`DensityArray` that all have, or turn on `UniformDensity`.");
    }
  }
  return first == "-" ? std::nullopt : std::optional(ArrayChoice{first[0] == 'P', first.substr(1)});
}

} // namespace powercells
