#include "results/meshes/LoopMesh.h"

#include "data/Cells.h"
#include "data/SeedBox.h"
#include "geometry/Welding.h"
#include "support/Error.h"

#include <numeric>

namespace powercells {
namespace {

std::vector<std::vector<Id>> loopsOfCell(const Data& grid, Id cell) {
  if (typeOfCell(grid, cell) == CellType::Polyhedron) {
    return facesOfPolyhedron(grid, cell);
  }
  std::vector<Id> ids;
  pointsOfCell(grid, cell, ids);
  if (typeOfCell(grid, cell) != CellType::Tetrahedron) {
    return {ids};
  }
  return {{ids[0], ids[2], ids[1]},
          {ids[0], ids[1], ids[3]},
          {ids[1], ids[2], ids[3]},
          {ids[2], ids[0], ids[3]}};
}

} // namespace

LoopMesh::LoopMesh(const Data& grid, const Ranks& ranks)
    : points(ranks.gather(pointsOf(grid, "the cells"))) {
  const Id firstPoint = ranks.startsOfRuns(pointCountOf(grid))[ranks.own()];
  const std::vector<int> indices = mergeEqualPoints(points);
  // Each cell's type and number of loops, and then each loop's size and points.
  std::vector<int> stream;
  const Array* ids = numbersNamed(grid.cellArrays, "SeedId");
  for (Id cell = 0; cell < cellCountOf(grid); ++cell) {
    const std::vector<std::vector<Id>> own = loopsOfCell(grid, cell);
    stream.insert(stream.end(), {static_cast<int>(typeOfCell(grid, cell)), count(own)});
    for (const std::vector<Id>& loop : own) {
      stream.push_back(count(loop));
      std::transform(loop.begin(), loop.end(), std::back_inserter(stream),
                     [&](Id point) { return indices[firstPoint + point]; });
    }
    if (ids != nullptr) {
      seedIds.push_back(static_cast<Id>((*ids)(cell)));
    }
  }
  seedIds = ranks.gather(std::move(seedIds));
  stream = ranks.gather(std::move(stream));
  for (const int* at = stream.data(); at < stream.data() + stream.size();) {
    type = static_cast<CellType>(*at++);
    for (int left = *at++; left > 0; --left, at += *at + 1) {
      loops.add(Loops::Loop{at + 1, *at});
    }
    starts.push_back(loops.size());
  }
}

double LoopMesh::volumeOf(int piece) const {
  if (!isSolid()) {
    return areaOf(loops[piece], points).norm();
  }
  const Point& apex = points[loops[starts[piece]][0]];
  double sum = 0;
  for (int loop = starts[piece]; loop < starts[piece + 1]; ++loop) {
    sum += areaOf(loops[loop], points).dot(meanOf(loops[loop], points) - apex) / 3;
  }
  return sum;
}

Point meanOf(Loops::Loop loop, const std::vector<Point>& points) {
  Point sum = Point::Zero();
  for (const int point : loop) {
    sum += points[point] - points[loop[0]];
  }
  return points[loop[0]] + sum / loop.size();
}

Point areaOf(Loops::Loop loop, const std::vector<Point>& points) {
  Point sum = Point::Zero();
  for (int k = 2; k < loop.size(); ++k) {
    sum += areaVectorOf(Facet<3>{points[loop[0]], points[loop[k - 1]], points[loop[k]]});
  }
  return sum;
}

std::vector<int> oppositesOf(const Loops& loops) {
  // Two faces of a cell whose edges have been collapsed may share a point and the two beside it.
  std::vector<std::array<int, 5>> keys(loops.size());
  for (int k = 0; k < loops.size(); ++k) {
    const Loops::Loop loop = loops[k];
    const auto least = static_cast<int>(std::min_element(loop.begin(), loop.end()) - loop.begin());
    const auto [low, high] =
        std::minmax(loop.round(least + 1), loop.round(least + loop.size() - 1));
    const unsigned mixed =
        std::accumulate(loop.begin(), loop.end(), 0U, [](unsigned sum, unsigned point) {
          return sum + point * (point + 0x9e3779b9U);
        });
    keys[k] = {loop[least], low, high, static_cast<int>(mixed >> 1), k};
  }
  std::sort(keys.begin(), keys.end());
  std::vector<int> opposites(keys.size(), -1);
  for (int k = 1; k < count(keys); ++k) {
    if (std::equal(keys[k].begin(), keys[k].end() - 1, keys[k - 1].begin())) {
      opposites[keys[k][4]] = keys[k - 1][4];
      opposites[keys[k - 1][4]] = keys[k][4];
      ++k;
    }
  }
  return opposites;
}

Periods::Periods(const Arrays& fields)
    : repeats_(numbersOfField(fields, "Periodic", 3).value_or(Point::Zero())) {
  const std::optional<SeedBox> box = SeedBox::writtenIn(fields);
  if (!box) {
    throw InputError("The cells have lost their field data. Give the output of a diagram filter.");
  }
  const double size = box->bounds.sizes().norm();
  edges_ = box->edges();
  edges_.diagonal() = (edges_.diagonal().array() > 0).select(edges_.diagonal(), size);
  edges_ = box->axes * edges_;
  inverse_ = edges_.inverse();
  tolerance_ = 1e-11 * size + 1e-14 * box->bounds.center().norm();
}

Eigen::Vector3i Periods::shiftIn(const Point& step) const {
  return (inverse_ * step).cwiseProduct(repeats_).array().round().cast<int>();
}

std::vector<int> Periods::firstCopiesOf(const std::vector<Point>& places,
                                        const Execution& execution) const {
  std::vector<Point> wrapped = places;
  for (int axis = 0; axis < 3 && !places.empty(); ++axis) {
    if (repeats_[axis] == 0) {
      continue;
    }
    // The period is cut in its widest gap, so that rounding parts no copies.
    std::vector<double> shares;
    for (const Point& place : places) {
      const double share = inverse_.row(axis).dot(place);
      shares.push_back(share - std::floor(share));
    }
    std::sort(shares.begin(), shares.end());
    shares.push_back(shares[0] + 1);
    std::pair<double, double> widest{0, 0};
    for (int k = 1; k < count(shares); ++k) {
      widest = std::max(widest, {shares[k] - shares[k - 1], (shares[k] + shares[k - 1]) / 2});
    }
    for (Point& place : wrapped) {
      place -= std::floor(inverse_.row(axis).dot(place) - widest.second) * edges_.col(axis);
    }
  }
  return firstNearEach(wrapped, tolerance_, execution);
}

std::vector<int> Periods::twinsAmong(const std::vector<int>& chosen, const Loops& loops,
                                     const std::vector<Point>& points,
                                     const Execution& execution) const {
  std::vector<Point> means(chosen.size());
  std::transform(chosen.begin(), chosen.end(), means.begin(),
                 [&](int loop) { return meanOf(loops[loop], points); });
  const std::vector<int> firsts = firstCopiesOf(means, execution);
  std::vector<int> twins(chosen.size(), -1);
  for (int k = 0; k < count(chosen); ++k) {
    if (const int first = firsts[k];
        twins[first] < 0 && !shiftIn(means[k] - means[first]).isZero()) {
      twins[k] = first;
      twins[first] = k;
    }
  }
  return twins;
}

} // namespace powercells
