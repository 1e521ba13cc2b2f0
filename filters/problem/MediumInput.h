#pragma once

#include "medium/OutputMedium.h"
#include "problem/InputDensity.h"
#include "problem/UncutDomain.h"

namespace powercells {

/// Reads a request's density and domain, and chooses their medium. Throws InputError for the first
/// thing that is wrong.
class MediumInput {
public:
  /// The arguments must outlive it.
  MediumInput(const Request& request, const DataByRole& inputs, Warnings& warnings,
              const Execution& execution);

  const Frame& frame() const { return uncut_->frame; }
  /// Whether an array gives the density.
  bool hasDensityValues() const {
    return (points_ && !points_->title.empty()) || (image_ && image_->hasValues) ||
           (mesh_ && !mesh_->densityTitle.empty());
  }

  /// For the frame's dimension.
  template <int D>
  std::unique_ptr<OutputMedium<D>> read() const;

private:
  void prepareConvexDomain();
  void prepareShape();
  void checkColours();
  bool enclosesASolidBesideNegativeValues() const;

  const Request& request_;
  const DataByRole& inputs_;
  Warnings& warnings_;
  const Execution& execution_;
  std::optional<DensitySource> image_;
  std::optional<PointValues> points_;
  /// The input's cells or, if those give no shape, Domain's.
  std::optional<InputMesh> mesh_;
  bool isMeshOfDomain_ = false;
  std::optional<UncutDomain> uncut_;
};

} // namespace powercells
