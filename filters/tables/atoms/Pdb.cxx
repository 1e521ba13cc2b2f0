#include "data/Cells.h"
#include "data/SeedBox.h"
#include "support/Error.h"
#include "support/Text.h"
#include "tables/TextFields.h"
#include "tables/WordColumns.h"
#include "tables/atoms/Atoms.h"

#include <map>

namespace powercells {
namespace {

/// Van der Waals radii in Å: Bondi's (1964), and for Al, B and Ca those of Mantina and others
/// (2009). A metal that neither has gets 2.
constexpr double radiusOfOthers = 2;
const std::map<std::string, double>& radiiByElement() {
  static const std::map<std::string, double> radii{{"H", 1.20},
                                                   {"D", 1.20},
                                                   {"He", 1.40},
                                                   {"Li", 1.82},
                                                   {"B", 1.92},
                                                   {"C", 1.70},
                                                   {"N", 1.55},
                                                   {"O", 1.52},
                                                   {"F", 1.47},
                                                   {"Ne", 1.54},
                                                   {"Na", 2.27},
                                                   {"Mg", 1.73},
                                                   {"Al", 1.84},
                                                   {"Si", 2.10},
                                                   {"P", 1.80},
                                                   {"S", 1.80},
                                                   {"Cl", 1.75},
                                                   {"Ar", 1.88},
                                                   {"K", 2.75},
                                                   {"Ca", 2.31},
                                                   {"Ni", 1.63},
                                                   {"Cu", 1.40},
                                                   {"Zn", 1.39},
                                                   {"As", 1.85},
                                                   {"Se", 1.90},
                                                   {"Br", 1.85},
                                                   {"Kr", 2.02},
                                                   {"Pd", 1.63},
                                                   {"Ag", 1.72},
                                                   {"Cd", 1.58},
                                                   {"I", 1.98},
                                                   {"Xe", 2.16},
                                                   {"Pt", 1.72},
                                                   {"Au", 1.66},
                                                   {"Hg", 1.55},
                                                   {"Pb", 2.02},
                                                   {"Mn", radiusOfOthers},
                                                   {"Fe", radiusOfOthers},
                                                   {"Co", radiusOfOthers}};
  return radii;
}

/// A line of fixed columns, which the format counts from 1.
struct PdbRecord {
  std::string_view line;

  std::string textIn(std::size_t first, std::size_t last) const {
    return std::string(trimmed(line.substr(std::min(first - 1, line.size()), last - first + 1)));
  }
  /// NaN if there is none.
  double numberIn(std::size_t first, std::size_t last) const {
    const std::string field = textIn(first, last);
    std::string_view rest = field;
    const std::optional<double> number = takeDecimal(rest);
    return number && rest.empty() ? *number : std::nan("");
  }

  /// Without its own columns, the atom's name tells. "CA" is calcium only if it starts a column
  /// early and is no part of a chain, or is a residue by itself.
  std::string element() const {
    const auto symbolIn = [](std::string letters) {
      letters = plainName(letters.erase(0, letters.find_first_not_of("0123456789")));
      letters.resize(
          std::min({letters.size(), letters.find_first_of("0123456789+-'*"), std::size_t{2}}));
      if (!letters.empty() && letters[0] >= 'a') {
        letters[0] -= 'a' - 'A';
      }
      return letters;
    };
    if (std::string own = symbolIn(textIn(77, 78)); !own.empty()) {
      return own;
    }
    const std::string name = textIn(13, 16);
    const bool mayBePair = name == textIn(18, 21) ||
                           (textIn(1, 6) == "HETATM" && !textIn(13, 13).empty() && name.size() < 4);
    const std::string symbol = symbolIn(name);
    return mayBePair && radiiByElement().count(symbol) > 0 ? symbol : symbol.substr(0, 1);
  }
};

/// Only in the space group P 1 are the atoms all that the cell holds, so that they repeat.
void addUnitCell(const PdbRecord& cell, Arrays& fields) {
  const Point sizes(cell.numberIn(7, 15), cell.numberIn(16, 24), cell.numberIn(25, 33));
  const Eigen::Array3d degrees(cell.numberIn(34, 40), cell.numberIn(41, 47), cell.numberIn(48, 54));
  const Point cosines = ((90 - degrees) * (halfTurn / 180)).sin();
  const double sine = std::sqrt(1 - cosines[2] * cosines[2]);
  const double lean = (cosines[0] - cosines[1] * cosines[2]) / sine;
  Eigen::Matrix3d edges;
  edges << 1, cosines[2], cosines[1], 0, sine, lean, 0, 0,
      std::sqrt(1 - cosines[1] * cosines[1] - lean * lean);
  edges *= sizes.asDiagonal();
  // A structure that is no crystal has a cube of 1.
  if (!edges.allFinite() || !(edges.diagonal().minCoeff() > 0) || sizes.isOnes(0)) {
    return;
  }
  SeedBox::spannedBy(Point::Zero(), edges).writeTo(fields);
  if (const std::string group = plainName(cell.textIn(56, 66)); group.empty() || group == "p1") {
    std::fill_n(addArray<int>(fields, "Periodic", 3), 3, 1);
  }
}

} // namespace

Data atomsOfPdb(std::string_view content, const AtomFrame& frame, const Execution& execution) {
  std::vector<Point> places;
  Names names;
  Names residues;
  Names chains;
  Names elements;
  std::array<std::vector<double>, 5> numbers;
  std::map<std::string, std::string> firstAlternates;
  for (std::int64_t number = frame.firstLine; !content.empty(); ++number) {
    execution.checkpoint();
    const PdbRecord atom{takeLine(content)};
    if (atom.textIn(1, 4) != "ATOM" && atom.textIn(1, 6) != "HETATM") {
      continue;
    }
    // A residue's other conformations would overlap its first.
    if (const std::string alternate = atom.textIn(17, 17);
        !alternate.empty() &&
        firstAlternates.emplace(atom.textIn(22, 27), alternate).first->second != alternate) {
      continue;
    }
    places.emplace_back(atom.numberIn(31, 38), atom.numberIn(39, 46), atom.numberIn(47, 54));
    if (!places.back().allFinite()) {
      throw InputError("Line ", number,
                       " has no x, y and z in its columns 31 to 54. Put each "
                       "within its own eight columns.");
    }
    names.push_back(atom.textIn(13, 16));
    residues.push_back(atom.textIn(18, 21));
    chains.push_back(atom.textIn(22, 22));
    const auto known = radiiByElement().find(elements.emplace_back(atom.element()));
    const std::array own{atom.numberIn(7, 11), atom.numberIn(23, 26), atom.numberIn(55, 60),
                         atom.numberIn(61, 66),
                         known != radiiByElement().end() ? known->second : radiusOfOthers};
    for (int k = 0; k < count(own); ++k) {
      numbers[k].push_back(own[k]);
    }
  }
  Data atoms = Data::cloud(arrayOf(std::move(places)), {{"serial", numbers[0]},
                                                        {"name", names},
                                                        {"residue", residues},
                                                        {"chain", chains},
                                                        {"residue_number", numbers[1]},
                                                        {"occupancy", numbers[2]},
                                                        {"temperature_factor", numbers[3]},
                                                        {"element", elements},
                                                        {"radius", numbers[4]}});
  addUnitCell({frame.cell}, atoms.fields);
  return atoms;
}

} // namespace powercells
