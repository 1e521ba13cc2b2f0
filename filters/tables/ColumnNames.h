#pragma once

#include "settings/Request.h"

// Which columns of a table hold what, by their names.

namespace powercells {

/// The column of that very name or else, whatever the case and the spaces; or −1.
int columnNamed(const Names& names, const std::string& wanted);

/// The indices of the two or three columns that hold the coordinates, or none.
std::vector<int> coordinatesAmong(const Names& names, const SeedSettings& settings);

/// Whether those columns are a longitude and a latitude.
bool namesDegrees(const Names& names, const std::vector<int>& coordinates);

/// Whether a header has the coordinates.
bool namesPositions(const Names& names, const SeedSettings& settings);

/// Whether it has the target masses, and may do without coordinates.
bool namesOnlySizes(const Names& names, const SeedSettings& settings);

/// The first few, in quotes.
std::string listOf(const Names& names);

/// Throws InputError, which lists the columns.
[[noreturn]] void failToFindCoordinates(const Names& names, const SeedSettings& settings);

} // namespace powercells
