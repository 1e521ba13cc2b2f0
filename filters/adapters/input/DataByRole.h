#pragma once

#include "adapters/input/values/ImagePieces.h"
#include "adapters/pipeline/Request.h"
#include "support/Error.h"
#include "support/Execution.h"

#include <optional>

namespace powercells {

/// A request's data by its role, joined from all blocks and processes. Only an image stays apart,
/// and many seeds, if the request allows them to be divided.
struct DataByRole {
  /// Throws InputError if one is empty or of no use.
  DataByRole(const Request& request, Warnings& warnings, const Execution& execution);

  /// Whether the input has cells that give a shape.
  bool isMesh = false;
  /// The input is one of these three, unless it is a mesh whose exact shape is wanted.
  std::optional<ImagePieces> image;
  vtkSmartPointer<vtkDataSet> shape;
  vtkSmartPointer<vtkDataSet> points;
  /// Null unless the input's points carry the mass.
  vtkSmartPointer<vtkDataSet> masses;

  /// These three may be null.
  vtkSmartPointer<vtkDataSet> seeds;
  vtkSmartPointer<vtkDataSet> fixedSeeds;
  vtkSmartPointer<vtkDataSet> domain;
  /// Otherwise the seeds have only their arrays, and their positions are to be drawn.
  bool seedsArePlaced = true;
  /// On all processes together.
  std::int64_t seedCount = 0;

  /// The processes that each have a share of one of these clouds. Usually that is one alone.
  const Ranks& holdersOf(vtkDataSet* cloud) const {
    return cloud == seeds ? *holdersOfSeeds_ : oneRank;
  }
  /// Gives every process all the seeds. Throws InputError if they are too many for that.
  void gatherSeeds();

private:
  const Ranks* holdersOfSeeds_ = &oneRank;
};

/// For more seeds than one process can have, in a problem that does not let them be divided.
InputError undividedSeedsError(std::int64_t seedCount);

/// Whether this process's part of an input has voxels, 2D or 3D cells, or closed lines.
bool hasShape(vtkDataObject* input);

} // namespace powercells
