#include "tables/ColumnNames.h"

#include "support/Error.h"
#include "support/Vector.h"
#include "tables/TextFields.h"

#include <algorithm>

namespace powercells {
namespace {

/// One entry may hold all, with commas between.
Names namesAskedFor(const SeedSettings& settings) {
  Names names;
  for (const std::string& entry : settings.coordinateColumns) {
    std::istringstream parts(entry);
    for (std::string part;
         std::getline(parts, part, settings.coordinateColumns.size() == 1 ? ',' : '\n');) {
      names.push_back(part);
    }
  }
  if (names.size() == 1 || names.size() > 3) {
    throw InputError("`CoordinateColumns` has ", names.size(),
                     " names. Give two or three, or none.");
  }
  return names;
}

/// Without a unit at its end, as in "X (um)", "x [m]" or "x/m", and with only letters and digits.
std::string bareName(const std::string& name) {
  std::string bare = plainName(name);
  const std::size_t unit = bare.find_first_of("([/");
  // A number in brackets is an index.
  if (unit != std::string::npos &&
      bare.find_first_not_of("0123456789)]", unit + 1) != std::string::npos) {
    bare.erase(unit);
  }
  const auto isMark = [](char letter) {
    return std::string_view("_-:.()[]").find(letter) != std::string_view::npos;
  };
  bare.erase(std::remove_if(bare.begin(), bare.end(), isMark), bare.end());
  return bare;
}

/// For each axis, its possible names.
using NameSet = std::vector<Names>;

const NameSet namesOfDegrees{{"lon", "long", "lng", "longitude"}, {"lat", "latitude"}};

/// In the order in which they are tried.
std::vector<NameSet> usualNameSets() {
  const auto indexed = [](const std::string& stem) {
    return NameSet{{stem + ":0", stem + "_0", stem + 'x'},
                   {stem + ":1", stem + "_1", stem + 'y'},
                   {stem + ":2", stem + "_2", stem + 'z'}};
  };
  return {indexed("Points"),
          {{"x", "xu"}, {"y", "yu"}, {"z", "zu"}},
          namesOfDegrees,
          indexed("Generator"),
          {{"easting", "eastings"}, {"northing", "northings"}},
          indexed("centroid"),
          indexed("centroids")};
}

/// The first two axes of a set must be there. With `isLoose`, only the names' bare forms count.
std::vector<int> columnsOf(const NameSet& set, const Names& names, bool isLoose) {
  Names keys = names;
  if (isLoose) {
    std::transform(names.begin(), names.end(), keys.begin(), bareName);
  }
  std::vector<int> columns;
  for (const Names& choices : set) {
    int found = -1;
    for (auto name = choices.begin(); found < 0 && name != choices.end(); ++name) {
      found = columnNamed(names, *name);
      found = found < 0 && isLoose ? columnNamed(keys, bareName(*name)) : found;
    }
    if (found < 0) {
      break;
    }
    columns.push_back(found);
  }
  return columns.size() >= 2 ? columns : std::vector<int>();
}

} // namespace

int columnNamed(const Names& names, const std::string& wanted) {
  std::vector<int> matches;
  for (const bool isExact : {true, false}) {
    for (int k = 0; k < count(names); ++k) {
      if (isExact ? names[k] == wanted : plainName(names[k]) == plainName(wanted)) {
        matches.push_back(k);
      }
    }
    if (matches.size() > 1) {
      throw InputError("The table has two columns called \"", wanted, "\". Rename one.");
    }
    if (!matches.empty()) {
      return matches[0];
    }
  }
  return -1;
}

std::vector<int> coordinatesAmong(const Names& names, const SeedSettings& settings) {
  std::vector<int> columns;
  for (const std::string& name : namesAskedFor(settings)) {
    columns.push_back(columnNamed(names, name));
  }
  if (!columns.empty()) {
    return std::count(columns.begin(), columns.end(), -1) == 0 ? columns : std::vector<int>();
  }
  static const std::vector<NameSet> sets = usualNameSets();
  for (const bool isLoose : {false, true}) {
    for (const NameSet& set : sets) {
      if (!columnsOf(set, names, isLoose).empty()) {
        return columnsOf(set, names, true);
      }
    }
  }
  return {};
}

bool namesDegrees(const Names& names, const std::vector<int>& coordinates) {
  return coordinates.size() >= 2 &&
         columnsOf(namesOfDegrees, {names[coordinates[0]], names[coordinates[1]]}, true) ==
             std::vector{0, 1};
}

bool namesPositions(const Names& names, const SeedSettings& settings) {
  return !coordinatesAmong(names, settings).empty();
}

bool namesOnlySizes(const Names& names, const SeedSettings& settings) {
  return settings.coordinateColumns.empty() && !settings.massArray.empty() &&
         columnNamed(names, settings.massArray) >= 0;
}

std::string listOf(const Names& names) {
  std::string list;
  for (int k = 0; k < std::min(count(names), 12); ++k) {
    list += text(k > 0 ? ", \"" : "\"", names[k].substr(0, 60), '"');
  }
  return list;
}

void failToFindCoordinates(const Names& names, const SeedSettings& settings) {
  const auto isBlankOrNumber = [](const std::string& name) {
    return trimmed(name).empty() || isNumber(name);
  };
  const bool isUnsplit = count(names) <= 2 && names[0].find_first_of(";\t|,") != std::string::npos;
  const Names asked = namesAskedFor(settings);
  const std::string wanted = asked.empty() ? "x and y, or lon and lat" : listOf(asked);
  const char* remedy =
      2 * std::count_if(names.begin(), names.end(), isBlankOrNumber) > count(names)
          ? "It seems to have no header. Turn off the reader's Have Headers, and set "
            "`CoordinateColumns` to names such as \"Field 0\" and \"Field 1\"."
      : isUnsplit ? "It seems to be split wrongly. Set the reader's Field Delimiter Characters, or "
                    "its Add Tab Field Delimiter."
      : names.size() == 1 ? "Set the reader's Field Delimiter Characters and Have Headers to suit "
                            "the file, and remove any title above its header."
      : names[0] == "Field 0" ? "Turn on the reader's Have Headers if the file has a header, or "
                                "else name the columns in `CoordinateColumns`."
                              : "Name two or three of them in `CoordinateColumns`.";
  throw InputError("The table has no columns ", wanted, ", only ", listOf(names), ". ", remedy);
}

} // namespace powercells
