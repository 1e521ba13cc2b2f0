#pragma once

#include "geometry/SimplexMesh.h"
#include "lifting/predicates/Sites.h"

// Where the borders of a cell meet a facet, exactly.
//
// A *line* in a facet is an affine function that is positive on the cell's side, known by its
// values at the facet's corners. It is named by a site, for the border with that neighbour, or by
// ~k, for the share of corner k. Two lines meet at their cross product, so the side of that point
// is a determinant.

namespace powercells {

/// The sign of the determinant of some lines of a site's cell. A tie is broken as in the lifting,
/// so that pieces agree with the diagram and with each other (after Lévy 2016).
template <int D>
int signOfLines(const Sites<D>& sites, int own, const Facet<D>& facet,
                const std::array<int, std::size_t{D}>& lines);

/// The shares of the corners of a segment or triangle in the point where K sites have equal power.
/// The point's error is below the tolerance, and its bits do not depend on the order of the sites.
template <int D, int K>
Vector<K> sharesOfMeeting(const Sites<D>& sites, std::array<int, std::size_t{K}> equals,
                          const Corners<D, K>& corners, double tolerance);

} // namespace powercells
