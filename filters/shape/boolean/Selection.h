#pragma once

#include "shape/boolean/Shells.h"

#include <functional>
#include <optional>

namespace powercells {

/// Some pieces of facets, each with the facet that it is from.
template <int D>
struct Selection : Facets<D> {
  std::vector<int> origins;
};

/// Whether to keep a piece of a facet as it is (1), turned over (−1) or not at all (0).
using SelectionRule =
    std::function<int(int facet, const WindingNumbers& behind, const WindingNumbers& ahead)>;

/// Splits the facets wherever they cross, and keeps the pieces that the rule chooses.
///
/// Ties are broken as if each shell had moved a little along its normals, times its growth. So
/// shells that touch can be made to overlap, or to keep apart. Throws InputError in the rare case
/// that rounding leaves the pieces open on every try.
template <int D>
Selection<D> selectPieces(const Shells<D>& shells, const std::vector<int>& growths,
                          const SelectionRule& rule, const Execution& execution);

/// The boundary of the places whose winding numbers pass a test.
template <int D>
Facets<D> boundaryWhere(const Shells<D>& shells, const std::vector<int>& growths,
                        const std::function<bool(const WindingNumbers&)>& isInside,
                        const Execution& execution) {
  const auto rule = [&](int /*facet*/, const WindingNumbers& behind, const WindingNumbers& ahead) {
    return static_cast<int>(isInside(behind)) - static_cast<int>(isInside(ahead));
  };
  return selectPieces<D>(shells, growths, rule, execution);
}

} // namespace powercells
