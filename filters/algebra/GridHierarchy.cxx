#include "algebra/GridHierarchy.h"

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

/// A node of a row as a sum of up to three of a row that is twice as coarse or twice as fine.
struct Blend {
  std::array<int, 3> nodes;
  std::array<float, 3> shares;
};

/// The interpolation to a finer row, or the transpose of that.
std::vector<Blend> blendsOf(int fromNodes, int toNodes, bool isPeriodic) {
  std::vector<Blend> blends(toNodes);
  for (int node = 0; node < toNodes; ++node) {
    Blend& blend = blends[node];
    blend = toNodes > fromNodes ? Blend{{node / 2, (node + 1) / 2, 0}, {0.5F, 0.5F, 0}}
                                : Blend{{2 * node - 1, 2 * node, 2 * node + 1}, {0.5F, 1, 0.5F}};
    for (int k = 0; k < 3; ++k) {
      const int wrapped = (blend.nodes[k] + fromNodes) % fromNodes;
      blend.shares[k] = isPeriodic || wrapped == blend.nodes[k] ? blend.shares[k] : 0;
      blend.nodes[k] = wrapped;
    }
  }
  return blends;
}

/// Is 1 in the row of that axis.
template <typename Node>
POWERCELLS_INLINE Node unitAlong(int axis) {
  Node unit = Node::Zero();
  unit[axis] = 1;
  return unit;
}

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
  Place place;
  for (int axis = 0; axis < D; ++axis) {
    place[axis] = static_cast<float>(std::min<double>(
        levels_[0].intervals[axis], std::max(0.0, along[axis] * perLength_[axis])));
  }
  return place;
}

template <int D>
typename GridHierarchy<D>::Footing
GridHierarchy<D>::footingOf(const Generators<D>& generators) const {
  Footing footing;
  if (levels_.empty()) {
    return footing;
  }
  footing.places.resize(generators.size());
  footing.slots.resize(generators.size());
  // Last, so that it leaves no hole in the heap.
  Buffer<Place> places(generators.size());
  execution_.forEach(count(generators), placesPerBlock,
                     [&](int i) { places[i] = placeOf(generators[i].position); });
  footing.starts = sortIntoBuckets(
      count(generators), levels_[0].intervals[D - 1],
      [&](int i) { return intervalOf(places[i], D - 1); },
      [&](int i, int at) { footing.places[footing.slots[i] = at] = places[i]; }, execution_);
  return footing;
}

template <int D>
POWERCELLS_INLINE std::array<typename GridHierarchy<D>::Pair, D>
GridHierarchy<D>::pairsAt(const Place& place) const {
  const Level& finest = levels_[0];
  std::array<Pair, D> pairs;
  int stride = 1;
  POWERCELLS_UNROLL
  for (int axis = 0; axis < D; ++axis) {
    const int below = intervalOf(place, axis);
    const float beyond = place[axis] - static_cast<float>(below);
    pairs[axis] = {{below * stride, below + 1 == finest.nodes[axis] ? 0 : (below + 1) * stride},
                   {1 - beyond, beyond}};
    stride *= finest.nodes[axis];
  }
  return pairs;
}

/// For the divergence, each row takes the slope along its own axis in place of the weight.
template <int D>
POWERCELLS_FLATTEN typename GridHierarchy<D>::Sample
GridHierarchy<D>::interpolate(const Field& field, const Footing& footing, int generator) const {
  const std::array<Pair, D> pairs = pairsAt(footing.places[footing.slots[generator]]);
  std::array<Node, 1 << D> values;
  POWERCELLS_UNROLL
  for (int corner = 0; corner < 1 << D; ++corner) {
    int node = 0;
    POWERCELLS_UNROLL
    for (int axis = 0; axis < D; ++axis) {
      node += pairs[axis].offsets[corner >> axis & 1];
    }
    values[corner] = field.col(node);
  }
  std::array<Node, 1 << D> slopes = values;
  POWERCELLS_UNROLL
  for (int axis = D - 1; axis >= 0; --axis) {
    const Node own = unitAlong<Node>(axis);
    const float beyond = pairs[axis].weights[1];
    const Node keeps = 1 - own;
    const Node gains = beyond * keeps + slope_[axis] * own;
    POWERCELLS_UNROLL
    for (int low = 0; low < 1 << axis; ++low) {
      values[low] += beyond * (values[low + (1 << axis)] - values[low]);
      slopes[low] = keeps * slopes[low] + gains * (slopes[low + (1 << axis)] - slopes[low]);
    }
  }
  Sample sample;
  sample << values[0].template head<D>(), slopes[0].template head<D>().sum();
  return sample;
}

/// What a node gets in each row is a product with one factor for each axis.
template <int D>
POWERCELLS_FLATTEN void GridHierarchy<D>::addForce(const Place& place, const Sample& force,
                                                   Field& field) const {
  const std::array<Pair, D> pairs = pairsAt(place);
  std::array<Node, 1 << D> gains;
  std::array<int, 1 << D> nodes;
  gains[0] = Node::Ones() - (D == 3 ? unitAlong<Node>(rows - 1) : Node::Zero());
  nodes[0] = 0;
  POWERCELLS_UNROLL
  for (int axis = 0; axis < D; ++axis) {
    const Node own = unitAlong<Node>(axis);
    const Node scale = (1 - own) + force[axis] * own;
    const Node push = force[D] * slope_[axis] * own;
    const auto& [offsets, weights] = pairs[axis];
    POWERCELLS_UNROLL
    for (int low = 0; low < 1 << axis; ++low) {
      gains[low + (1 << axis)] = gains[low] * (weights[1] * scale + push);
      nodes[low + (1 << axis)] = nodes[low] + offsets[1];
      gains[low] *= weights[0] * scale - push;
      nodes[low] += offsets[0];
    }
  }
  POWERCELLS_UNROLL
  for (int corner = 0; corner < 1 << D; ++corner) {
    field.col(nodes[corner]).array() += gains[corner];
  }
}

template <int D>
typename GridHierarchy<D>::Field GridHierarchy<D>::sumOf(std::vector<Field> fields) const {
  for (int level = count(levels_) - 2; level >= 0; --level) {
    const Field coarser = transfer(fields[level + 1], levels_[level + 1], levels_[level]);
    execution_.forEach(levels_[level].nodes.prod(), 8 * placesPerBlock,
                       [&](int node) { fields[level].col(node) += coarser.col(node); });
  }
  return std::move(fields[0]);
}

template <int D>
std::vector<typename GridHierarchy<D>::Field>
GridHierarchy<D>::spread(const Footing& footing, const std::function<Sample(int)>& forceAt) const {
  std::vector<Field> fields;
  fields.reserve(levels_.size());
  for (int level = 0; level < count(levels_); ++level) {
    fields.push_back(level == 0 ? spreadOnFinest(footing, forceAt)
                                : transfer(fields.back(), levels_[level - 1], levels_[level]));
  }
  return fields;
}

/// The generators are sorted into slabs, of which every other one can be summed at once.
template <int D>
typename GridHierarchy<D>::Field
GridHierarchy<D>::spreadOnFinest(const Footing& footing,
                                 const std::function<Sample(int)>& forceAt) const {
  const int slabs = levels_[0].intervals[D - 1];
  Buffer<std::array<float, D + 1>> loads(footing.places.size());
  execution_.forEach(count(loads), 8 * placesPerBlock,
                     [&](int i) { Sample::Map(loads[footing.slots[i]].data()) = forceAt(i); });

  Field field = Field::Zero(rows, levels_[0].nodes.prod());
  const auto addSlab = [&](int slab) {
    for (int at = footing.starts[slab]; at < footing.starts[slab + 1]; ++at) {
      addForce(footing.places[at], Sample(loads[at].data()), field);
    }
  };
  const int slabsPerBlock = 1 + slabs / std::max(blockCount(count(loads), placesPerBlock / 2), 1);
  for (const int parity : {0, 1}) {
    execution_.forEach(slabs / 2, slabsPerBlock, [&](int pair) { addSlab(2 * pair + parity); });
  }
  // Round a periodic axis, an odd one out touches both parities.
  if (slabs % 2 == 1) {
    addSlab(slabs - 1);
  }
  if (const Ranks& owners = execution_.owners(); owners.size() > 1) {
    Eigen::MatrixXd sums = field.template topRows<D>().template cast<double>();
    owners.sum(sums);
    field.template topRows<D>() = sums.cast<float>();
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
    const int fromNodes = from.nodes[axis];
    const std::vector<Blend> blends = blendsOf(fromNodes, to.nodes[axis], domain_.periodic()[axis]);
    const Field& source = result.size() > 0 ? result : field;
    nodes[axis] = count(blends);
    Field next(rows, nodes.prod());
    const int stride = nodes.head(axis).prod();
    const auto blendLines = [&](const Block& block) {
      int first = block.begin / count(blends) * fromNodes;
      for (int line = block.begin, node = block.begin % count(blends); line < block.end; ++line) {
        const auto& [at, shares] = blends[node];
        for (int k = 0; k < stride; ++k) {
          next.col(line * stride + k) = shares[0] * source.col((first + at[0]) * stride + k) +
                                        shares[1] * source.col((first + at[1]) * stride + k) +
                                        shares[2] * source.col((first + at[2]) * stride + k);
        }
        if (++node == count(blends)) {
          node = 0;
          first += fromNodes;
        }
      }
    };
    execution_.forEachBlock(nodes.prod() / stride, 1 + 8 * placesPerBlock / stride, blendLines);
    result.swap(next);
  }
  return result;
}

template class GridHierarchy<2>;
template class GridHierarchy<3>;

} // namespace powercells
