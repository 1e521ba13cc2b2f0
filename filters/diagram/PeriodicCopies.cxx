#include "diagram/PeriodicCopies.h"

#include "support/Atomic.h"

namespace powercells {
namespace {

constexpr int simplicesPerSearch = 1 << 14;

/// Calls visit(block, shares, sites) for each simplex whose vertex is, or is not, within a margin
/// of the box along the periodic edges.
template <int D, typename Visit>
void forEachSimplex(const PowerDiagram<D>& diagram, bool isWithin, double margin,
                    const Execution& execution, const Visit& visit) {
  const Simplices<D>& simplices = diagram.triangulation().simplices();
  const Tile<D>& tile = diagram.domain().tile();
  const Vector<D> half =
      (tile.reach().array() > 0).select(0.5 + tile.sharesIn(margin).array(), infinity);
  execution.forEachBlock(count(simplices), simplicesPerSearch, [&](const Block& block) {
    for (int index = block.begin; index < block.end; ++index) {
      const Vector<D> shares = tile.plainSharesOf(diagram.vertices()[index]);
      if (!simplices[index].isRemoved() &&
          ((shares.array() - 0.5).abs() <= half.array()).all() == isWithin) {
        visit(block.index, shares, simplices[index].sites);
      }
    }
  });
}

template <int D>
Vector<D> clampedAbout(const Vector<D>& centre, const Vector<D>& reach, const Vector<D>& point) {
  return point.cwiseMax(centre - reach).cwiseMin(centre + reach);
}

/// No point of the box has a greater least power. It is infinite if some part of the box is empty,
/// where the parts are so large that each has about this many generators.
template <int D>
double boundOnPowers(const PowerDiagram<D>& diagram, double perPart) {
  const Tile<D>& tile = diagram.domain().tile();
  const Eigen::Array<double, D, 1> lengths = tile.edges().colwise().norm();
  const double side = std::pow(lengths.prod() * perPart / diagram.cellCount(), 1.0 / D);
  const Eigen::Array<double, D, 1> counts =
      (lengths / side).floor().max(1).min(diagram.cellCount());
  if (counts.prod() > diagram.cellCount()) {
    return infinity;
  }
  const Eigen::Matrix<double, D, D> edges = tile.edges() * counts.inverse().matrix().asDiagonal();
  double radius = 0;
  ShiftRange<D>{-Shift<D>::Ones(), Shift<D>::Ones()}.forEach([&](const Shift<D>& signs) {
    radius = std::max(radius, (edges * signs.template cast<double>()).norm() / 2);
  });
  std::vector<double> bounds(static_cast<std::size_t>(counts.prod()), infinity);
  for (int cell = 0; cell < diagram.cellCount(); ++cell) {
    const auto& [position, weight] = diagram.sites().point(diagram.siteOf(cell));
    const Vector<D> part =
        (tile.plainSharesOf(position).array() * counts).floor().max(0).min(counts - 1);
    const double reach =
        (position - tile.corner() - edges * (part.array() + 0.5).matrix()).norm() + radius;
    double index = 0;
    for (int axis = 0; axis < D; ++axis) {
      index = index * counts[axis] + part[axis];
    }
    double& bound = bounds[static_cast<std::size_t>(index)];
    bound = std::min(bound, (1 + 1e-9) * reach * reach - weight + 8 * epsilon * std::abs(weight));
  }
  return *std::max_element(bounds.begin(), bounds.end());
}

} // namespace

template <int D>
std::vector<ShiftRange<D>> shiftsThatMayMeetTheBox(const PowerDiagram<D>& diagram,
                                                   const Execution& execution) {
  const Tile<D>& tile = diagram.domain().tile();
  const double margin = 2 * diagram.domain().resolution();
  const Vector<D> slack = tile.sharesIn(margin);
  const Vector<D> reach = tile.reach() + slack;
  // A cell at the rim runs straight out, which in a tilted box takes it past the other sides too.
  const double highestPower = tile.isTilted() ? boundOnPowers(diagram, 20) : infinity;
  std::vector<ShiftRange<D>> ranges(diagram.cellCount());
  const auto widenRanges = [&](int /*block*/, const Vector<D>& vertex, const auto& sites) {
    for (const int site : sites) {
      if (diagram.sites().isWall(site)) {
        continue;
      }
      const Copy<D> copy = diagram.copyAt(site);
      const auto& [position, weight] = diagram.sites().point(diagram.siteOf(copy.cell));
      const Vector<D> ball = tile.sharesIn(std::sqrt(std::max(highestPower + weight, 0.0)));
      const Vector<D> shares = clampedAbout(
          tile.sharesOf(position), reach, clampedAbout(tile.plainSharesOf(position), ball, vertex));
      for (int axis = 0; axis < D; ++axis) {
        if (tile.periodic()[axis]) {
          lowerTo(ranges[copy.cell].lowest[axis],
                  -static_cast<int>(std::floor(shares[axis] + slack[axis])));
          raiseTo(ranges[copy.cell].highest[axis],
                  -static_cast<int>(std::floor(shares[axis] - slack[axis])));
        }
      }
    }
  };
  forEachSimplex(diagram, false, -margin, execution, widenRanges);
  return ranges;
}

template <int D>
NeighbouringCopies<D>
copiesNextToGenerators(const PowerDiagram<D>& diagram, const std::vector<ShiftRange<D>>& present,
                       const Shift<D>& largestShift, const Execution& execution) {
  const ShiftRange<D> possible{-largestShift, largestShift};
  std::vector<std::uint8_t> isSeen(diagram.cellCount());
  std::vector<std::vector<Copy<D>>> missing(
      blockCount(count(diagram.triangulation().simplices()), simplicesPerSearch));
  const auto noteCopies = [&](int block, const Vector<D>& /*vertex*/, const auto& sites) {
    const bool hasCopies =
        std::max({sites[0], sites[1], sites[2], sites[D]}) >= diagram.siteOf(diagram.cellCount());
    for (const int site : sites) {
      if (diagram.sites().isWall(site)) {
        continue;
      }
      const Copy<D> copy = diagram.copyAt(site);
      raiseTo<std::uint8_t>(isSeen[copy.cell], 1);
      for (int k = 0; hasCopies && k <= D; ++k) {
        const Shift<D> shift =
            copy.shift - diagram.copyAt(diagram.sites().isWall(sites[k]) ? site : sites[k]).shift;
        if (!present[copy.cell].has(shift) && possible.has(shift)) {
          missing[block].push_back({copy.cell, shift});
        }
      }
    }
  };
  forEachSimplex(diagram, true, diagram.domain().resolution(), execution, noteCopies);
  return {joined(missing), std::move(isSeen)};
}

POWERCELLS_INSTANTIATE(shiftsThatMayMeetTheBox);
POWERCELLS_INSTANTIATE(copiesNextToGenerators);

} // namespace powercells
