#include "problem/values/DensityInput.h"

#include "diagram/Metric.h"
#include "problem/values/DensitySamples.h"
#include "problem/values/DensityValues.h"
#include "problem/values/ImageGeometry.h"
#include "support/Error.h"
#include "support/Memory.h"

#include <algorithm>
#include <cmath>

namespace powercells {
namespace {

template <int D>
Image<D> pieceOf(const Image<D>& grid, const ImagePiece& source, const Frame& frame) {
  GridIndex<D> first;
  GridIndex<D> voxels;
  for (int axis = 0; axis < D; ++axis) {
    first[axis] = source.firstInWhole[frame.column(axis)];
    voxels[axis] = source.voxels[frame.column(axis)];
  }
  Image<D> piece = grid.part(first, voxels);
  const double samples = piece.samples().template cast<double>().prod();
  if (samples > std::numeric_limits<int>::max()) {
    throw InputError("The image has ", samples, " samples in one block, and the limit is 2^31. ",
                     "Reduce it with Extract Subset, or use more processes.");
  }
  return piece;
}

/// Divides each value by the volume that it stands for. A point on a side of the whole image has
/// only half of its share within it.
template <int D>
void spreadTotals(Image<D>& piece, const Execution& execution) {
  const auto shareAlong = [&](int axis, int index) {
    const bool isOnASide = (index == 0 && piece.start[axis] == 0) ||
                           (index == piece.voxels[axis] && piece.beyond[axis] == 0);
    return piece.spacing[axis] * (piece.isPointData && isOnASide ? 0.5 : 1);
  };
  execution.forEach(piece.rowCount(), 1 + (1 << 16) / piece.rowLength(), [&](int row) {
    const GridIndex<D> first = rowStart<D>(row, piece.samples());
    const double across = shareAlong(1, first[1]) * (D == 3 ? shareAlong(D - 1, first[D - 1]) : 1);
    double* values = &piece.values[static_cast<std::size_t>(row) * piece.rowLength()];
    for (int x = 0; x < piece.rowLength(); ++x) {
      values[x] /= across * shareAlong(0, x);
    }
  });
}

/// On the globe a row stands for less area than on the map, by the mean cosine of its latitudes.
/// That of point data is weighted by the row's share of the density, which falls to 0 at the next
/// rows.
template <int D>
void spreadOnGlobe(Image<D>& piece, double equator, const Execution& execution) {
  const Metric globe(2, Graticule{equator});
  const double step = piece.spacing[1] * radiansPerDegree;
  const double narrowing = std::sin(step / 2) / (step / 2);
  execution.forEach(piece.rowCount(), 1 + (1 << 16) / piece.rowLength(), [&](int row) {
    const double latitude = globe.latitudeOf(
        piece.origin[1] + piece.spacing[1] * (piece.isPointData ? row : row + 0.5));
    double width = std::cos(latitude) * narrowing;
    if (piece.isPointData) {
      const int inward = (row == 0 && piece.start[1] == 0 ? 1 : 0) -
                         (row == piece.voxels[1] && piece.beyond[1] == 0 ? 1 : 0);
      const double lean = step < 1e-3 ? step / 3 : 2 * (step - std::sin(step)) / (step * step);
      width = width * narrowing - inward * lean * std::sin(latitude);
    }
    double* values = &piece.values[static_cast<std::size_t>(row) * piece.rowLength()];
    for (int x = 0; x < piece.rowLength(); ++x) {
      values[x] /= globe.unit() * globe.unit() * std::max(width, 1e-12);
    }
  });
}

/// Splits a piece along the axes from this one down, wherever its hidden cells change.
void addShownParts(const ImagePiece& piece, const ImageMask& mask, int axis,
                   std::vector<ImagePiece>& parts) {
  const Eigen::Vector3i size = extentOf(*piece.block).sizes().cwiseMax(1);
  const auto isHidden = [&](const Eigen::Vector3i& index) {
    const Eigen::Vector3i at = piece.firstInBlock + index;
    return mask.hidesCell(at[0] + size[0] * (at[1] + Id{size[1]} * at[2]));
  };
  if (axis < 0) {
    parts.insert(parts.end(), isHidden(Eigen::Vector3i::Zero()) ? 0 : 1, piece);
    return;
  }
  const auto isAsBefore = [&](int layer) {
    bool isSame = true;
    for (int k = 0; isSame && k < piece.voxels.head(axis).prod(); ++k) {
      Eigen::Vector3i index(k % piece.voxels[0], k / piece.voxels[0], 0);
      index[axis] = layer;
      isSame = isHidden(index) == isHidden(index - Eigen::Vector3i::Unit(axis));
    }
    return isSame;
  };
  for (int first = 0, next = 1; first < piece.voxels[axis]; first = next++) {
    while (next < piece.voxels[axis] && isAsBefore(next)) {
      ++next;
    }
    ImagePiece slab = piece;
    slab.firstInBlock[axis] += first;
    slab.firstInWhole[axis] += first;
    slab.voxels[axis] = next - first;
    addShownParts(slab, mask, axis - 1, parts);
  }
}

} // namespace

DensitySource withoutHiddenCells(const DensitySource& source) {
  DensitySource shown = source;
  shown.image.own.clear();
  shown.arrays.clear();
  for (int k = 0; k < count(source.arrays); ++k) {
    const ImagePiece& piece = source.image.own[k];
    if (const ImageMask mask(*piece.block); source.isPointData && mask.hidesCellsAlone()) {
      addShownParts(piece, mask, 2, shown.image.own);
    } else {
      shown.image.own.push_back(piece);
    }
    shown.arrays.resize(shown.image.own.size(), source.arrays[k]);
  }
  return shown;
}

std::optional<DensitySource> oneWhereShown(const ImagePieces& image, const Ranks& ranks) {
  std::vector<DensityArray> arrays;
  bool hides = false;
  for (const ImagePiece& piece : image.own) {
    arrays.push_back({piece.block, nullptr, false});
    hides = hides || ImageMask(*piece.block).hidesAnyVoxel();
  }
  if (ranks.sumOf(hides ? 1 : 0) == 0) {
    return std::nullopt;
  }
  return DensitySource{image, arrays, false, "", false};
}

std::optional<DensitySource> findDensity(const ImagePieces& image, const DensitySettings& settings,
                                         const Ranks& ranks) {
  if (settings.uniform) {
    return oneWhereShown(image, ranks);
  }
  std::vector<std::optional<DensityArray>> found;
  found.reserve(image.own.size());
  for (const ImagePiece& piece : image.own) {
    found.push_back(findDensityArray(*piece.block, settings));
  }
  const std::optional<ArrayChoice> choice = choiceAmong(found, ranks);
  if (!choice) {
    return oneWhereShown(image, ranks);
  }
  DensitySource source{image, {}, choice->isPointData, choice->title};
  for (const std::optional<DensityArray>& array : found) {
    source.arrays.push_back(*array);
  }
  return source;
}

template <int D>
Mosaic<D> readImage(const DensitySource& source, const DensitySettings& settings,
                    const Frame& frame, Warnings& warnings, const Execution& execution) {
  const ImageGeometry geometry(source.image.whole);
  Mosaic<D> image;
  image.grid.isPointData = source.isPointData;
  image.grid.origin = frame.fromAligned(geometry.bounds.min()).head<D>();
  for (int axis = 0; axis < D; ++axis) {
    image.grid.spacing[axis] = geometry.spacing[frame.column(axis)] / frame.unitOf(axis);
    image.grid.voxels[axis] = geometry.voxels[frame.column(axis)];
  }
  double samples = 0;
  for (const ImagePiece& piece : source.image.own) {
    image.pieces.push_back(pieceOf(image.grid, piece, frame));
    samples += image.pieces.back().samples().prod();
  }
  requireMemory(11 * samples, execution.ranks().sumOnHost(samples) / std::max(samples, 1.0),
                text("an image of ", samples, " samples"), "Reduce it with Extract Subset.");
  for (int k = 0; k < count(source.arrays); ++k) {
    image.pieces[k].values =
        samplesOf(source.arrays[k], source.image.own[k], settings.invert, execution);
  }
  ValueSurvey survey;
  for (const Image<D>& piece : image.pieces) {
    survey.add(piece.values.data(), count(piece.values), execution);
  }
  const DensityValues values(survey, source.title, source.hasValues ? settings : DensitySettings(),
                             D, warnings, execution.ranks());
  for (Image<D>& piece : image.pieces) {
    values.convert(piece.values.data(), count(piece.values), execution);
    if (settings.areTotals && source.hasValues) {
      spreadTotals(piece, execution);
    }
    if (settings.areTotals && source.hasValues && settings.isGeographic && D == 2) {
      spreadOnGlobe(piece, -frame.offset()[frame.column(1)], execution);
    }
  }
  return image;
}

POWERCELLS_INSTANTIATE(readImage);

} // namespace powercells
