#include "diagram/Labeller.h"

#include "diagram/Rivals.h"
#include "support/Lanes.h"

#include <algorithm>
#include <numeric>

namespace powercells {
namespace {

constexpr int pointsPerBatch = 128;

/// Orthonormal columns, each in the span of the periods up to its own, if it has one.
Eigen::Matrix3d axesAlong(const Eigen::Matrix3d& periods) {
  Eigen::Matrix3d axes = Eigen::Matrix3d::Zero();
  for (const bool repeats : {true, false}) {
    for (int axis = 0; axis < 3; ++axis) {
      if ((periods(axis, axis) > 0) == repeats) {
        const Vector<3> own = repeats ? Vector<3>(periods.col(axis)) : Vector<3>::Unit(axis);
        axes.col(axis) = (own - axes * (axes.transpose() * own)).normalized();
      }
    }
  }
  return axes;
}

/// A box of a grid's points.
struct GridPart {
  const PointGrid* grid;
  Eigen::Vector3i first;
  Eigen::Vector3i size;

  std::int64_t pointCount() const { return size.cast<std::int64_t>().prod(); }

  Box<3> bounds() const {
    const Vector<3> half = (size.cast<double>().array() - 1) / 2;
    const Vector<3> centre = grid->origin + grid->steps * (first.cast<double>() + half);
    const Vector<3> reach = grid->steps.cwiseAbs() * half;
    return {centre - reach, centre + reach};
  }

  std::array<GridPart, 2> halves() const {
    int axis = 0;
    (grid->steps.colwise().norm().transpose().array() * (size.cast<double>().array() - 1) +
     (size.array() > 1).cast<double>() * std::numeric_limits<double>::min())
        .maxCoeff(&axis);
    std::array<GridPart, 2> parts{*this, *this};
    parts[0].size[axis] /= 2;
    parts[1].first[axis] += parts[0].size[axis];
    parts[1].size[axis] -= parts[0].size[axis];
    return parts;
  }

  /// Calls visit(first, count) for runs of indices.
  template <typename Visit>
  void forEachRun(const Visit& visit) const {
    for (int k = first[2]; k < first[2] + size[2]; ++k) {
      for (int j = first[1]; j < first[1] + size[1]; ++j) {
        visit((std::int64_t{k} * grid->size[1] + j) * grid->size[0] + first[0], size[0]);
      }
    }
  }

  /// Calls visit(index, point), in the same order.
  template <typename Visit>
  void forEachPoint(const Visit& visit) const {
    for (int k = first[2]; k < first[2] + size[2]; ++k) {
      for (int j = first[1]; j < first[1] + size[1]; ++j) {
        const Vector<3> start = grid->origin + k * grid->steps.col(2) + j * grid->steps.col(1);
        const std::int64_t row = (std::int64_t{k} * grid->size[1] + j) * grid->size[0];
        for (int i = first[0]; i < first[0] + size[0]; ++i) {
          visit(row + i, Vector<3>(start + i * grid->steps.col(0)));
        }
      }
    }
  }
};

/// A run of loose points with their indices, which halving reorders.
struct ListPart {
  using Entry = std::pair<Vector<3>, std::int64_t>;
  Entry* begin;
  Entry* end;

  std::int64_t pointCount() const { return end - begin; }

  Box<3> bounds() const {
    Box<3> box;
    forEachPoint([&box](std::int64_t /*index*/, const Vector<3>& point) { box.extend(point); });
    return box;
  }

  std::array<ListPart, 2> halves() const {
    int axis = 0;
    bounds().sizes().maxCoeff(&axis);
    Entry* middle = begin + pointCount() / 2;
    std::nth_element(begin, middle, end, [axis](const Entry& a, const Entry& b) {
      return a.first[axis] < b.first[axis];
    });
    return {{{begin, middle}, {middle, end}}};
  }

  template <typename Visit>
  void forEachRun(const Visit& visit) const {
    std::for_each(begin, end, [&visit](const Entry& entry) { visit(entry.second, 1); });
  }

  template <typename Visit>
  void forEachPoint(const Visit& visit) const {
    std::for_each(begin, end, [&visit](const Entry& entry) { visit(entry.second, entry.first); });
  }
};

} // namespace

/// Points laid out for vector instructions, with the best generator so far for each.
struct Labeller::Batch {
  int size = 0;
  std::array<std::array<double, pointsPerBatch>, 3> coordinates;
  std::array<double, pointsPerBatch> powers;
  std::array<double, pointsPerBatch> winners;

  POWERCELLS_VECTORISED void offer(const Generator<3>& generator, const Vector<3>& shift,
                                   double index) {
    // Copies, which the loop's stores cannot alias.
    const std::array at{generator.position[0], generator.position[1], generator.position[2]};
    const std::array by{shift[0], shift[1], shift[2]};
    const double weight = generator.weight;
    for (int k = 0; k < size; ++k) {
      const double x = coordinates[0][k] - at[0] - by[0];
      const double y = coordinates[1][k] - at[1] - by[1];
      const double z = coordinates[2][k] - at[2] - by[2];
      const double power = x * x + y * y + z * z - weight;
      winners[k] += (power < powers[k] ? 1.0 : 0.0) * (index - winners[k]);
      powers[k] = std::min(powers[k], power);
    }
  }
};

Labeller::Labeller(Generators<3> generators, std::vector<Label> labels,
                   const Eigen::Matrix3d& periods)
    : generators_(std::move(generators)), labels_(std::move(labels)), steps_(periods) {
  if (!periods.isDiagonal(0)) {
    turn_ = axesAlong(periods).transpose();
    steps_ = (turn_ * periods).triangularView<Eigen::Upper>();
    Periodicity<3> periodic{};
    Eigen::Matrix3d edges = steps_;
    for (int axis = 0; axis < 3; ++axis) {
      periodic[axis] = periods(axis, axis) > 0;
      edges(axis, axis) = periodic[axis] ? edges(axis, axis) : 1;
    }
    tile_.emplace(Vector<3>::Zero(), edges, periodic);
    for (Generator<3>& generator : generators_) {
      generator.position = turn_ * generator.position;
    }
  }
  periods_ = steps_.diagonal();
}

Vector<3> Labeller::periodsIn(const Vector<3>& step) const {
  Vector<3> whole = Vector<3>::Zero();
  for (int axis = 2; axis >= 0; --axis) {
    if (const double rest = step[axis] - whole[axis];
        periods_[axis] > 0 && 2 * std::abs(rest) > periods_[axis]) {
      whole += steps_.col(axis) * std::rint(rest / periods_[axis]);
    }
  }
  return whole;
}

/// Along each axis the difference of two squared distances is linear.
double Labeller::leastExcess(const Vector<3>& step, const Vector<3>& lead,
                             const Vector<3>& reach) const {
  const auto along = [&](int axis, double own) {
    return own * own - 2 * std::abs(own - lead[axis]) * reach[axis];
  };
  const auto beyond = [&](int axis, double least) {
    return along(axis, -std::copysign(std::max(least, reach[axis]), lead[axis]));
  };
  double excess = 0;
  // Of the earlier axes, where a sheared period along this one may put a copy anywhere.
  double anywhere = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double own = along(axis, step[axis]);
    if (!tile_ || periods_[axis] == 0) {
      excess += std::min(own, along(axis, step[axis] - std::copysign(periods_[axis], step[axis])));
      anywhere += own;
    } else {
      excess =
          std::min(excess + own, anywhere + beyond(axis, periods_[axis] - std::abs(step[axis])));
      anywhere += beyond(axis, 0);
    }
  }
  return excess;
}

void Labeller::narrow(const Box<3>& bounds, const Candidates& from, Candidates& to) const {
  const Vector<3> centre = bounds.center();
  const Vector<3> reach = bounds.sizes() / 2;
  const auto rivalAt = [&](int k) {
    const Vector<3> step = centre - generators_[from[k]].position;
    return Rival<3>{step - periodsIn(step), generators_[from[k]].weight};
  };
  to.clear();
  filterRivals<3>(
      bounds, periods_.sum(), count(from), rivalAt,
      [&](const Vector<3>& step, const Vector<3>& lead) { return leastExcess(step, lead, reach); },
      [&](int k) { to.push_back(from[k]); });
}

void Labeller::compare(Batch& batch, const Box<3>& bounds, const Candidates& candidates) const {
  batch.powers.fill(infinity);
  batch.winners.fill(candidates[0]);
  const double sureDistance = (periods_.array() > 0).select(periods_ / 2, infinity).minCoeff();
  for (const int i : candidates) {
    const Generator<3>& generator = generators_[i];
    const Vector<3> shift = periodsIn(bounds.min() - generator.position);
    if (tile_ ? (bounds.min() - generator.position - shift).norm() + bounds.diagonal().norm() <
                    sureDistance
              : shift == periodsIn(bounds.max() - generator.position)) {
      batch.offer(generator, shift, i);
      continue;
    }
    for (int k = 0; k < batch.size; ++k) {
      const auto& [x, y, z] = batch.coordinates;
      Vector<3> step = Vector<3>(x[k], y[k], z[k]) - generator.position;
      step = tile_ ? tile_->shortest(step) : step - periodsIn(step);
      const double power =
          step[0] * step[0] + step[1] * step[1] + step[2] * step[2] - generator.weight;
      batch.winners[k] = power < batch.powers[k] ? i : batch.winners[k];
      batch.powers[k] = std::min(batch.powers[k], power);
    }
  }
}

template <typename Part, typename Take>
void Labeller::labelPart(const Part& part, Candidates* candidates, const Take& take) const {
  const Box<3> bounds = part.bounds();
  narrow(bounds, candidates[0], candidates[1]);
  if (candidates[1].size() == 1) {
    part.forEachRun([&](std::int64_t first, int size) { take(first, size, candidates[1][0]); });
  } else if (part.pointCount() > pointsPerBatch) {
    for (const Part& half : part.halves()) {
      labelPart(half, candidates + 1, take);
    }
  } else {
    Batch batch;
    int k = 0;
    part.forEachPoint([&](std::int64_t /*index*/, const Vector<3>& point) {
      for (int axis = 0; axis < 3; ++axis) {
        batch.coordinates[axis][k] = point[axis];
      }
      ++k;
    });
    batch.size = std::exchange(k, 0);
    compare(batch, bounds, candidates[1]);
    part.forEachPoint([&](std::int64_t index, const Vector<3>& /*point*/) {
      take(index, 1, static_cast<int>(batch.winners[k++]));
    });
  }
}

template <typename Part, typename Take>
void Labeller::labelAll(const Part& all, const Take& take, const Execution& execution) const {
  std::vector<std::pair<Part, Candidates>> jobs{{all, Candidates(generators_.size())}};
  std::iota(jobs[0].second.begin(), jobs[0].second.end(), 0);
  for (std::int64_t size = all.pointCount(); size > 1 << 15; size /= 2) {
    std::vector<std::pair<Part, Candidates>> halved(2 * jobs.size());
    execution.forEach(count(jobs), 1, [&](int job) {
      int k = 2 * job;
      for (const Part& half : jobs[job].first.halves()) {
        halved[k].first = half;
        narrow(half.bounds(), jobs[job].second, halved[k++].second);
      }
    });
    jobs.swap(halved);
  }
  execution.forEach(all.pointCount() > 0 ? count(jobs) : 0, 1, [&](int job) {
    std::array<Candidates, 64> lists{std::move(jobs[job].second)};
    labelPart(jobs[job].first, lists.data(), take);
  });
}

template <typename Take>
void Labeller::labelGrid(const PointGrid& grid, const Take& take,
                         const Execution& execution) const {
  const PointGrid turned{turn_ * grid.origin, turn_ * grid.steps, grid.size};
  labelAll(GridPart{&turned, Eigen::Vector3i::Zero(), grid.size}, take, execution);
}

void Labeller::label(const PointGrid& grid, Label* labels, const Execution& execution) const {
  labelGrid(
      grid,
      [&](std::int64_t first, int size, int i) { std::fill_n(labels + first, size, labels_[i]); },
      execution);
}

void Labeller::label(const PointGrid& grid, int* labels, int* indices,
                     const Execution& execution) const {
  const auto take = [=, given = labels_.data()](std::int64_t first, int size, int i) {
    std::fill_n(indices + first, size, i);
    if (labels != nullptr) {
      std::fill_n(labels + first, size, static_cast<int>(given[i]));
    }
  };
  labelGrid(grid, take, execution);
}

void Labeller::label(const std::vector<Vector<3>>& points, Label* labels,
                     const Execution& execution) const {
  std::vector<ListPart::Entry> entries;
  entries.reserve(points.size());
  for (const Vector<3>& point : points) {
    entries.emplace_back(turn_ * point, entries.size());
  }
  labelAll(
      ListPart{entries.data(), entries.data() + entries.size()},
      [&](std::int64_t first, int size, int i) { std::fill_n(labels + first, size, labels_[i]); },
      execution);
}

} // namespace powercells
