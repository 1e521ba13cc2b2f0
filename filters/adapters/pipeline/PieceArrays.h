#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace powercells {

/// The arrays of which each piece of a cell has its own share.
constexpr std::array<const char*, 5> arraysOfPieces{"Mass", "Volume", "Energy", "CostEnergy",
                                                    "TransportEnergy"};

inline bool addsUpOverPieces(std::string_view name) {
  return std::find(arraysOfPieces.begin(), arraysOfPieces.end(), name) != arraysOfPieces.end();
}

} // namespace powercells
