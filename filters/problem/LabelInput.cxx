#include "problem/LabelInput.h"

#include "data/Gathering.h"
#include "problem/values/DensityArray.h"
#include "problem/values/ImageGeometry.h"
#include "problem/values/ImagePieces.h"
#include "support/Error.h"
#include "support/Memory.h"

#include <unordered_set>

namespace powercells {
namespace {

/// Calls take(index, label) for those of a piece that have one. Point data has a label at each
/// point.
template <typename Take>
void forEachLabelOf(const ImagePiece& piece, const DensityArray& array, const Data& whole,
                    const Take& take) {
  const auto sizeOf = [&](const Eigen::Vector3i& voxels) -> Eigen::Array<Id, 3, 1> {
    return (voxels.array() + (array.isPointData ? 1 : 0)).max(1).cast<Id>();
  };
  const auto indexIn = [](const Eigen::Array<Id, 3, 1>& size, const Eigen::Vector3i& at) {
    return at[0] + size[0] * (at[1] + size[1] * at[2]);
  };
  const auto inBlock = sizeOf(extentOf(*piece.block).sizes());
  const auto inWhole = sizeOf(extentOf(whole).sizes());
  const Eigen::Array3i ends = sizeOf(piece.voxels).min(inWhole).template cast<int>();
  const ImageMask mask(*piece.block);
  ShiftRange<3>{Shift<3>::Zero(), ends - 1}.forEach([&](const Shift<3>& at) {
    const Id row = indexIn(inBlock, piece.firstInBlock + at);
    const double label = (*array.values)(row);
    if (!(label >= 0) || (array.isPointData ? mask.hidesPoint(row) : mask.hidesVoxel(row))) {
      return;
    }
    if (label != std::floor(label) || label >= 0x1p53) {
      throw InputError("The array ", array.title(), " has the value ", label,
                       ", which is no label. Choose a `LabelArray` of whole numbers.");
    }
    take(indexIn(inWhole, piece.firstInWhole + at), static_cast<Id>(label));
  });
}

} // namespace

LabelledImage::LabelledImage(const Source& input, const ArrayName& array,
                             const Execution& execution) {
  const Ranks& ranks = execution.ranks();
  const std::vector<const Data*> blocks = dataSetsOf(input);
  const auto isImage = [](const Data* block) { return block->kind == Data::Kind::Image; };
  if (ranks.sumOf(count(blocks)) == 0 || !std::all_of(blocks.begin(), blocks.end(), isImage)) {
    throw InputError("`Input` is no image. Give one with a label in each voxel, or apply Resample "
                     "To Image first.");
  }
  const ImagePieces image(blocks, ranks);
  const ImageGeometry geometry(image.whole);
  frame_.emplace(geometry.axes, geometry.bounds, geometry.flatAxis);
  const double total = (geometry.voxels.array() + 1).cast<double>().prod();
  checkRange("The number of voxels", total, 0, largestInt / 2.0);
  requireMemory(130 * total, execution.ranksOnHost(), text(total, " voxels"),
                "Fit a part of the image, or a coarser one.");
  bool isOnPoints = false;
  for (const ImagePiece& piece : image.own) {
    const std::optional<DensityArray> found =
        findDensityArray(*piece.block, {Reading::Plain, "`LabelArray`", array});
    if (!found || found->values->width != 1) {
      throw InputError("The image has no labels", found ? " in " + found->title() : "",
                       ". Choose a `LabelArray` with one whole number for each voxel.");
    }
    isOnPoints = found->isPointData;
    forEachLabelOf(piece, *found, image.whole, [&](Id index, Id label) {
      voxels_.push_back({index, label});
    });
  }
  if (ranks.size() > 1 || blocks.size() > 1) {
    voxels_ = ranks.gather(std::move(voxels_));
    std::sort(voxels_.begin(), voxels_.end());
    voxels_.erase(std::unique(voxels_.begin(), voxels_.end()), voxels_.end());
  }
  if (voxels_.empty()) {
    throw InputError("No voxel has a label: all are hidden or negative. Choose another "
                     "`LabelArray`.");
  }
  isOnPoints = ranks.isTrueOnAny(isOnPoints);
  size_ = (geometry.voxels.array() + (isOnPoints ? 1 : 0)).max(1);
  bounds_ = geometry.bounds;
  spacing_ = geometry.spacing;
  first_ = geometry.bounds.min() + (isOnPoints ? 0 : 0.5) * spacing_;
  std::unordered_set<Id> seen;
  for (const auto& [index, label] : voxels_) {
    seen.insert(label);
  }
  labels_.assign(seen.begin(), seen.end());
  std::sort(labels_.begin(), labels_.end());
}

template <int D>
GrainMap<D> LabelledImage::map() const {
  GrainMap<D> map{{}, {}, count(labels_), {}, {}};
  map.bounds = {frame_->fromAligned(bounds_.min()).head<D>(),
                frame_->fromAligned(bounds_.max()).head<D>()};
  for (int axis = 0; axis < D; ++axis) {
    map.spacing[axis] = spacing_[frame_->column(axis)];
  }
  for (const auto& [index, label] : voxels_) {
    const Eigen::Matrix<Id, 3, 1> at(index % size_[0], index / size_[0] % size_[1],
                                     index / size_[0] / size_[1]);
    map.places.emplace_back(
        frame_->fromAligned(first_ + spacing_.cwiseProduct(at.cast<double>())).head<D>());
    map.grains.push_back(static_cast<int>(std::lower_bound(labels_.begin(), labels_.end(), label) -
                                          labels_.begin()));
  }
  return map;
}

template GrainMap<2> LabelledImage::map() const;
template GrainMap<3> LabelledImage::map() const;

} // namespace powercells
