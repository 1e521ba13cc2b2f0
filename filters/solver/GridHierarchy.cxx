#include "solver/GridHierarchy.h"

namespace powercells {
namespace {

/// About `wanted`, and a number that halves down to at most 8.
int halvableNear(double wanted) {
  const int factor = 1 << std::max(0, std::ilogb(std::max(wanted, 1.0)) - 2);
  return factor * std::max(1, static_cast<int>(std::lround(wanted / factor)));
}

template <int D, typename Level>
Eigen::SparseMatrix<float> interpolation(const Level& coarse, const Level& fine) {
  Eigen::SparseMatrix<float> matrix(coarse.nodes.prod(), fine.nodes.prod());
  matrix.reserve(static_cast<Eigen::Index>(std::pow(1.5, D) * fine.nodes.prod()));
  std::vector<std::pair<int, float>> entries;
  for (int node = 0; node < fine.nodes.prod(); ++node) {
    entries = {{0, 1}};
    for (int axis = 0, rest = node, stride = 1; axis < D;
         rest /= fine.nodes[axis], stride *= coarse.nodes[axis++]) {
      const int ratio = fine.intervals[axis] / coarse.intervals[axis];
      const int index = rest % fine.nodes[axis];
      for (int k = count(entries) - 1; k >= 0; --k) {
        if (index % ratio != 0) {
          entries[k].second /= 2;
          entries.emplace_back(entries[k].first + (index / 2 + 1) % coarse.nodes[axis] * stride,
                               entries[k].second);
        }
        entries[k].first += index / ratio * stride;
      }
    }
    std::sort(entries.begin(), entries.end());
    matrix.startVec(node);
    for (const auto& [source, weight] : entries) {
      matrix.insertBack(source, node) = weight;
    }
  }
  matrix.finalize();
  return matrix;
}

} // namespace

template <int D>
GridHierarchy<D>::GridHierarchy(const Domain<D>& domain, double spacing) : domain_(domain) {
  const Vector<D> sizes = domain.bounds().sizes();
  Eigen::Array<int, D, 1> intervals = (sizes / spacing).unaryExpr(&halvableNear);
  perLength_ = intervals.template cast<double>() / sizes.array();
  slope_ = (spacing * perLength_).template cast<float>();
  while (intervals.maxCoeff() > 1) {
    levels_.push_back(levelWith(intervals));
    if (levels_.size() > 1) {
      levels_.rbegin()[1].fromCoarser = interpolation<D>(levels_.back(), levels_.rbegin()[1]);
    }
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
  Level level{intervals, intervals, 0, {}};
  for (int axis = 0; axis < D; ++axis) {
    level.nodes[axis] += domain_.periodic()[axis] ? 0 : 1;
    level.spacing = std::max(level.spacing, domain_.bounds().sizes()[axis] / intervals[axis]);
  }
  return level;
}

template <int D>
bool GridHierarchy<D>::isOnWall(const Level& level, int node, int axis) const {
  const int index = node / level.nodes.head(axis).prod() % level.nodes[axis];
  return domain_.isBox() && !domain_.periodic()[axis] &&
         (index == 0 || index == level.intervals[axis]);
}

template class GridHierarchy<2>;
template class GridHierarchy<3>;

} // namespace powercells
