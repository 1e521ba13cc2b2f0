#include "results/ResultLabeller.h"

#include "data/SeedBox.h"
#include "problem/TensorInput.h"
#include "results/ResultDomain.h"

#include <Eigen/Eigenvalues>

namespace powercells {

ResultDistance::ResultDistance(const Source& result, const Data& seeds, const std::vector<Id>& rows,
                               const std::vector<Label>& seedIds, const Eigen::Matrix3d& axes,
                               const Execution& execution) {
  const Arrays& fields = seeds.fields;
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
  if (hasOwnTensors(seeds)) {
    // The normal of a 2D result comes last.
    const Eigen::Matrix3d turn =
        Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>(-flattening).eigenvectors();
    const std::vector<Tensor<3>> all = tensorsAlong(axes * turn, flattening.isIdentity() ? 3 : 2,
                                                    tensorArrayIn(seeds.pointArrays, "Tensor"));
    for (const Id row : rows) {
      tensors.emplace_back(turn * all[row] * turn.transpose());
    }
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
  if (distance.metric.isSquared() && !cells_ && distance.tensors.empty()) {
    squared_.emplace(std::move(generators), std::move(labels), steps);
    return;
  }
  for (Generator<3>& generator : generators) {
    generator.position = flattening_ * generator.position;
  }
  // The globe repeats by itself.
  const Eigen::Array3d sizes = (distance.metric.isOnGlobe() ? 0 : 1) * steps.diagonal().array();
  const Point sides = (sizes > 0).select(sizes, 1);
  const Periodicity<3> periodic{sizes[0] > 0, sizes[1] > 0, sizes[2] > 0};
  metric_.emplace(distance.metric);
  labels_ = std::move(labels);
  if (metric_->exponent() != 2 || metric_->isOnGlobe() || cells_) {
    tree_.emplace(*metric_, Tile<3>(Box<3>(Point::Zero(), sides), periodic), generators, execution);
    return;
  }
  Eigen::Matrix3d edges = steps;
  edges.diagonal() = sides;
  tile_ = Tile<3>(Point::Zero(), edges, periodic);
  for (int i = 0; i < count(generators); ++i) {
    sites_.push_back({generators[i].position,
                      distance.tensors.empty() ? Tensor<3>::Identity() : distance.tensors[i],
                      generators[i].weight, i});
  }
}

std::vector<int> ResultLabeller::generatorsByTensors(std::vector<Point> places,
                                                     const Execution& execution) const {
  Box<3> region;
  for (Point& place : places) {
    region.extend(place = tile_.wrap(flattening_ * place));
  }
  const TensorSites<3> sites = places.empty() ? sites_ : withPeriodicCopies(sites_, tile_, region);
  std::vector<int> found = PointGroups<3>(places, execution).winners(sites, execution);
  for (int k = 0; k < count(found); ++k) {
    const TensorSite<3>& site = sites[found[k]];
    found[k] = site.powerAt(places[k]) <= metric_->ceiling() ? site.generator : -1;
  }
  return found;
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
  const std::int64_t total = grid.size.cast<std::int64_t>().prod();
  constexpr std::int64_t pointsAtOnce = 1 << 20;
  if (!sites_.empty()) {
    for (std::int64_t first = 0; first < total; first += pointsAtOnce) {
      std::vector<Point> places;
      for (std::int64_t k = first; k < std::min(first + pointsAtOnce, total); ++k) {
        const Eigen::Matrix<std::int64_t, 3, 1> at(
            k % grid.size[0], k / grid.size[0] % grid.size[1], k / grid.size[0] / grid.size[1]);
        places.emplace_back(squeezing_ * (grid.origin + grid.steps * at.cast<double>()));
      }
      const std::vector<int> found = generatorsByTensors(std::move(places), execution);
      for (int k = 0; k < count(found); ++k) {
        take(first + k, found[k]);
      }
    }
    return;
  }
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
  if (!sites_.empty()) {
    const std::vector<int> found = generatorsByTensors(std::move(points), execution);
    std::transform(found.begin(), found.end(), labels, [&](int one) { return labelOf(one); });
    return;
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
