#include "curved/plane/PartWeigher.h"

#include "geometry/Quadrature.h"

#include <Eigen/LU>

#include <algorithm>

namespace powercells {
namespace {

/// In pixels. Less than this of a part's height is rounding.
constexpr double leastHeight = 1e-12;

using NodeMap = Eigen::Matrix<double, PartWeigher::order, PartWeigher::order, Eigen::RowMajor>;

/// Row a has the coefficient of uᵃ in Lagrange's polynomial of each node.
const NodeMap& lagrangeCoefficients() {
  static const NodeMap map =
      Eigen::MatrixXd::NullaryExpr(PartWeigher::order, PartWeigher::order,
                                   [](Eigen::Index node, Eigen::Index power) {
                                     const GaussRule& rule = GaussRule::of(PartWeigher::order);
                                     return std::pow(2 * rule.nodes[node] - 1,
                                                     static_cast<double>(power));
                                   })
          .inverse();
  return map;
}

/// The factor times u⁰ to u⁷.
POWERCELLS_INLINE std::array<Lanes, PartWeigher::order> powersOf(const Lanes& u,
                                                                 const Lanes& factor) {
  const Lanes second = u * u;
  const Lanes fourth = second * second;
  const Lanes once = factor * u;
  const Lanes twice = factor * second;
  const Lanes thrice = once * second;
  return {factor,          once,          twice,          thrice,
          factor * fourth, once * fourth, twice * fourth, thrice * fourth};
}

} // namespace

void PartWeigher::add(Fragment fragment) {
  int* link = &rowStarts_[fragment.row - firstRow_];
  while (*link >= 0 && fragments_[*link].column < fragment.column) {
    link = &fragments_[*link].next;
  }
  fragment.next = std::exchange(*link, count(fragments_));
  fragments_.push_back(fragment);
}

void PartWeigher::addFragmentsOf(Leg leg, int axis) {
  const auto take = [&](const Leg& piece) {
    if (piece.from.y() == piece.to.y()) {
      return;
    }
    if (axis == 1) {
      return addFragmentsOf(piece, 0);
    }
    const Vector<2> middle = (piece.from + piece.to) / 2;
    add({raster_.voxelAt(1, middle.y()), std::min(raster_.voxelAt(0, middle.x()), lastColumn_),
         piece.arc, piece.start, piece.end, piece.to.y() - piece.from.y()});
  };
  const int way = leg.to[axis] > leg.from[axis] ? 1 : -1;
  for (int line = raster_.voxelAt(axis, leg.from[axis]) + (way > 0 ? 1 : 0);
       !raster_.isOne() && way * line < way * leg.to[axis]; line += way) {
    if (line != leg.from[axis]) {
      const auto [before, after] = leg.splitAt(axis, line);
      take(before);
      leg = after;
    }
  }
  take(leg);
}

void PartWeigher::addRim(double low, double high) {
  while (low < high) {
    const int row = raster_.voxelAt(1, low);
    const double end = raster_.isOne() ? high : std::min(high, row + 1.0);
    add({row, lastColumn_, nullptr, low, end, end - low});
    low = end;
  }
}

POWERCELLS_INLINE void PartWeigher::tabulateEdges() {
  edges_.resize(lastColumn_ + 1 - firstColumn_);
  for (int k = 0; k < count(edges_); ++k) {
    const double x = k == 0 ? box_.min().x() : firstColumn_ + k;
    const double u = (x - centre_.x()) * perHalf_.x();
    const double square = u * u;
    const Lanes low(u, square, square * u, square * square);
    const Lanes high = low * (square * square);
    low.store(edges_[k].plain.data());
    high.store(edges_[k].plain.data() + 4);
    (low * (x - centre_.x()) * Lanes(1.0 / 2, 2.0 / 3, 3.0 / 4, 4.0 / 5))
        .store(edges_[k].sloped.data());
    (high * (x - centre_.x()) * Lanes(5.0 / 6, 6.0 / 7, 7.0 / 8, 8.0 / 9))
        .store(edges_[k].sloped.data() + 4);
  }
}

POWERCELLS_INLINE void PartWeigher::addPixels(int row, int from, int to) {
  const bool isPointData = raster_.grid().isPointData;
  for (int side = 0; side < (isPointData ? 2 : 1); ++side) {
    const double* values = raster_.lineAt(row + side, 0, 0, 0).first;
    std::array<Lanes, 2> sums{Lanes::load(sums_[side].data()), Lanes::load(&sums_[side][4])};
    for (int column = from; column < to; ++column) {
      const Edge& left = edges_[column - firstColumn_];
      const Edge& right = (&left)[1];
      const double slope = isPointData ? values[column + 1] - values[column] : 0;
      const double level = values[column] + slope * (centre_.x() - column);
      areSumsZero_ &= level == 0 && slope == 0;
      POWERCELLS_UNROLL
      for (std::size_t half = 0; half < 2; ++half) {
        const auto across = [&](const Powers Edge::*powers) {
          return Lanes::load(&(right.*powers)[4 * half]) - Lanes::load(&(left.*powers)[4 * half]);
        };
        sums[half] += isPointData ? level * across(&Edge::plain) + slope * across(&Edge::sloped)
                                  : level * across(&Edge::plain);
      }
    }
    sums[0].store(sums_[side].data());
    sums[1].store(&sums_[side][4]);
  }
}

POWERCELLS_INLINE void PartWeigher::addNodes(int row, int column, const Lanes& x, const Lanes& y,
                                             const Lanes& heights) {
  const Edge& left = edges_[column - firstColumn_];
  const Lanes u = (x - centre_.x()) * perHalf_.x();
  std::array<Lanes, order> alongX = powersOf(u, u);
  const Raster<2>::Line line = raster_.lineAt(row, 0, 0, 0);
  if (line.isPointData) {
    const double* lower = line.first + column;
    const double* upper = lower + line.offsets[1];
    const Lanes up = y - row;
    const Lanes down = 1 - up;
    const Lanes slope = down * (lower[1] - lower[0]) + up * (upper[1] - upper[0]);
    const Lanes level = down * lower[0] + up * upper[0] + slope * (centre_.x() - column);
    POWERCELLS_UNROLL
    for (int a = 0; a < order; ++a) {
      alongX[a] = down * sums_[0][a] + up * sums_[1][a] + level * (alongX[a] - left.plain[a]) +
                  slope * ((a + 1.0) / (a + 2) * (x - centre_.x()) * alongX[a] - left.sloped[a]);
    }
  } else {
    const double level = line.at(column, 0);
    POWERCELLS_UNROLL
    for (int a = 0; a < order; ++a) {
      alongX[a] = sums_[0][a] + level * (alongX[a] - left.plain[a]);
    }
  }
  const std::array<Lanes, order> alongY = powersOf((y - centre_.y()) * perHalf_.y(), heights);
  if (!std::exchange(hasMass_, true)) {
    moments_.fill({0, 0, 0, 0, 0, 0, 0, 0});
  }
  POWERCELLS_UNROLL
  for (int a = 0; a < order; ++a) {
    POWERCELLS_UNROLL
    for (int b = 0; b < order; ++b) {
      moments_[a][b] += alongX[a] * alongY[b];
    }
  }
}

POWERCELLS_INLINE void PartWeigher::addFragment(const Fragment& fragment) {
  const auto& [row, column, arc, start, end, rise, next] = fragment;
  if (areSumsZero_ && raster_.valueIn({column, row}, {0.5, 0.5}) == 0) {
    return;
  }
  const double span = end - start;
  const double gain = arc == nullptr || arc->isStraight ? 0 : span * span / 40;
  const int nodeCount = (gain * gain) * (gain * gain) <= tolerance_ ? 4 : 8;
  const GaussRule& rule = GaussRule::of(nodeCount);
  for (int first = 0; first < nodeCount; first += 4) {
    const Lanes t = start + span * Lanes::load(&rule.nodes[first]);
    const auto [y, speed] = arc != nullptr ? arc->coordinateAt(1, t) : std::array<Lanes, 2>{t, 1};
    addNodes(row, column, arc != nullptr ? arc->coordinateAt(0, t)[0] : box_.max().x(), y,
             span * Lanes::load(&rule.weights[first]) * speed);
  }
}

/// The sums start afresh beyond each gap, so that no mass beside the part adds its rounding.
POWERCELLS_INLINE void PartWeigher::addRow(int first) {
  double height = 0;
  for (int k = first; k >= 0; k = fragments_[k].next) {
    height += fragments_[k].rise;
  }
  int column = firstColumn_;
  sums_ = {};
  areSumsZero_ = true;
  for (int k = first; k >= 0; k = fragments_[k].next) {
    const Fragment& fragment = fragments_[k];
    if (fragment.column > column && std::abs(height) > leastHeight) {
      addPixels(fragment.row, column, fragment.column);
    } else if (fragment.column > column) {
      sums_ = {};
      areSumsZero_ = true;
    }
    column = fragment.column;
    addFragment(fragment);
    height -= fragment.rise;
  }
}

POWERCELLS_INLINE void PartWeigher::convert() {
  const NodeMap& map = lagrangeCoefficients();
  const double half = box_.sizes().x() / 2;
  std::array<std::array<Lanes, 2>, order> alongX;
  alongX.fill({0, 0});
  for (int a = 0; a < order; ++a) {
    const std::array<Lanes, 2> row{half / (a + 1) * Lanes::load(&map(a, 0)),
                                   half / (a + 1) * Lanes::load(&map(a, 4))};
    POWERCELLS_UNROLL
    for (int b = 0; b < order; ++b) {
      const double moment = moments_[a][b].sum();
      alongX[b][0] += moment * row[0];
      alongX[b][1] += moment * row[1];
    }
  }
  for (int node = 0; node < order; ++node) {
    std::array<Lanes, 2> row{0, 0};
    POWERCELLS_UNROLL
    for (int b = 0; b < order; ++b) {
      row[0] += map(b, node) * alongX[b][0];
      row[1] += map(b, node) * alongX[b][1];
    }
    double* line = &weights_[std::size_t{order} * node];
    row[0].store(line);
    row[1].store(line + 4);
  }
}

POWERCELLS_VECTORISED void PartWeigher::sweep() {
  tabulateEdges();
  for (const int first : rowStarts_) {
    addRow(first);
  }
  if (hasMass_) {
    convert();
  }
}

const double* PartWeigher::weightsOf(const BoxedPart& part, double tolerance) {
  if (!(part.box.volume() > 0)) {
    return nullptr;
  }
  tolerance_ = tolerance;
  box_ = part.box;
  centre_ = box_.center();
  perHalf_ = 2 * box_.sizes().cwiseInverse();
  firstColumn_ = raster_.voxelAt(0, box_.min().x());
  lastColumn_ = raster_.voxelAt(0, std::ceil(box_.max().x()) - 1);
  firstRow_ = raster_.voxelAt(1, box_.min().y());
  rowStarts_.assign(raster_.voxelAt(1, box_.max().y()) + 1 - firstRow_, -1);
  fragments_.clear();
  for (const Leg& leg : part.legs) {
    addFragmentsOf(leg, 1);
  }
  part.forEachRim([&](double low, double high) { addRim(low, high); });
  hasMass_ = false;
  sweep();
  return hasMass_ ? weights_.data() : nullptr;
}

} // namespace powercells
