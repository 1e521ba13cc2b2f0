// The reader of atoms.
#include "data/Cells.h"
#include "jobs/Jobs.h"
#include "settings/Settings.h"
#include "support/Error.h"
#include "support/File.h"
#include "tables/atoms/Atoms.h"

namespace powercells {
namespace {

/// The frames of some files, one after another.
struct Trajectory {
  struct Entry {
    std::string path;
    AtomFormat format;
    AtomFrame frame;
  };

  std::vector<Entry> entries;
  Warnings warnings;

  /// The dumps' own steps, if those rise.
  std::vector<double> times() const {
    std::vector<double> all;
    for (const Entry& entry : entries) {
      all.push_back(entry.frame.timestep.value_or(-1));
    }
    if (all[0] < 0 || !std::is_sorted(all.begin(), all.end(), std::less_equal<>())) {
      std::iota(all.begin(), all.end(), 0);
    }
    return all;
  }
};

/// Calls read(stream), and puts the file's name in any error.
template <typename Read>
auto readFrom(const std::string& path, const Read& read) {
  auto file = openFile(path);
  try {
    if (!file.is_open()) {
      throw InputError("It is not there, or is no plain file. Check its path.");
    }
    return read(file);
  } catch (const InputError& error) {
    throw InputError("\"", path, "\" cannot be read. ", error.what());
  }
}

Trajectory trajectoryIn(const Names& paths, const Execution& execution) {
  Trajectory all;
  std::string flaw;
  int flawCount = 0;
  for (const std::string& path : paths) {
    const AtomFrames frames =
        readFrom(path, [&](std::istream& file) { return framesIn(file, execution); });
    for (const AtomFrame& frame : frames.whole) {
      all.entries.push_back({path, frames.format, frame});
    }
    if (flawCount == 0 && !frames.flaws.empty()) {
      flaw = text("\"", path, "\" is cut short. ", frames.flaws[0]);
    }
    flawCount += count(frames.flaws);
  }
  flaw += flawCount > 1 ? text(", and ", flawCount - 1, " more are broken.") : ".";
  if (all.entries.empty()) {
    throw InputError("The file ", flaw, " No frame is whole, so write the file again.");
  }
  if (flawCount > 0) {
    all.warnings.push_back(text("The file ", flaw, " The reader gives the ", all.entries.size(),
                                " that it can. Check that the file was written to its end."));
  }
  return all;
}

} // namespace

Data run(const ReaderOptions& options, const Call& call) {
  if (options.FileName.empty()) {
    throw InputError("`FileName` is empty. Give a LAMMPS dump, an XYZ file or a PDB file.");
  }
  Fingerprint key;
  for (const std::string& path : options.FileName) {
    key.add(std::hash<std::string>()(path + '\n' + stampOfFile(path)));
  }
  const auto& trajectory = call.memo.recall<Trajectory>(
      key, oneRank, [&] { return trajectoryIn(options.FileName, call.execution); });
  Data atoms;
  if (options.Frame < 0) {
    setVertices(atoms, arrayOf({}));
    atoms.fields.emplace_back("Times", trajectory.times());
    return atoms;
  }
  checkRange("`Frame`", options.Frame, -1, count(trajectory.entries) - 1);
  const Trajectory::Entry& entry = trajectory.entries[options.Frame];
  Warnings warnings = trajectory.warnings;
  atoms = readFrom(entry.path, [&](std::istream& file) {
    return atomsIn(file, entry.format, entry.frame, warnings, call.execution);
  });
  if (entry.frame.timestep) {
    addValue<double>(atoms.fields, "Timestep", *entry.frame.timestep);
  }
  // An animation would repeat them for every frame.
  std::copy_if(warnings.begin(), warnings.end(), std::back_inserter(call.warnings),
               [&](const std::string& one) { return call.memo.settingsUsed.insert(one).second; });
  return atoms;
}

} // namespace powercells
