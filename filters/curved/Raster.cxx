#include "curved/Raster.h"

#include "geometry/Quadrature.h"
#include "support/Compiler.h"
#include "support/Error.h"
#include "support/Memory.h"

#include <algorithm>

namespace powercells {
namespace {

/// The polynomials that are 1 at one of Gauss's nodes and 0 at the others.
Eigen::VectorXd lagrangeAt(int order, double x) {
  const GaussRule& rule = GaussRule::of(order);
  Eigen::VectorXd values = Eigen::VectorXd::Ones(order);
  for (int k = 0; k < order; ++k) {
    for (int other = 0; other < order; ++other) {
      values[k] *= other == k ? 1 : (x - rule.nodes[other]) / (rule.nodes[k] - rule.nodes[other]);
    }
  }
  return values;
}

/// From the samples along an edge of the smallest block to the weights of its nodes.
Eigen::MatrixXd mapFromSamples(int order, int voxels, bool isPointData) {
  const GaussRule& rule = GaussRule::of(order);
  Eigen::MatrixXd map = Eigen::MatrixXd::Zero(order, voxels + (isPointData ? 1 : 0));
  for (int voxel = 0; voxel < voxels; ++voxel) {
    for (int k = 0; k < order; ++k) {
      const double share = rule.nodes[k];
      const Eigen::VectorXd term = rule.weights[k] * lagrangeAt(order, (voxel + share) / voxels);
      map.col(voxel) += (1 - share) * term;
      map.col(isPointData ? voxel + 1 : voxel) += share * term;
    }
  }
  return map;
}

/// Likewise from the weights of a block's two halves.
Eigen::MatrixXd mapFromHalves(int order) {
  Eigen::MatrixXd map(order, 2 * order);
  for (int k = 0; k < 2 * order; ++k) {
    map.col(k) =
        lagrangeAt(order, ((k < order ? 0 : 1) + GaussRule::of(order).nodes[k % order]) / 2);
  }
  return map;
}

template <int D>
GridIndex<D> indexInGrid(int number, const GridIndex<D>& size) {
  return Eigen::Vector3i(number % size[0], number / size[0] % size[1], number / size[0] / size[1])
      .head<D>();
}

template <int D>
int numberInGrid(const GridIndex<D>& index, const GridIndex<D>& size) {
  return index[0] + size[0] * (index[1] + (D == 3 ? size[1] * index[D - 1] : 0));
}

/// Applies a map along each axis of a cube of values. Returns whether all of those are 0.
template <int D, typename ValueAt>
bool mapCube(const Eigen::MatrixXd& map, const ValueAt& valueAt, double* result) {
  const GridIndex<D> size = GridIndex<D>::Constant(static_cast<int>(map.cols()));
  Eigen::MatrixXd cube(size.prod(), 1);
  for (int k = 0; k < size.prod(); ++k) {
    cube(k) = valueAt(indexInGrid<D>(k, size));
  }
  if (cube.isZero(0)) {
    return true;
  }
  for (int axis = 0; axis < D; ++axis) {
    const Eigen::Map<Eigen::MatrixXd> rows(cube.data(), map.cols(), cube.size() / map.cols());
    cube = Eigen::MatrixXd(map.lazyProduct(rows).transpose());
  }
  std::copy_n(cube.data(), cube.size(), result);
  return false;
}

} // namespace

template <int D>
Raster<D>::Raster(const std::vector<const Image<D>*>& images, const Execution& execution)
    : grid_(*images[0]) {
  const GridIndex<D> sizes = grid_.samples();
  for (int axis = 0; axis < D; ++axis) {
    strides_[axis] = axis == 0 ? 1 : strides_[axis - 1] * sizes[axis - 1];
  }
  const double sampleCount = sizes.template cast<double>().prod();
  const bool isWhole =
      execution.ranks().size() == 1 && count(images) == 2 && images[1]->voxels == grid_.voxels;
  requireMemory(((isWhole ? 0 : 8) + (D == 2 ? 11 : 2)) * sampleCount, execution.ranksOnHost(),
                text("curved cells on an image of ", sampleCount, " samples"),
                "Reduce it with Extract Subset.");
  if (isWhole) {
    values_ = images[1]->values.data();
  } else {
    join({images.begin() + 1, images.end()}, execution);
  }
  weighBlocks(execution);
}

/// Pieces of point data share the samples on their sides, so those are averaged.
template <int D>
void Raster<D>::join(const std::vector<const Image<D>*>& pieces, const Execution& execution) {
  joined_.resize(grid_.samples().template cast<std::size_t>().prod());
  std::vector<double> uses(joined_.size());
  for (const Image<D>* piece : pieces) {
    // A process that has no piece makes up a blank one.
    if (piece->largestValue(execution.alone()) == 0) {
      continue;
    }
    execution.forEach(piece->rowCount(), 256, [&](int row) {
      const GridIndex<D> first = piece->start + rowStart<D>(row, piece->samples());
      const std::ptrdiff_t start = first.template cast<std::ptrdiff_t>().dot(strides_);
      for (int x = 0; x < piece->rowLength(); ++x) {
        joined_[start + x] += piece->row(row)[x];
        ++uses[start + x];
      }
    });
  }
  execution.ranks().sum(joined_);
  execution.ranks().sum(uses);
  std::transform(joined_.begin(), joined_.end(), uses.begin(), joined_.begin(),
                 [](double sum, double number) { return sum / std::max(number, 1.0); });
  values_ = joined_.data();
}

template <int D>
void Raster<D>::weighBlocks(const Execution& execution) {
  const GridIndex<D> nodes = GridIndex<D>::Constant(blockOrder);
  for (GridIndex<D> blocks = grid_.voxels / smallestBlock; blocks.prod() > 0; blocks /= 2) {
    const Eigen::MatrixXd map = levels_.empty()
                                    ? mapFromSamples(blockOrder, smallestBlock, grid_.isPointData)
                                    : mapFromHalves(blockOrder);
    Level level{blocks, std::vector<double>(std::size_t{blockNodeCount} * blocks.prod()),
                std::vector<char>(blocks.prod())};
    execution.forEach(blocks.prod(), 256, [&](int number) {
      const GridIndex<D> block = indexInGrid<D>(number, blocks);
      const auto valueAt = [&](const GridIndex<D>& index) {
        if (levels_.empty()) {
          return *sampleAt(smallestBlock * block + index);
        }
        const GridIndex<D> half = index / blockOrder;
        const std::size_t below = numberInGrid<D>(2 * block + half, levels_.back().blocks);
        return levels_.back()
            .weights[blockNodeCount * below + numberInGrid<D>(index - blockOrder * half, nodes)];
      };
      level.isEmpty[number] = static_cast<char>(
          mapCube<D>(map, valueAt, &level.weights[std::size_t{blockNodeCount} * number]));
    });
    levels_.push_back(std::move(level));
  }
}

template <int D>
std::pair<int, int> Raster<D>::blockOf(const Box<D>& box) const {
  const double side = box.sizes()[0];
  if (side < smallestBlock || !grid_.grid().contains(box)) {
    return {-1, 0};
  }
  const int level = trailingZeros(static_cast<int>(side) / smallestBlock);
  const double width = smallestBlock << level;
  const GridIndex<D> block = (box.min() / width).template cast<int>();
  const Vector<D> corner = width * block.template cast<double>();
  if (box.min() != corner || (box.max().array() != corner.array() + width).any()) {
    return {-1, 0};
  }
  return {level, numberInGrid<D>(block, levels_[level].blocks)};
}

template <int D>
bool Raster<D>::isEmptyIn(const Box<D>& box) const {
  if (isOne()) {
    return false;
  }
  if ((box.max().array() <= 0).any() || (box.min().array() >= grid_.grid().max().array()).any()) {
    return true;
  }
  const auto [level, number] = blockOf(box);
  return level >= 0 && levels_[level].isEmpty[number] != 0;
}

template <int D>
const double* Raster<D>::weightsOfBlock(const Box<D>& box) const {
  const auto [level, number] = isOne() ? std::pair(-1, 0) : blockOf(box);
  return level < 0 ? nullptr : &levels_[level].weights[std::size_t{blockNodeCount} * number];
}

template <int D>
double Raster<D>::valueAt(const Vector<D>& point) const {
  constexpr double rounding = 1e-9;
  if (isOne() || grid_.grid().squaredExteriorDistance(point) > rounding * rounding) {
    return isOne() ? 1 : 0;
  }
  GridIndex<D> voxel;
  for (int axis = 0; axis < D; ++axis) {
    voxel[axis] = voxelAt(axis, point[axis]);
  }
  return valueIn(voxel, point - voxel.template cast<double>());
}

template class Raster<2>;
template class Raster<3>;

} // namespace powercells
