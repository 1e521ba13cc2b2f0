#pragma once

#include <cstddef>
#include <cstdint>

namespace powercells::testing {

/// Makes a small, degenerate problem of any bytes, and throws std::logic_error if something that
/// must always hold does not.
void checkInvariants(const std::uint8_t* bytes, std::size_t size);

} // namespace powercells::testing
