#include "problem/FieldInput.h"

#include "data/Arrays.h"
#include "data/Cells.h"
#include "geometry/SimplexMesh.h"
#include "geometry/fields/GridField.h"
#include "geometry/fields/SimplexField.h"
#include "problem/PointInput.h"
#include "problem/values/DensityInput.h"
#include "problem/values/DensitySamples.h"
#include "problem/values/ImageGeometry.h"
#include "support/Error.h"
#include "support/Memory.h"

namespace powercells {
namespace {

template <std::size_t K>
Patch patchOf(const InputMesh& mesh, const std::array<int, K>& corners,
              const std::array<double, K>& values) {
  Patch patch{K, {}, {}};
  patch.corners.fill(Point::Zero());
  for (std::size_t k = 0; k < K; ++k) {
    patch.corners[k] = mesh.triangles.points[corners[k]];
    patch.values[k] = values[k];
  }
  return patch;
}

std::vector<Patch> patchesOf(const InputMesh& mesh) {
  std::vector<Patch> patches;
  for (const auto& [box, values] : mesh.bricks) {
    patches.push_back({Patch::brick, {box.min(), box.max(), box.max(), box.max()}, values});
  }
  for (int k = 0; k < count(mesh.brickOf); ++k) {
    if (mesh.brickOf[k] < 0) {
      patches.push_back(mesh.dimension == 3
                            ? patchOf(mesh, mesh.tetrahedra[k], mesh.tetrahedronValues[k])
                            : patchOf(mesh, mesh.triangles.simplices[k], mesh.triangles.values[k]));
    }
  }
  return patches;
}

InputError noValuesError(const DensitySettings& array) {
  return InputError(
      array.property, " is \"", array.array.name,
      "\", which has no values on the input. Choose an array of an image, of 2D or 3D "
      "cells, or of points that are the density.");
}

} // namespace

/// Pieces of point data share their sides.
SampleGrid gridOf(const DensitySource& source, const char* name, const Execution& execution) {
  const ImageGeometry geometry(source.image.whole);
  Eigen::Vector3i extra = Eigen::Vector3i::Constant(source.isPointData ? 1 : 0);
  Point spacing = geometry.spacing;
  if (geometry.flatAxis >= 0) {
    extra[geometry.flatAxis] = 0;
    spacing[geometry.flatAxis] = 0;
  }
  const Eigen::Vector3i size = geometry.voxels.cwiseMax(1) + extra;
  const double sampleCount = size.cast<double>().prod();
  requireMemory(32 * sampleCount, execution.ranksOnHost(),
                text(name, " of ", sampleCount, " values"),
                "Reduce the image with Extract Subset.");
  std::vector<double> values(static_cast<std::size_t>(sampleCount));
  std::vector<double> holders(values.size());
  for (int k = 0; k < count(source.arrays); ++k) {
    const ImagePiece& piece = source.image.own[k];
    const Eigen::Vector3i own = piece.voxels + extra;
    const Buffer<double> samples = samplesOf(source.arrays[k], piece, false, execution);
    for (int row = 0; row < own[1] * own[2]; ++row) {
      const Eigen::Vector3i first = piece.firstInWhole + rowStart<3>(row, own);
      const std::size_t start = first[0] + size[0] * (first[1] + std::size_t(size[1]) * first[2]);
      std::copy_n(&samples[std::size_t(row) * own[0]], own[0], &values[start]);
      std::fill_n(&holders[start], own[0], 1);
    }
  }
  execution.ranks().sum(values);
  execution.ranks().sum(holders);
  std::transform(
      values.begin(), values.end(), holders.begin(), values.begin(),
      [](double sum, double times) { return std::isfinite(sum) ? sum / times : std::nan(""); });
  return {geometry.axes, geometry.bounds.min(), spacing,
          size,          source.isPointData,    std::move(values)};
}

std::shared_ptr<const Field> readField(const Source& input, const DataByRole& inputs,
                                       const DensitySettings& array, Fingerprint& fingerprint,
                                       const Execution& execution) {
  if (inputs.image && inputs.masses == nullptr) {
    SampleGrid grid =
        gridOf(*findDensity(*inputs.image, array, execution.ranks()), "a `SiteArray`", execution);
    if (Eigen::VectorXd::Map(grid.values.data(), count(grid.values)).array().isNaN().all()) {
      throw noValuesError(array);
    }
    fingerprint.addEach(
        count(grid.values), [&](Fingerprint& item, int k) { item.add(grid.values[k]); }, execution);
    return std::make_shared<GridField>(std::move(grid), execution);
  }
  Warnings ofTheShape;
  std::vector<Patch> patches;
  if (inputs.masses != nullptr) {
    const PointValues loose(*inputs.masses, array, ofTheShape, execution);
    for (int k = 0; k < count(loose.points); ++k) {
      const Point& point = loose.points[k];
      patches.push_back({1, {point, point, point, point}, {loose.values[k]}});
    }
  } else if (inputs.isMesh) {
    patches = execution.ranks().gather(
        patchesOf(InputMesh(input, "the input", &array, ofTheShape, execution)));
  }
  const auto valuesOf = [](const Patch& patch) { return Vector<8>(patch.values.data()); };
  patches.erase(std::remove_if(patches.begin(), patches.end(),
                               [&](const Patch& patch) { return !valuesOf(patch).allFinite(); }),
                patches.end());
  if (patches.empty()) {
    throw noValuesError(array);
  }
  fingerprint.addEach(
      count(patches),
      [&](Fingerprint& item, int k) {
        for (const double value : patches[k].values) {
          item.add(value);
        }
      },
      execution);
  return std::make_shared<SimplexField>(std::move(patches), execution);
}

std::shared_ptr<const Field> readPrices(const DataByRole& inputs, const std::string& name,
                                        Fingerprint& fingerprint, const Execution& execution) {
  if (inputs.candidates == nullptr || !inputs.candidates->pointArrays.has(name)) {
    return nullptr;
  }
  std::vector<Patch> patches;
  std::set<Point, decltype(&comesFirst<3>)> seen(comesFirst<3>);
  for (const Cloud& sites : {inputs.fixedSeeds, inputs.candidates}) {
    const Array* prices = sites != nullptr ? numbersNamed(sites->pointArrays, name, 1) : nullptr;
    for (Id row = 0; sites != nullptr && row < sites->points.rows; ++row) {
      const bool hasPrice = prices != nullptr && std::isfinite((*prices)[row]);
      if (!hasPrice && sites == inputs.candidates) {
        throw InputError("The candidate in row ", row, " has no number in \"", name,
                         "\", which is `SiteArray`. Give it a price, or remove it.");
      }
      // A site that stands is paid for.
      const double price = hasPrice ? (*prices)[row] : 0;
      if (const Point point = pointAt(sites->points, row); seen.insert(point).second) {
        patches.push_back({1, {point, point, point, point}, {price}});
        fingerprint.add(price);
      }
    }
  }
  return std::make_shared<SimplexField>(std::move(patches), execution);
}

std::shared_ptr<const Field> fieldOf(const InputMesh& mesh, const Execution& execution) {
  return std::make_shared<SimplexField>(execution.ranks().gather(patchesOf(mesh)), execution);
}

} // namespace powercells
