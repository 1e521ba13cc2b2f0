#pragma once

namespace powercells {

// Both have the same members. They are defined in plane/ and space/.

/// One generator's cell, which can be integrated about any place.
template <int D>
class CurvedCell;

/// The generators of one state, made ready to give each its cell on any thread.
template <int D>
class CurvedDiagram;

} // namespace powercells
