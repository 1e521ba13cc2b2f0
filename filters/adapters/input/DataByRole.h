#pragma once

#include "adapters/input/values/ImagePieces.h"
#include "adapters/pipeline/Request.h"
#include "support/Execution.h"

#include <optional>

namespace powercells {

/// A request's data by its role, joined from all blocks and processes. Only an image stays apart.
struct DataByRole {
  /// Throws InputError if one is empty or of no use.
  DataByRole(const Request& request, Warnings& warnings, const Execution& execution);

  /// The input is one of these three.
  std::optional<ImagePieces> image;
  vtkSmartPointer<vtkDataSet> shape;
  vtkSmartPointer<vtkDataSet> points;

  /// These two may be null.
  vtkSmartPointer<vtkDataSet> seeds;
  vtkSmartPointer<vtkDataSet> domain;
  /// Otherwise the seeds have only their arrays, and their positions are to be drawn.
  bool seedsArePlaced = true;
  bool hasTable = false;
};

} // namespace powercells
