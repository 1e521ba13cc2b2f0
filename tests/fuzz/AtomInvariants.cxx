#include "data/Cells.h"
#include "fuzz/Choices.h"
#include "fuzz/Invariants.h"
#include "support/Error.h"
#include "tables/atoms/Atoms.h"

#include <iomanip>

namespace powercells::testing {
namespace {

using Snapshot = std::vector<Point>;

struct ReadFrames {
  std::vector<Snapshot> frames;
  bool isFlawed = false;
};

/// No frames if the file is refused.
ReadFrames framesOfText(const std::string& content) {
  try {
    std::istringstream file(content);
    const Execution execution;
    const AtomFrames found = framesIn(file, execution);
    ReadFrames read{{}, !found.flaws.empty()};
    Warnings warnings;
    for (const AtomFrame& frame : found.whole) {
      const Data atoms = atomsIn(file, found.format, frame, warnings, execution);
      read.frames.push_back(pointsOf(atoms, "the atoms"));
      for (const Array& array : atoms.pointArrays) {
        require(array.rows == atoms.points.rows, "each atom has a row of each array");
      }
    }
    return read;
  } catch (const InputError&) {
    return {{}, true};
  }
}

std::string textOfFrame(const Snapshot& atoms, AtomFormat format, const char* lineEnd) {
  std::ostringstream file;
  file << std::fixed << std::setprecision(3);
  if (format == AtomFormat::LammpsDump) {
    file << "ITEM: TIMESTEP" << lineEnd << 0 << lineEnd << "ITEM: NUMBER OF ATOMS" << lineEnd
         << atoms.size() << lineEnd << "ITEM: ATOMS type x y z" << lineEnd;
  } else if (format == AtomFormat::Xyz) {
    file << atoms.size() << lineEnd << "Lattice=\"9 0 0 1 9 0 0 0 9\"" << lineEnd;
  } else {
    file << "MODEL" << lineEnd;
  }
  for (const Point& atom : atoms) {
    file << (format == AtomFormat::Pdb ? "ATOM      1  CA  GLY A   1    " : "1");
    for (const double coordinate : atom) {
      file << std::setw(8) << coordinate;
    }
    file << lineEnd;
  }
  file << (format == AtomFormat::Pdb ? text("ENDMDL", lineEnd) : "");
  return file.str();
}

} // namespace

void checkAtoms(const std::uint8_t* bytes, std::size_t size) {
  Choices choices(bytes, size);
  if (!choices.flip()) {
    const std::string file = choices.rest();
    require(framesOfText(file).frames.size() <= file.size(), "no frames are made up");
    return;
  }
  const auto format = static_cast<AtomFormat>(choices.below(3));
  const char* lineEnd = choices.oneOf({"\n", "\r\n"});
  const int frameCount = 2 + choices.below(3);
  const int cut = choices.below(200);
  std::vector<Snapshot> frames(frameCount, Snapshot(2 + choices.below(3)));
  std::string file;
  std::string last;
  for (Snapshot& atoms : frames) {
    for (Point& atom : atoms) {
      std::generate(atom.begin(), atom.end(), [&] { return (choices.below(256) - 100) / 8.0; });
    }
    file += last = textOfFrame(atoms, format, lineEnd);
  }
  const ReadFrames whole = framesOfText(file);
  require(whole.frames == frames && !whole.isFlawed, "all frames are read:\n" + file);

  // A frame counts as begun with the first five letters.
  file.resize(file.size() - std::min<std::size_t>(cut, last.size() - 5));
  const ReadFrames some = framesOfText(file);
  frames.resize(frameCount - (some.isFlawed ? 1 : 0));
  require(some.frames == frames, "a frame is read as it was written, or is named:\n" + file);
}

} // namespace powercells::testing
