#pragma once

#include "powercells.hpp"

// Data as bytes, for processes of one program. Shape functions and palettes are dropped.
namespace powercells {

std::vector<char> packed(Data data);
Data unpacked(const std::vector<char>& bytes);

} // namespace powercells
