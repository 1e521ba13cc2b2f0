#include "problem/values/ImagePieces.h"

#include "data/Cells.h"
#include "support/Error.h"
#include "support/Vector.h"

#include <utility>

namespace powercells {
namespace {

using Eigen::Vector3i;
Extent withoutGhosts(const Data& image) {
  const Extent all = extentOf(image);
  const Mask mask(image);
  if (!mask.flagsCells()) {
    return all;
  }
  const Vector3i voxels = all.sizes().cwiseMax(1);
  Id cell = 0;
  Extent owned;
  for (int z = 0; z < voxels[2]; ++z) {
    for (int y = 0; y < voxels[1]; ++y) {
      for (int x = 0; x < voxels[0]; ++x) {
        if (!mask.isGhostCell(cell++)) {
          owned.extend(all.min() + Vector3i(x, y, z));
        }
      }
    }
  }
  return owned.isEmpty() ? owned : Extent(owned.min(), owned.max() + all.sizes().cwiseMin(1));
}

/// What the other processes need to know of a block.
struct BlockGrid {
  Vector<3> origin;
  Vector<3> spacing;
  Eigen::Matrix<double, 3, 3, Eigen::RowMajor> direction;
  Extent owned;
  int rank;

  Eigen::Matrix3d steps() const { return direction * spacing.asDiagonal(); }

  /// What must be added to its indices to give those of another.
  Vector3i offsetIn(const BlockGrid& other) const {
    const bool isAlike = (steps() - other.steps()).norm() <= 1e-6 * steps().norm();
    if (isAlike && origin == other.origin) {
      return Vector3i::Zero();
    }
    const Eigen::Array3d offset = other.steps().inverse() * (origin - other.origin);
    if (!isAlike || !((offset - offset.round()).abs() < 1e-3 && offset.abs() < 1e9).all()) {
      throw InputError("The blocks of the input are images on different grids. Apply Resample To "
                       "Image first, or Extract Block.");
    }
    return offset.round().cast<int>();
  }
};

/// What remains of an extent beside another. `isOpen` is 1 along the axes that are not flat.
std::vector<Extent> beside(Extent rest, const Extent& taken, const Vector3i& isOpen) {
  const Extent common = rest.intersection(taken);
  if ((common.sizes().array() < isOpen.array()).any()) {
    return {rest};
  }
  std::vector<Extent> parts;
  for (int axis = 0; axis < 3; ++axis) {
    if (rest.min()[axis] < common.min()[axis]) {
      parts.push_back(rest);
      parts.back().max()[axis] = rest.min()[axis] = common.min()[axis];
    }
    if (rest.max()[axis] > common.max()[axis]) {
      parts.push_back(rest);
      parts.back().min()[axis] = rest.max()[axis] = common.max()[axis];
    }
  }
  return parts;
}

} // namespace

bool ImageMask::hidesACornerOf(Id cell) const {
  bool hides = false;
  for (int corner = 0; corner < 8 && mayHidePoints(); ++corner) {
    Id point = 0;
    Id stride = 1;
    Id rest = cell;
    for (int axis = 0; axis < 3; stride *= size_[axis++]) {
      const int voxels = std::max(size_[axis] - 1, 1);
      point += stride * std::min<Id>(rest % voxels + (corner >> axis & 1), size_[axis] - 1);
      rest /= voxels;
    }
    hides = hides || hidesPoint(point);
  }
  return hides;
}

bool ImageMask::hidesAnyVoxel() const {
  for (Id point = 0; mayHidePoints() && point < size_.cast<Id>().prod(); ++point) {
    if (hidesPoint(point)) {
      return true;
    }
  }
  return hidesCellsAlone();
}

bool ImageMask::hidesCellsAlone() const {
  const Id cellCount = (size_.array() - 1).max(1).cast<Id>().prod();
  for (Id cell = 0; flagsCells() && cell < cellCount; ++cell) {
    if (hidesCell(cell) && !hidesACornerOf(cell)) {
      return true;
    }
  }
  return false;
}

ImagePieces::ImagePieces(const std::vector<const Data*>& blocks, const Ranks& ranks) {
  std::vector<BlockGrid> grids;
  grids.reserve(blocks.size());
  for (const Data* block : blocks) {
    grids.push_back({Point(block->origin.data()), spacingOf(*block), directionsOf(*block),
                     withoutGhosts(*block), ranks.own()});
  }
  grids = ranks.gather(grids);
  const BlockGrid& first = grids[0];
  std::vector<Vector3i> offsets;
  std::vector<Extent> extents;
  Extent all;
  for (const BlockGrid& grid : grids) {
    offsets.push_back(&grid == &first ? Vector3i::Zero() : grid.offsetIn(first));
    extents.push_back(grid.owned.isEmpty() ? grid.owned : grid.owned.translated(offsets.back()));
    all.extend(extents.back());
  }
  if (all.isEmpty()) {
    throw InputError("Every voxel of the input is a ghost. Give an image with voxels of its own.");
  }
  whole.kind = Data::Kind::Image;
  Point::Map(whole.origin.data()) = first.origin;
  Point::Map(whole.spacing.data()) = first.spacing;
  std::copy_n(first.direction.data(), 9, whole.direction.begin());
  Eigen::Matrix<int, 2, 3>::Map(whole.extent.data()) << all.min().transpose(),
      all.max().transpose();

  // Where blocks overlap, the earliest counts.
  const Vector3i isOpen = all.sizes().cwiseMin(1);
  auto block = blocks.begin();
  for (int k = 0; k < count(grids); ++k) {
    if (grids[k].rank != ranks.own()) {
      continue;
    }
    const bool hasVoxels =
        !extents[k].isEmpty() && (extents[k].sizes().array() >= isOpen.array()).all();
    std::vector<Extent> parts(hasVoxels ? 1 : 0, extents[k]);
    for (int earlier = 0; earlier < k; ++earlier) {
      for (const Extent& part : std::exchange(parts, {})) {
        const std::vector<Extent> left =
            extents[earlier].isEmpty() ? std::vector{part} : beside(part, extents[earlier], isOpen);
        parts.insert(parts.end(), left.begin(), left.end());
      }
    }
    for (const Extent& part : parts) {
      own.push_back({*block, part.min() - offsets[k] - extentOf(**block).min(),
                     part.min() - all.min(), part.sizes().cwiseMax(1)});
    }
    ++block;
  }
}

void ImagePieces::turnTowards(double west, double east) {
  const Point step = stepsOf(whole).col(0);
  const Extent all = extentOf(whole);
  const double start = whole.origin[0] + all.min()[0] * step.x();
  const int width = all.sizes()[0];
  // The turns that make the two overlap.
  const double least = std::ceil((west + 1e-6 - start - width * step.x()) / 360);
  const double most = std::floor((east - 1e-6 - start) / 360);
  if (!(step.x() > 0) || step.y() != 0 || least > most) {
    return;
  }
  const int cut =
      least == most
          ? 0
          : static_cast<int>(std::clamp<double>(
                std::floor(((west + east) / 2 - 180 - start - 360 * least) / step.x()), 0, width));
  const auto turn = static_cast<int>(std::lround(std::min(360 / step.x(), 1e9)));
  if (cut > 0 && std::abs(turn * step.x() - 360) > 0.05 * step.x()) {
    throw InputError("The domain crosses the side of the raster, whose pixels of ", step.x(),
                     " degrees do not divide 360. Resample it about the domain with gdalwarp.");
  }
  whole.origin[0] += 360 * least + cut * step.x();
  if (cut == 0) {
    return;
  }
  whole.extent[1] = all.min()[0] + turn;
  for (const ImagePiece& piece : std::exchange(own, {})) {
    const int first = piece.firstInWhole[0];
    const int last = std::min(first + piece.voxels[0], turn);
    for (const auto& [from, to] :
         {std::pair(first, std::min(last, cut)), {std::max(first, cut), last}}) {
      if (from < to) {
        ImagePiece& part = own.emplace_back(piece);
        part.firstInBlock[0] += from - first;
        part.firstInWhole[0] = from - cut + (from < cut ? turn : 0);
        part.voxels[0] = to - from;
      }
    }
  }
}

} // namespace powercells
