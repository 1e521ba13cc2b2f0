#include "solver/transport/PriceTree.h"

#include <Eigen/Cholesky>

namespace powercells {
namespace {

constexpr int sellersPerLeaf = 12;

} // namespace

template <int D>
PriceTree<D>::PriceTree(const Domain<D>& domain, std::vector<Vector<D>> sellers)
    : domain_(domain), sellers_(std::move(sellers)), prices_(sellers_.size()),
      nodes_(4 * sellers_.size() / sellersPerLeaf + 2) {
  fit(1, 0, count(sellers_));
}

template <int D>
void PriceTree<D>::raisePrice(int seller, double price) {
  prices_[seller] = price;
  // Old bounds still hold, but grow loose.
  if (++risesSinceFit_ > count(sellers_)) {
    risesSinceFit_ = 0;
    fit(1, 0, count(sellers_));
  }
}

template <int D>
void PriceTree<D>::fit(int node, int begin, int end) {
  Box<D> bounds;
  for (int k = begin; k < end; ++k) {
    bounds.extend(sellers_[k]);
  }
  const Vector<D> centre = bounds.center();
  const auto heightOf = [&](int k) { return (sellers_[k] - centre).squaredNorm() + prices_[k]; };
  Eigen::Matrix<double, D + 1, D + 1> scatter = Eigen::Matrix<double, D + 1, D + 1>::Zero();
  Vector<D + 1> trend = Vector<D + 1>::Zero();
  for (int k = begin; k < end; ++k) {
    const Vector<D + 1> offset = (sellers_[k] - centre).homogeneous();
    scatter += offset * offset.transpose();
    trend += (heightOf(k) - heightOf(begin)) * offset;
  }
  scatter.diagonal().template head<D>().array() += 1e-6 * bounds.sizes().squaredNorm();
  Node& own = nodes_[node] = {centre, bounds.sizes() / 2,
                              scatter.ldlt().solve(trend).template head<D>(), infinity};
  for (int k = begin; k < end; ++k) {
    own.floor = std::min(own.floor, heightOf(k) - own.slope.dot(sellers_[k] - centre));
  }
  if (end - begin > sellersPerLeaf) {
    fit(2 * node, begin, (begin + end) / 2);
    fit(2 * node + 1, (begin + end) / 2, end);
  }
}

template <int D>
double PriceTree<D>::boundAt(const Node& node, const Vector<D>& place) const {
  const Vector<D> steps = domain_.shortest(place - node.centre);
  double bound = node.floor;
  for (int axis = 0; axis < D; ++axis) {
    const auto along = [&](double step) {
      return step * step - std::abs(node.slope[axis] - 2 * step) * node.reach[axis];
    };
    const double step = steps[axis];
    const double other = step - std::copysign(domain_.bounds().sizes()[axis], step);
    bound += domain_.periodic()[axis] ? std::min(along(step), along(other)) : along(step);
  }
  return bound;
}

template <int D>
void PriceTree<D>::search(int node, int begin, int end, const Vector<D>& place,
                          Offers& offers) const {
  if (end - begin <= sellersPerLeaf) {
    for (int k = begin; k < end; ++k) {
      const double offer = domain_.shortest(place - sellers_[k]).squaredNorm() + prices_[k];
      if (offer < offers.next) {
        offers = offer < offers.best ? Offers{k, offer, offers.best}
                                     : Offers{offers.seller, offers.best, offer};
      }
    }
    return;
  }
  const std::array ends{begin, (begin + end) / 2, end};
  const std::array bounds{boundAt(nodes_[2 * node], place), boundAt(nodes_[2 * node + 1], place)};
  const int first = bounds[1] < bounds[0] ? 1 : 0;
  for (const int child : {first, 1 - first}) {
    if (bounds[child] < offers.next) {
      search(2 * node + child, ends[child], ends[child + 1], place, offers);
    }
  }
}

template <int D>
typename PriceTree<D>::Offers PriceTree<D>::offersAt(const Vector<D>& place) const {
  Offers offers;
  search(1, 0, count(sellers_), place, offers);
  return offers;
}

template class PriceTree<2>;
template class PriceTree<3>;

} // namespace powercells
