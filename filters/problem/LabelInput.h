#pragma once

#include "data/Frame.h"
#include "data/Source.h"
#include "solver/labels/LabelFit.h"

namespace powercells {

/// A labelled image, joined from all blocks and processes.
class LabelledImage {
public:
  /// Throws InputError unless the input is an image with an array of whole numbers.
  LabelledImage(const Source& input, const ArrayName& array, const Execution& execution);

  const Frame& frame() const { return *frame_; }
  /// Of the grains, rising.
  const std::vector<Id>& labels() const { return labels_; }

  template <int D>
  GrainMap<D> map() const;

private:
  /// Its index in the whole image, and its label.
  using Voxel = std::array<Id, 2>;

  std::optional<Frame> frame_;
  Eigen::Vector3i size_;
  /// Along the image's axes.
  Box<3> bounds_;
  Point first_;
  Point spacing_;
  std::vector<Voxel> voxels_;
  std::vector<Id> labels_;
};

} // namespace powercells
