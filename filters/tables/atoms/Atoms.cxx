#include "tables/atoms/Atoms.h"

#include "data/BoundingBoxes.h"
#include "data/Cells.h"
#include "data/SeedBox.h"
#include "support/Error.h"
#include "support/Text.h"
#include "tables/LammpsDump.h"
#include "tables/TableInput.h"

namespace powercells {
namespace {

Data atomsOfDump(std::string_view content, std::int64_t firstLine, const Execution& execution) {
  const std::optional<LammpsDump> dump = LammpsDump::in(content, firstLine);
  if (!dump) {
    throw InputError("The snapshot from line ", firstLine,
                     " names no columns after \"ITEM: ATOMS\". Name them, as in id type x y z.");
  }
  Data atoms = dump->table(execution);
  atoms.kind = Data::Kind::Mesh;
  // The search for the frames has told of any rows that are missing.
  Warnings told;
  atoms.points =
      pointCountOf(Data::table(atoms.pointArrays)) == 0
          ? arrayOf({})
          : seedsOfTable(Data::table(atoms.pointArrays), SeedSettings(), "the dump", told)
                .positions;
  return atoms;
}

} // namespace

Data atomsIn(std::istream& file, AtomFormat format, const AtomFrame& frame, Warnings& warnings,
             const Execution& execution) {
  std::string content(frame.end - frame.begin, '\0');
  file.clear();
  file.seekg(frame.begin).read(content.data(), frame.end - frame.begin);
  content = decoded(content);
  Data atoms = format == AtomFormat::LammpsDump ? atomsOfDump(content, frame.firstLine, execution)
               : format == AtomFormat::Xyz
                   ? atomsOfXyz(content, frame.firstLine, warnings, execution)
                   : atomsOfPdb(content, frame, execution);
  setVertices(atoms, arrayOf(pointsOf(atoms, "the atoms")));
  if (atoms.fields.has("DomainBounds") && pointCountOf(atoms) > 0) {
    writeSeedBounds(boundsOfPoints(atoms), atoms.fields);
  }
  return atoms;
}

} // namespace powercells
