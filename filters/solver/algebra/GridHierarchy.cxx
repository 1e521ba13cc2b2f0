#include "solver/algebra/GridHierarchy.h"

#include "support/Buckets.h"
#include "support/Compiler.h"

namespace powercells {
namespace {

constexpr int placesPerBlock = 1 << 11;

/// About `wanted`, and a number that halves down to at most 8.
int halvableNear(double wanted) {
  const int factor = 1 << std::max(0, std::ilogb(std::max(wanted, 1.0)) - 2);
  return factor * std::max(1, static_cast<int>(std::lround(wanted / factor)));
}

/// Then the grids must follow the box's edges, to repeat with it.
template <int D>
bool isSkew(const Domain<D>& domain) {
  return domain.isPeriodic() && domain.tile().isTilted();
}

/// Interpolates a row of nodes to one twice as fine, or does the transpose of that.
struct RowTransfer {
  int fromNodes;
  int toNodes;
  bool isPeriodic;

  /// valueAt(k) is the value at a node of the first row.
  template <typename ValueAt>
  float operator()(int node, const ValueAt& valueAt) const {
    const auto beside = [&](int k) {
      return 0 <= k && k < fromNodes ? valueAt(k)
             : isPeriodic            ? valueAt(k < 0 ? fromNodes - 1 : 0)
                                     : 0;
    };
    return toNodes > fromNodes
               ? (valueAt(node / 2) + beside((node + 1) / 2)) / 2
               : valueAt(2 * node) + (beside(2 * node - 1) + beside(2 * node + 1)) / 2;
  }
};

} // namespace

template <int D>
GridHierarchy<D>::GridHierarchy(const Domain<D>& domain, double spacing, const Execution& execution)
    : domain_(domain), execution_(execution),
      sizes_(isSkew(domain) ? Vector<D>(domain.tile().edges().colwise().norm())
                            : domain.bounds().sizes()) {
  Eigen::Array<int, D, 1> intervals = (sizes_ / spacing).unaryExpr(&halvableNear);
  perLength_ = intervals.template cast<double>() / sizes_.array();
  slope_ = (spacing * perLength_).template cast<float>();
  while (intervals.maxCoeff() > 1) {
    levels_.push_back(levelWith(intervals));
    const Eigen::Array<int, D, 1> halved =
        intervals.unaryExpr([](int n) { return n % 2 == 0 && n > 2 ? n / 2 : n; });
    if ((halved == intervals).all()) {
      break;
    }
    intervals = halved;
  }
}

template <int D>
typename GridHierarchy<D>::Level
GridHierarchy<D>::levelWith(const Eigen::Array<int, D, 1>& intervals) const {
  Level level{intervals, intervals, 0};
  for (int axis = 0; axis < D; ++axis) {
    level.nodes[axis] += domain_.periodic()[axis] ? 0 : 1;
    level.spacing = std::max(level.spacing, sizes_[axis] / intervals[axis]);
  }
  return level;
}

template <int D>
bool GridHierarchy<D>::isOnWall(const Level& level, int node, int axis) const {
  const int index = node / level.nodes.head(axis).prod() % level.nodes[axis];
  return domain_.isBox() && !domain_.periodic()[axis] &&
         (index == 0 || index == level.intervals[axis]);
}

template <int D>
typename GridHierarchy<D>::Place GridHierarchy<D>::placeOf(const Vector<D>& point) const {
  const Vector<D> wrapped = domain_.wrap(point);
  const Vector<D> along =
      isSkew(domain_) ? Vector<D>(domain_.tile().plainSharesOf(wrapped).cwiseProduct(sizes_))
                      : wrapped - domain_.bounds().min();
  const Vector<D> scaled = along.cwiseProduct(perLength_);
  return scaled.array()
      .max(0)
      .min(levels_[0].intervals.template cast<double>())
      .template cast<float>();
}

template <int D>
template <typename Visit>
void GridHierarchy<D>::forEachNodeAt(const Place& place, const Visit& visit) const {
  const Level& finest = levels_[0];
  std::array<std::array<float, 2>, D> weights{};
  std::array<std::array<int, 2>, D> offsets{};
  for (int axis = 0, stride = 1; axis < D; stride *= finest.nodes[axis++]) {
    const int below = intervalOf(place, axis);
    const float beyond = place[axis] - static_cast<float>(below);
    weights[axis] = {1 - beyond, beyond};
    offsets[axis] = {below * stride, below + 1 == finest.nodes[axis] ? 0 : (below + 1) * stride};
  }
  POWERCELLS_UNROLL
  for (int corner = 0; corner < 1 << D; ++corner) {
    int node = 0;
    float weight = 1;
    Eigen::Matrix<float, D, 1> gradient = Eigen::Matrix<float, D, 1>::Ones();
    for (int axis = 0; axis < D; ++axis) {
      const int side = corner >> axis & 1;
      node += offsets[axis][side];
      weight *= weights[axis][side];
      for (int along = 0; along < D; ++along) {
        gradient[along] *= along != axis ? weights[axis][side]
                           : side == 1   ? slope_[axis]
                                         : -slope_[axis];
      }
    }
    visit(node, weight, gradient);
  }
}

template <int D>
typename GridHierarchy<D>::Sample GridHierarchy<D>::interpolate(const Field& field,
                                                                const Vector<D>& point) const {
  Sample sample = Sample::Zero();
  forEachNodeAt(placeOf(point), [&](int node, float weight, const auto& slope) {
    sample.template head<D>() += weight * field.col(node);
    sample[D] += slope.dot(field.col(node));
  });
  return sample;
}

template <int D>
typename GridHierarchy<D>::Field GridHierarchy<D>::sumOf(std::vector<Field> fields) const {
  for (int level = count(levels_) - 2; level >= 0; --level) {
    const Field coarser = transfer(fields[level + 1], levels_[level + 1], levels_[level]);
    execution_.forEach(levels_[level].nodes.prod(), 4 * placesPerBlock,
                       [&](int node) { fields[level].col(node) += coarser.col(node); });
  }
  return std::move(fields[0]);
}

template <int D>
std::vector<typename GridHierarchy<D>::Field>
GridHierarchy<D>::spread(const Generators<D>& generators,
                         const std::function<Sample(int)>& forceAt) const {
  std::vector<Field> fields;
  fields.reserve(levels_.size());
  for (int level = 0; level < count(levels_); ++level) {
    fields.push_back(level == 0 ? spreadOnFinest(generators, forceAt)
                                : transfer(fields.back(), levels_[level - 1], levels_[level]));
  }
  return fields;
}

/// The generators are sorted into slabs, of which every other one can be summed at once.
template <int D>
typename GridHierarchy<D>::Field
GridHierarchy<D>::spreadOnFinest(const Generators<D>& generators,
                                 const std::function<Sample(int)>& forceAt) const {
  struct Load {
    std::array<float, D> place;
    std::array<float, D + 1> force;
  };
  const int slabs = levels_[0].intervals[D - 1];
  Buffer<int> slabOf(generators.size());
  execution_.forEach(count(generators), placesPerBlock, [&](int i) {
    slabOf[i] = intervalOf(placeOf(generators[i].position), D - 1);
  });
  Buffer<Load> loads(generators.size());
  const std::vector<int> starts = sortIntoBuckets(
      count(generators), slabs, [&](int i) { return slabOf[i]; },
      [&](int i, int at) {
        Place::Map(loads[at].place.data()) = placeOf(generators[i].position);
        Sample::Map(loads[at].force.data()) = forceAt(i);
      },
      execution_);

  Field field = Field::Zero(D, levels_[0].nodes.prod());
  const auto addSlab = [&](int slab) {
    for (int at = starts[slab]; at < starts[slab + 1]; ++at) {
      const Sample force(loads[at].force.data());
      forEachNodeAt(Place(loads[at].place.data()), [&](int node, float weight, const auto& slope) {
        field.col(node) += weight * force.template head<D>() + force[D] * slope;
      });
    }
  };
  const int slabsPerBlock = 1 + slabs / std::max(blockCount(count(generators), placesPerBlock), 1);
  for (const int parity : {0, 1}) {
    execution_.forEach(slabs / 2, slabsPerBlock, [&](int pair) { addSlab(2 * pair + parity); });
  }
  // Round a periodic axis, an odd one out touches both parities.
  if (slabs % 2 == 1) {
    addSlab(slabs - 1);
  }
  if (const Ranks& owners = execution_.owners(); owners.size() > 1) {
    Eigen::MatrixXd sums = field.template cast<double>();
    owners.sum(sums);
    field = sums.cast<float>();
  }
  return field;
}

template <int D>
typename GridHierarchy<D>::Field GridHierarchy<D>::transfer(const Field& field, const Level& from,
                                                            const Level& to) const {
  Field result;
  Eigen::Array<int, D, 1> nodes = from.nodes;
  for (int axis = 0; axis < D; ++axis) {
    if (from.nodes[axis] == to.nodes[axis]) {
      continue;
    }
    const RowTransfer row{from.nodes[axis], to.nodes[axis], domain_.periodic()[axis]};
    const float* source = result.size() > 0 ? result.data() : field.data();
    nodes[axis] = row.toNodes;
    Field next(D, nodes.prod());
    const int stride = D * nodes.head(axis).prod();
    execution_.forEach(count(next) / stride, 1 + 2 * placesPerBlock / stride, [&](int line) {
      const int first = line / row.toNodes * row.fromNodes * stride;
      for (int k = 0; k < stride; ++k) {
        next(line * stride + k) =
            row(line % row.toNodes, [&](int node) { return source[first + node * stride + k]; });
      }
    });
    result.swap(next);
  }
  return result;
}

template class GridHierarchy<2>;
template class GridHierarchy<3>;

} // namespace powercells
