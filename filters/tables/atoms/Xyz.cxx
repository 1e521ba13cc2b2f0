#include "data/Cells.h"
#include "data/SeedBox.h"
#include "support/Error.h"
#include "support/Text.h"
#include "tables/TextFields.h"
#include "tables/TextRecords.h"
#include "tables/WordColumns.h"
#include "tables/atoms/Atoms.h"

#include <Eigen/LU>

#include <map>

namespace powercells {
namespace {

std::vector<std::string> partsOf(std::string_view value, const char* delimiters) {
  std::vector<std::string> parts;
  TextRecords(value, {delimiters, true, 0}).next(parts);
  return parts;
}

/// The pairs key=value of a comment, with the keys in lower case. Quotes or brackets hold a value
/// together.
std::map<std::string, std::string> pairsIn(std::string_view rest) {
  std::map<std::string, std::string> pairs;
  for (std::size_t equals = 0; (equals = rest.find('=')) != std::string_view::npos;) {
    std::string_view key = trimmed(rest.substr(0, equals));
    key.remove_prefix(key.find_last_of(" \t") + 1);
    rest = trimmed(rest.substr(equals + 1));
    const std::size_t kind = std::string_view("\"'{[").find(rest.empty() ? ' ' : rest[0]);
    const bool isHeld = kind != std::string_view::npos;
    const std::size_t end = !isHeld                     ? rest.find_first_of(" \t")
                            : rest.substr(0, 2) == "[[" ? rest.find("]]")
                                                        : rest.find("\"'}]"[kind], 1);
    pairs.emplace(plainName(key), rest.substr(0, end).substr(isHeld ? 1 : 0));
    rest.remove_prefix(end == std::string_view::npos ? rest.size() : end + 1);
  }
  return pairs;
}

bool isTrue(const std::string& flag) {
  return flag.find_first_of("Tt1") == 0;
}

Eigen::VectorXd numbersOfKey(const char* key, const std::string& value, int size) {
  const ColumnNumbers found = numbersIn({"", partsOf(value, " \t,[]")}, '.');
  if (!found.values || found.values->rows != size || !(largestIn(*found.values) <= 1e100)) {
    throw InputError("The key ", key, " is \"", value, "\". Give ", size, " numbers.");
  }
  return Eigen::VectorXd::Map(found.values->data<double>(), size);
}

void addLattice(std::map<std::string, std::string>& pairs, Arrays& fields, Warnings& warnings) {
  const Eigen::Matrix3d edges = numbersOfKey("Lattice", pairs["lattice"], 9).reshaped(3, 3);
  const std::vector<std::string> flags = partsOf(pairs.emplace("pbc", "T").first->second, " \t,");
  if (flags.size() != 1 && flags.size() != 3) {
    throw InputError("The key pbc is \"", pairs["pbc"], "\". Give T or F for each of three axes.");
  }
  if (!(std::abs(edges.determinant()) > 1e-9 * edges.colwise().norm().prod())) {
    if (std::any_of(flags.begin(), flags.end(), isTrue)) {
      warnings.emplace_back(
          "The Lattice has no volume, so the atoms have no box and do not "
          "repeat. Give it three edges, even along an axis that does not repeat.");
    }
    return;
  }
  SeedBox::spannedBy(numbersOfKey("Origin", pairs.emplace("origin", "0 0 0").first->second, 3),
                     edges)
      .writeTo(fields);
  int* periodic = addArray<int>(fields, "Periodic", 3);
  for (std::size_t axis = 0; axis < 3; ++axis) {
    periodic[axis] = isTrue(flags[axis % flags.size()]) ? 1 : 0;
  }
}

/// From triples such as pos:R:3. The columns beyond them are numbered.
std::vector<WordColumn> columnsOfXyz(const std::string& properties, int fieldCount) {
  const std::vector<std::string> parts = partsOf(properties, ":");
  const std::map<std::string, WordColumn::Kind> kinds{{"S", WordColumn::Kind::Text},
                                                      {"R", WordColumn::Kind::Real},
                                                      {"I", WordColumn::Kind::Any},
                                                      {"L", WordColumn::Kind::Flag}};
  std::vector<WordColumn> columns;
  int taken = 0;
  for (int k = 0; k < count(parts); k += 3) {
    std::string_view digits = k + 2 < count(parts) ? std::string_view(parts[k + 2]) : "";
    const double width = takeDecimal(digits).value_or(0);
    if (!(width >= 1 && width <= 1e4) || kinds.count(parts[k + 1]) == 0) {
      throw InputError("The key Properties is \"", properties,
                       "\". Give a name, a type and a width for each, as in species:S:1:pos:R:3.");
    }
    columns.push_back({parts[k], kinds.at(parts[k + 1]), static_cast<int>(width)});
    taken += columns.back().width;
  }
  for (; taken < fieldCount; ++taken) {
    columns.push_back({text("Field ", taken)});
  }
  return columns;
}

} // namespace

Data atomsOfXyz(std::string_view content, std::int64_t firstLine, Warnings& warnings,
                const Execution& execution) {
  takeLine(content);
  std::map<std::string, std::string> pairs = pairsIn(takeLine(content));
  const std::string& properties = pairs.emplace("properties", "species:S:1:pos:R:3").first->second;
  Data atoms;
  atoms.pointArrays = columnsOfWords(
      content, columnsOfXyz(properties, count(partsOf(content, " \t"))), firstLine + 2, execution);
  const Array* positions = numbersNamed(atoms.pointArrays, "pos");
  if (positions == nullptr || positions->width < 2 || positions->width > 3) {
    throw InputError("The key Properties is \"", properties, "\", which has no pos:R:3. Add that.");
  }
  atoms.points = *positions;
  removeArray(atoms.pointArrays, "pos");
  if (pairs.count("lattice") > 0) {
    addLattice(pairs, atoms.fields, warnings);
  }
  return atoms;
}

} // namespace powercells
