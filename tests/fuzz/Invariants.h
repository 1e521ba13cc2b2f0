#pragma once

#include <cstddef>
#include <cstdint>

namespace powercells::testing {

/// Makes a small, degenerate problem of any bytes, and throws std::logic_error if something that
/// must always hold does not.
void checkInvariants(const std::uint8_t* bytes, std::size_t size);

/// The same in a tilted box, which may be periodic.
void checkTilted(const std::uint8_t* bytes, std::size_t size);

/// The same for other powers of the distance, and on the globe.
void checkCurved(const std::uint8_t* bytes, std::size_t size);

/// The same for cells in a shape of boxes, which may be damaged or overlap, and on its surface.
void checkShape(const std::uint8_t* bytes, std::size_t size);

/// The same for a cost expression: any text, or a formula whose value and slope are known.
void checkExpression(const std::uint8_t* bytes, std::size_t size);

/// The same for a table's file: any bytes, or known rows in one of many styles.
void checkTable(const std::uint8_t* bytes, std::size_t size);

/// The same for a file of atoms: any bytes, or a known trajectory that is cut anywhere.
void checkAtoms(const std::uint8_t* bytes, std::size_t size);

} // namespace powercells::testing
