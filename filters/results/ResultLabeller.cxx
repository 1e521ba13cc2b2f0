#include "results/ResultLabeller.h"

#include "data/SeedBox.h"
#include "results/ResultDomain.h"

namespace powercells {

ResultDistance::ResultDistance(const Source& result, const Arrays& fields,
                               const std::vector<Label>& seedIds, const Eigen::Matrix3d& axes,
                               const Execution& execution) {
  const auto exponent = numbersOfField(fields, "DistanceExponent", 1);
  const auto geographic = numbersOfField(fields, "Geographic", 1);
  const double power = exponent ? (*exponent)[0] : 2;
  checkRange("The field DistanceExponent", power, 1, 8);
  const auto reach = numbersOfField(fields, "Reach", 1);
  metric =
      Metric(power, geographic && (*geographic)[0] != 0 ? std::optional(Graticule()) : std::nullopt,
             reach && (*reach)[0] >= 0 ? (*reach)[0] : HUGE_VAL);
  const std::optional<SeedBox> box = SeedBox::writtenIn(fields);
  if (const int flat = ResultDomain::flatAxisIn(fields); box && flat >= 0) {
    const Point normal = axes.transpose() * box->axes.col(flat);
    flattening -= normal * normal.transpose();
  }
  if (const auto ratio = numbersOfField(fields, "AspectRatio", 3); box && ratio) {
    checkRange("The field AspectRatio", ratio->minCoeff(), 1e-6, 1);
    const Eigen::Matrix3d turn = axes.transpose() * box->axes;
    squeezing = turn * Point(ratio->cwiseInverse()).asDiagonal() * turn.transpose();
  }
  if (fields.has("HasFriction")) {
    cells = std::make_shared<DrawnCells>(result, seedIds, flattening * axes.transpose(), execution);
  }
}

ResultLabeller::ResultLabeller(Generators<3> generators, std::vector<Label> labels,
                               const Eigen::Matrix3d& periods, const ResultDistance& distance,
                               const Execution& execution)
    : squeezing_(distance.squeezing), flattening_(distance.flattening), cells_(distance.cells) {
  for (Generator<3>& generator : generators) {
    generator.position = squeezing_ * generator.position;
  }
  const Eigen::Matrix3d steps = (squeezing_ * periods).triangularView<Eigen::Upper>();
  if (distance.metric.isSquared() && !cells_) {
    squared_.emplace(std::move(generators), std::move(labels), steps);
    return;
  }
  for (Generator<3>& generator : generators) {
    generator.position = flattening_ * generator.position;
  }
  // The globe repeats by itself.
  const Eigen::Array3d sizes = (distance.metric.isOnGlobe() ? 0 : 1) * steps.diagonal().array();
  const Tile<3> tile(Box<3>(Point::Zero(), (sizes > 0).select(sizes, 1).matrix()),
                     {sizes[0] > 0, sizes[1] > 0, sizes[2] > 0});
  tree_.emplace(metric_.emplace(distance.metric), tile, generators, execution);
  labels_ = std::move(labels);
}

int ResultLabeller::generatorAt(const Point& place, int guess) const {
  if (cells_) {
    return cells_->generatorAt(flattening_ * place);
  }
  const auto [copy, power] = tree_->winnerAt(flattening_ * place, std::max(guess, 0));
  return power <= metric_->ceiling() ? copy.cell : -1;
}

template <typename Take>
void ResultLabeller::labelByTree(const PointGrid& grid, const Take& take,
                                 const Execution& execution) const {
  execution.forEach(
      grid.size[1] * grid.size[2], 1 + 4096 / std::max(grid.size[0], 1), [&](int row) {
        const int layer = row / grid.size[1];
        for (int x = 0, winner = 0; x < grid.size[0]; ++x) {
          const Point place =
              squeezing_ * (grid.origin + grid.steps * Point(x, row % grid.size[1], layer));
          winner = generatorAt(place, winner);
          take(std::int64_t{row} * grid.size[0] + x, winner);
        }
      });
}

void ResultLabeller::label(const PointGrid& grid, Label* labels, const Execution& execution) const {
  if (squared_) {
    return squared_->label(squeezed(grid), labels, execution);
  }
  labelByTree(
      grid, [&](std::int64_t index, int winner) { labels[index] = labelOf(winner); }, execution);
}

void ResultLabeller::label(std::vector<Vector<3>> points, Label* labels,
                           const Execution& execution) const {
  for (Vector<3>& point : points) {
    point = squeezing_ * point;
  }
  if (squared_) {
    return squared_->label(points, labels, execution);
  }
  execution.forEachBlock(count(points), 4096, [&](const Block& block) {
    for (int k = block.begin, winner = 0; k < block.end; ++k) {
      winner = generatorAt(points[k], winner);
      labels[k] = labelOf(winner);
    }
  });
}

void ResultLabeller::label(const PointGrid& grid, int* labels, int* indices,
                           const Execution& execution) const {
  if (squared_) {
    return squared_->label(squeezed(grid), labels, indices, execution);
  }
  const auto take = [&](std::int64_t index, int winner) {
    indices[index] = winner;
    if (labels != nullptr) {
      labels[index] = static_cast<int>(labelOf(winner));
    }
  };
  labelByTree(grid, take, execution);
}

} // namespace powercells
