#pragma once

#include "data/Gathering.h"
#include "maps/CoordinateSystem.h"
#include "problem/values/ImagePieces.h"
#include "settings/Request.h"
#include "support/Error.h"
#include "support/Execution.h"

#include <optional>

namespace powercells {

/// A request's data by its role, joined from all blocks and processes. Only an image stays apart,
/// and many seeds, if the request allows them to be divided.
struct DataByRole {
  /// Settles what the request leaves to its data: the mode for points, their period and whether
  /// they are on the globe. Throws InputError if an input is empty or of no use.
  DataByRole(Request& request, Warnings& warnings, const Execution& execution);

  /// Whether the input has cells that give a shape.
  bool isMesh = false;
  /// The input is one of these three, unless it is a mesh whose exact shape is wanted.
  std::optional<ImagePieces> image;
  Cloud shape;
  Cloud points;
  /// Null unless the input's points carry the mass.
  Cloud masses;

  /// These four may be null.
  Cloud seeds;
  Cloud fixedSeeds;
  Cloud candidates;
  Cloud domain;
  /// That of all the data.
  CoordinateSystem coordinateSystem;
  /// As in SeedCloud.
  std::string guessedWeights;

  /// Otherwise the seeds have only their arrays, and their positions are to be drawn.
  bool seedsArePlaced = true;
  /// On all processes together.
  std::int64_t seedCount = 0;

  /// The processes that each have a share of one of these clouds. Usually that is one alone.
  const Ranks& holdersOf(const Cloud& cloud) const {
    return cloud == seeds ? *holdersOfSeeds_ : oneRank;
  }
  /// Gives every process all the seeds. Throws InputError if they are too many for that.
  void gatherSeeds();

private:
  void settleDomain(Request& request, const Ranks& ranks);
  const Ranks* holdersOfSeeds_ = &oneRank;
};

/// Whether this process's part of an input has voxels, 2D or 3D cells, or closed lines.
bool isADomain(const Input& input);

/// For more seeds than one process can have, in a problem that does not let them be divided.
InputError undividedSeedsError(std::int64_t seedCount);

} // namespace powercells
