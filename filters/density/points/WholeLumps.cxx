#include "density/points/WholeLumps.h"

#include "support/Vector.h"

#include <algorithm>
#include <numeric>

namespace powercells {
namespace {

using Eigen::VectorXd;

/// Gives each lump to one of its claims.
///
/// The split lumps join the cells in trees. From each root outward, a cell takes or leaves the
/// lumps that it shares with those beyond, whichever keeps it nearer to its range (Shmoys and
/// Tardos 1993). Then a lump changes sides wherever that brings both cells nearer.
class Rounding {
public:
  Rounding(const Reassignment& solved, const MassRanges& ranges)
      : claims_(solved.claims()), starts_(solved.starts()), ranges_(ranges),
        masses_(solved.masses()), owners_(starts_.size() - 1, -1), shared_(masses_.size()) {
    for (int lump = 0; lump < count(owners_); ++lump) {
      const int largest = largestClaimOn(lump, -1);
      if (claims_[largest].flow > (1 - 1e-9) * massOf(lump)) {
        owners_[lump] = largest;
      }
      for (int k = starts_[lump]; k < starts_[lump + 1] && owners_[lump] < 0; ++k) {
        if (claims_[k].flow > 0) {
          shared_[claims_[k].cell].push_back(k);
        }
      }
    }
  }

  /// For each lump, the claim that has it.
  std::vector<int> owners() {
    for (int root = 0; root < count(masses_); ++root) {
      for (waiting_.assign(1, root); !waiting_.empty();) {
        const int cell = waiting_.back();
        waiting_.pop_back();
        for (const int claim : shared_[cell]) {
          decide(claim);
        }
      }
    }
    // Each move lowers the largest miss of the two cells, so this ends.
    for (bool hasMoved = true; hasMoved;) {
      hasMoved = false;
      for (const std::vector<int>& claims : shared_) {
        for (const int claim : claims) {
          hasMoved |= takeIfNearer(claim);
        }
      }
    }
    return owners_;
  }

private:
  double massOf(int lump) const {
    return std::accumulate(claims_.begin() + starts_[lump], claims_.begin() + starts_[lump + 1],
                           0.0, [](double sum, const Claim& claim) { return sum + claim.flow; });
  }

  int largestClaimOn(int lump, int leftOut) const {
    int largest = -1;
    for (int k = starts_[lump]; k < starts_[lump + 1]; ++k) {
      largest =
          k != leftOut && (largest < 0 || claims_[k].flow > claims_[largest].flow) ? k : largest;
    }
    return largest;
  }

  double missOf(int cell, double mass) const {
    return std::max({mass - ranges_.most()[cell], ranges_.least()[cell] - mass, 0.0});
  }

  bool takeIfNearer(int claim) {
    const int to = claims_[claim].cell;
    const int from = claims_[owners_[claims_[claim].lump]].cell;
    const double whole = massOf(claims_[claim].lump);
    const auto worstAfter = [&](double moved) {
      const auto shareMissed = [&](int cell, double mass) {
        const double bound =
            mass < ranges_.least()[cell] ? ranges_.least()[cell] : ranges_.most()[cell];
        return missOf(cell, mass) / std::max(bound, 1e-9 * whole);
      };
      return std::max(shareMissed(from, masses_[from] - moved),
                      shareMissed(to, masses_[to] + moved));
    };
    if (from == to || !(worstAfter(whole) < (1 - 1e-9) * worstAfter(0))) {
      return false;
    }
    masses_[from] -= whole;
    masses_[to] += whole;
    owners_[claims_[claim].lump] = claim;
    return true;
  }

  void decide(int claim) {
    const Claim& own = claims_[claim];
    if (owners_[own.lump] >= 0) {
      return;
    }
    const auto missWith = [&](double mass) { return missOf(own.cell, mass); };
    const double without = masses_[own.cell] - own.flow;
    const double whole = massOf(own.lump);
    const int other = largestClaimOn(own.lump, claim);
    const int beyond = claims_[other].cell;
    // Where it makes no odds to this cell, the one beyond should not overflow.
    const bool takes = missWith(without + whole) != missWith(without)
                           ? missWith(without + whole) < missWith(without)
                           : masses_[beyond] > ranges_.least()[beyond] + claims_[other].flow;
    owners_[own.lump] = takes ? claim : other;
    for (int k = starts_[own.lump]; k < starts_[own.lump + 1]; ++k) {
      masses_[claims_[k].cell] += (k == owners_[own.lump] ? whole : 0) - claims_[k].flow;
      if (k != claim && claims_[k].flow > 0) {
        waiting_.push_back(claims_[k].cell);
      }
    }
  }

  const std::vector<Claim>& claims_;
  const std::vector<int>& starts_;
  const MassRanges& ranges_;
  VectorXd masses_;
  std::vector<int> owners_;
  /// For each cell, its claims on split lumps.
  std::vector<std::vector<int>> shared_;
  std::vector<int> waiting_;
};

/// Whole numbers with which each cell is above those that it must beat, but for any ring of them.
VectorXd ranksAmong(const std::vector<std::vector<int>>& beatenBy) {
  std::vector<int> unranked(beatenBy.size());
  for (const std::vector<int>& winners : beatenBy) {
    for (const int winner : winners) {
      ++unranked[winner];
    }
  }
  VectorXd ranks = VectorXd::Zero(count(beatenBy));
  const auto rankFrom = [&](int first) {
    for (std::vector<int> ready{first}; !ready.empty();) {
      const int cell = ready.back();
      ready.pop_back();
      unranked[cell] = -1;
      for (const int winner : beatenBy[cell]) {
        if (unranked[winner] > 0) {
          ranks[winner] = std::max(ranks[winner], ranks[cell] + 1);
          ready.insert(ready.end(), --unranked[winner] == 0 ? 1 : 0, winner);
        }
      }
    }
  };
  for (const bool breaksRings : {false, true}) {
    for (int first = 0; first < count(beatenBy); ++first) {
      if (breaksRings ? unranked[first] > 0 : unranked[first] == 0) {
        rankFrom(first);
      }
    }
  }
  return ranks;
}

} // namespace

VectorXd offsetsForWholeLumps(const Reassignment& solved, const MassRanges& ranges) {
  const std::vector<Claim>& claims = solved.claims();
  const VectorXd& offsets = solved.offsets();
  double scale = 0;
  for (const Claim& claim : claims) {
    scale += (std::abs(claim.cost) + std::abs(offsets[claim.cell])) / count(claims);
  }
  const double nudge = 1e-11 * scale;
  const std::vector<int> owners = Rounding(solved, ranges).owners();
  std::vector<std::vector<int>> beatenBy(offsets.size());
  for (const Claim& claim : claims) {
    const Claim& owner = claims[owners[claim.lump]];
    if (&claim != &owner &&
        claim.cost - offsets[claim.cell] < owner.cost - offsets[owner.cell] + 100 * nudge) {
      beatenBy[claim.cell].push_back(owner.cell);
    }
  }
  return offsets + nudge * ranksAmong(beatenBy);
}

MassRanges inWholeUnits(const MassRanges& ranges, double unit, double total) {
  const Eigen::ArrayXd least = ranges.least() / unit;
  const Eigen::ArrayXd most = ranges.most() / unit;
  const double lumpCount = std::round(total / unit);
  constexpr double rounding = 1e-7;
  Eigen::ArrayXd below = (most + rounding).floor();
  if (ranges.areExact()) {
    std::vector<int> order(below.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](int i, int j) { return most[i] - below[i] > most[j] - below[j]; });
    order.resize(std::clamp(static_cast<int>(lumpCount - below.sum()), 0, count(order)));
    for (const int cell : order) {
      ++below[cell];
    }
    return MassRanges(unit * below);
  }
  Eigen::ArrayXd above = (least - rounding).ceil();
  if (below.sum() < lumpCount) {
    below = (most - rounding).ceil();
  }
  if (above.sum() > lumpCount || (above > below).any()) {
    above = (least + rounding).floor();
  }
  return ranges.withBounds(unit * above, unit * below, total);
}

} // namespace powercells
