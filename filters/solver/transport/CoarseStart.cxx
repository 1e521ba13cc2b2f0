#include "solver/transport/CoarseStart.h"

#include "solver/transport/Transport.h"
#include "support/Buckets.h"

#include <Eigen/LU>

#include <algorithm>
#include <functional>

namespace powercells {
namespace {

template <int D>
struct Member {
  Vector<D> position;
  int generator;
};

/// Planes part the groups, so no two have one mean.
template <int D>
void halveIntoGroups(Member<D>* first, int size, int groupSize) {
  Box<D> bounds;
  std::for_each(first, first + size, [&](const Member<D>& own) { bounds.extend(own.position); });
  int axis = 0;
  bounds.sizes().maxCoeff(&axis);
  const auto isBefore = [axis](const Member<D>& a, const Member<D>& b) {
    const auto keyOf = [axis](const Member<D>& own) {
      return std::tuple(own.position[axis], own.position[(axis + 1) % D],
                        own.position[(axis + 2) % D], own.generator);
    };
    return keyOf(a) < keyOf(b);
  };
  if (size <= groupSize) {
    std::sort(first, first + size, isBefore);
    return;
  }
  const int half = blockCount(size, groupSize) / 2 * groupSize;
  std::nth_element(first, first + half, first + size, isBefore);
  halveIntoGroups(first, half, groupSize);
  halveIntoGroups(first + half, size - half, groupSize);
}

/// Each run of so many is a group of generators that are near each other.
template <int D>
std::vector<Member<D>> inGroups(const Domain<D>& domain, const Generators<D>& generators,
                                int groupSize) {
  std::vector<Member<D>> members(generators.size());
  for (int i = 0; i < count(generators); ++i) {
    members[i] = {domain.wrap(generators[i].position), i};
  }
  halveIntoGroups(members.data(), count(members), groupSize);
  return members;
}

/// Extends the weights of a diagram to generators at any other places.
///
/// A generator at y has a cell where |y|² − w is strictly convex. Each coarse cell gives that
/// function a tangent, whose slope is its centroid. The tangents are bent upward, by no more than
/// keeps their slopes within the cell, and the highest counts. Being the maximum of convex
/// functions it hides no generator, however the density jumps, which no interpolation can promise.
template <int D>
class Extension {
public:
  Extension(const Domain<D>& domain, const State<D>& state, const std::vector<Interface<D>>& faces,
            const Execution& execution)
      : domain_(domain), state_(state), neighbours_(2 * faces.size()), bends_(state.size()) {
    // Face k has the sides 2k, of its generator, and 2k + 1.
    const auto cellAt = [&](int side) {
      return side % 2 == 0 ? faces[side / 2].generator : faces[side / 2].neighbour;
    };
    std::vector<int> sides(neighbours_.size());
    starts_ = sortIntoBuckets(
        count(sides), state.size(), cellAt, [&](int side, int at) { sides[at] = side; }, execution);
    execution.forEach(state.size(), 1 << 10, [&](int i) {
      const double size = state.sizeOf(i);
      Matrix closeness = Matrix::Identity();
      Matrix spread = Matrix::Zero();
      for (int at = starts_[i]; at < starts_[i + 1]; ++at) {
        const Interface<D>& face = faces[sides[at] / 2];
        neighbours_[at] = cellAt(sides[at] ^ 1);
        const Vector<D> centroid = state.cell(i).toCentroid + (sides[at] % 2) * face.step;
        const double height = std::abs(face.step.dot(face.centre - centroid)) / size;
        const Matrix square = face.step * face.step.transpose();
        closeness += square / (height * height + 1e-6 * square.trace());
        spread += square;
      }
      bends_[i].shape = size * size * closeness.inverse();
      bends_[i].rounding = (bends_[i].shape * spread).trace() / (8 * (starts_[i + 1] - starts_[i]));
      if (!bends_[i].shape.allFinite() || !(bends_[i].rounding > 0)) {
        bends_[i] = {Matrix::Zero(), 0};
      }
    });
  }

  /// What a thread keeps between its searches.
  struct Search {
    /// The weights that cells give, as a heap with the least first.
    std::vector<std::pair<double, int>> open;
    /// For each cell, the last search that met it.
    std::vector<int> marks;
    int number = 0;
  };

  /// Spreads from a cell whose generator is near, always from the best so far. The best of all may
  /// lie beyond a row of long cells that are poor, so it goes on for a while after each gain.
  double weightAt(const Vector<D>& place, int start, Search& search) const {
    // A small diagram can afford to be searched further.
    const int patience = std::max(6, 20'000 / state_.size());
    auto& [open, marks, number] = search;
    marks.resize(state_.size());
    marks[start] = ++number;
    open.assign(1, {weightBy(start, place), start});
    double least = infinity;
    for (int idle = 0; !open.empty() && idle < patience; ++idle) {
      std::pop_heap(open.begin(), open.end(), std::greater());
      const auto [weight, cell] = open.back();
      open.pop_back();
      idle = weight < least ? 0 : idle;
      least = std::min(least, weight);
      for (int at = starts_[cell]; at < starts_[cell + 1]; ++at) {
        if (const int next = neighbours_[at]; std::exchange(marks[next], number) != number) {
          open.emplace_back(weightBy(next, place), next);
          std::push_heap(open.begin(), open.end(), std::greater());
        }
      }
    }
    return least;
  }

private:
  using Matrix = Eigen::Matrix<double, D, D>;

  /// A hyperboloid, whose slopes fill an ellipsoid about the centroid.
  struct Bend {
    Matrix shape;
    double rounding;
  };

  double weightBy(int i, const Vector<D>& place) const {
    const Generator<D>& own = state_.generators[i];
    const Vector<D> step = domain_.shortest(state_.distance().stepBetween(own.position, place));
    const auto& [shape, rounding] = bends_[i];
    const double bend =
        std::sqrt(std::max(step.dot(shape * step), 0.0) + rounding) - std::sqrt(rounding);
    const CellMoments<D>& cell = state_.cell(i);
    const double firmness =
        cell.mass > 0 ? state_.meanStiffnessOf(i) / cell.mass : state_.distance().leastStiffness();
    return own.weight + state_.distance().riseOf(cell.toCentroid, step) - 2 * firmness * bend;
  }

  const Domain<D>& domain_;
  const State<D>& state_;
  /// Those of cell i are from starts_[i] on.
  std::vector<int> neighbours_;
  std::vector<int> starts_;
  std::vector<Bend> bends_;
};

} // namespace

template <int D>
bool isFarOff(const Domain<D>& domain, const Generators<D>& generators,
              const Eigen::VectorXd& lacks, double totalMass) {
  const int groupSize = std::max(64, count(generators) / 64);
  const std::vector<Member<D>> members = inGroups(domain, generators, groupSize);
  Eigen::VectorXd sums = Eigen::VectorXd::Zero(blockCount(count(members), groupSize));
  for (int k = 0; k < count(members); ++k) {
    sums[k / groupSize] += lacks[members[k].generator];
  }
  return sums.lpNorm<1>() > 0.3 * totalMass;
}

template <int D>
Eigen::VectorXd weightsFromGroups(const Medium<D>& medium, const Generators<D>& generators,
                                  const Eigen::VectorXd& targets, const Execution& execution) {
  const int size = count(generators);
  if (size <= 2) {
    return medium.weightsThatHideNone(generators);
  }
  const int groupSize = size < 64 ? 2 : 4;
  const std::vector<Member<D>> members = inGroups(medium.domain(), generators, groupSize);
  Generators<D> groups(blockCount(size, groupSize), {Vector<D>::Zero(), 0});
  Eigen::VectorXd sums = Eigen::VectorXd::Zero(count(groups));
  for (int k = 0; k < size; ++k) {
    const double target = targets[members[k].generator];
    Vector<D>& mean = groups[k / groupSize].position;
    sums[k / groupSize] += target;
    mean += target / sums[k / groupSize] * (members[k].position - mean);
  }

  const Eigen::VectorXd start = weightsFromGroups(medium, groups, sums, execution);
  const std::unique_ptr<CellFinder<D>> finder = medium.newFinder();
  Transport<D> coarse(medium, *finder, State<D>(std::move(groups)), MassRanges(sums), execution);
  coarse.evaluate(start);
  coarse.prepare();
  for (int step = 0; step < 60 && coarse.error() > 0.2 && coarse.step(0); ++step) {
    if (coarse.tookFullStep() && coarse.misplaced() < 0.01) {
      break;
    }
  }

  const Extension<D> extension(medium.domain(), coarse.state(), coarse.faces().faces, execution);
  Eigen::VectorXd weights(size);
  std::vector<typename Extension<D>::Search> searches(execution.threads());
  execution.forEachBlock(size, 1 << 9, [&](const Block& block) {
    for (int k = block.begin; k < block.end; ++k) {
      weights[members[k].generator] =
          extension.weightAt(members[k].position, k / groupSize, searches[block.worker]);
    }
  });
  return weights;
}

POWERCELLS_INSTANTIATE(isFarOff);
POWERCELLS_INSTANTIATE(weightsFromGroups);

} // namespace powercells
