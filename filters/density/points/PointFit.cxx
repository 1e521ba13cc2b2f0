#include "density/points/PointFit.h"

#include "density/points/PointMasses.h"
#include "density/points/WholeLumps.h"

#include <algorithm>
#include <optional>

namespace powercells {
namespace {

/// The lumps that more than one cell could have, if no offset changes by more than its slack.
template <int D>
struct Borders {
  std::vector<Claim> claims;
  /// For each claim, the moments of its lump about its generator.
  std::vector<Moments<D>> shares;
  /// For each lump.
  std::vector<Vector<D>> places;
  /// Of all other lumps.
  std::vector<std::pair<int, Moments<D>>> settled;
  int lumpCount = 0;

  void add(const Lump<D>& lump, Span<const int> rivals, const std::vector<Claimant<D>>& claimants,
           const Eigen::VectorXd& offsets) {
    int winner = rivals[0];
    double least = infinity;
    double bar = infinity;
    for (const int k : rivals) {
      const double power = claimants[k].powerAt(lump.centre);
      winner = power < least ? k : winner;
      least = std::min(least, power);
      bar = std::min(bar, power + claimants[k].slack);
    }
    const auto contends = [&](int k) {
      return claimants[k].generator != claimants[winner].generator &&
             claimants[k].powerAt(lump.centre) - claimants[k].slack <= bar;
    };
    if (std::none_of(rivals.begin(), rivals.end(), contends)) {
      settled[winner].second += lump.about(claimants[winner].position);
      return;
    }
    addClaim(lump, claimants[winner], offsets);
    claims.back().flow = lump.mass;
    for (const int k : rivals) {
      if (contends(k)) {
        addClaim(lump, claimants[k], offsets);
      }
    }
    places.push_back(lump.centre);
    ++lumpCount;
  }

  /// Of several copies of a generator, which follow each other, the nearest counts.
  void addClaim(const Lump<D>& lump, const Claimant<D>& claimant, const Eigen::VectorXd& offsets) {
    const Claim claim{lumpCount, claimant.generator,
                      claimant.powerAt(lump.centre) + offsets[claimant.generator]};
    if (claims.empty() || claims.back().lump != claim.lump || claims.back().cell != claim.cell) {
      claims.push_back(claim);
      shares.push_back(lump.about(claimant.position));
    } else if (claim.cost < claims.back().cost) {
      claims.back() = claim;
      shares.back() = lump.about(claimant.position);
    }
  }

  void append(const Borders& other) {
    for (Claim claim : other.claims) {
      claim.lump += lumpCount;
      claims.push_back(claim);
    }
    shares.insert(shares.end(), other.shares.begin(), other.shares.end());
    places.insert(places.end(), other.places.begin(), other.places.end());
    settled.insert(settled.end(), other.settled.begin(), other.settled.end());
    lumpCount += other.lumpCount;
  }

  /// With the flows of these claims.
  std::vector<Moments<D>> momentsWith(const std::vector<Claim>& flows, int cellCount) const {
    std::vector<Moments<D>> moments(cellCount);
    for (const auto& [cell, share] : settled) {
      moments[cell] += share;
    }
    for (int k = 0; k < count(flows); ++k) {
      moments[flows[k].cell] += shares[k] * (flows[k].flow / shares[k].mass);
    }
    return moments;
  }
};

template <int D>
Eigen::VectorXd massesAmong(const std::vector<Moments<D>>& moments) {
  return Eigen::VectorXd::NullaryExpr(count(moments),
                                      [&](Eigen::Index i) { return moments[i].mass; });
}

/// Where cells have a reach, one more cell takes all that they leave. It is at every point.
template <int D>
class PointFitter {
public:
  PointFitter(const PointMasses<D>& points, double totalMass, const Domain<D>& domain,
              const Metric& metric, const Generators<D>& generators, const MassRanges& ranges,
              const Eigen::VectorXd& offsets, const Execution& execution)
      : points_(points), domain_(domain), metric_(metric), generators_(generators),
        ranges_(points_.unit() > 0 ? inWholeUnits(ranges, points_.unit(), totalMass) : ranges),
        execution_(execution), offsets_(ranges_.allowed(offsets)), slacks_(0 * offsets) {}

  PointFit<D> fit() {
    const int size = count(offsets_);
    if (metric_.hasReach()) {
      borders_ = findBorders(1);
    }
    std::vector<Moments<D>> moments = metric_.hasReach()
                                          ? borders_.momentsWith(borders_.claims, size)
                                          : points_.divideAmong(claimants(), size, execution_);
    const Eigen::VectorXd masses = massesAmong(moments);
    tread_ = masses.sum() / std::max(2.0 * count(points_.points()), 256.0 * size);
    const double misplaced =
        (ranges_.targetsAt(offsets_, masses) - masses).lpNorm<1>() / masses.sum();
    if (misplaced == 0 && offsets_.isZero(0)) {
      return {offsets_, std::move(moments), offsets_, {}, tread_};
    }
    const double pointsPerCell = std::max(1.0, 1.0 * count(points_.points()) / size);
    int grain = 1;
    while (4 * grain < std::min(misplaced, 1.0) * pointsPerCell) {
      grain *= 4;
    }
    const Eigen::VectorXd spacings = costsOfSpacings();
    for (double share = misplaced; grain > 0; grain /= 4, share = 0) {
      slacks_ = std::min(share + 2 * grain / pointsPerCell, 0.5) * spacings;
      solveWith(grain);
    }
    PointFit<D> found{offsets_,
                      borders_.momentsWith(solved_->claims(), size),
                      offsetsForWholeLumps(*solved_, ranges_),
                      {},
                      tread_};
    for (const Claim& claim : solved_->claims()) {
      if (claim.flow > 0) {
        found.shares.push_back({borders_.places[claim.lump], claim.cell, claim.flow});
      }
    }
    return found;
  }

private:
  /// From each generator to the nearest other.
  Eigen::VectorXd costsOfSpacings() const {
    const auto placeOf = [&](int i) { return domain_.wrap(generators_[i].position); };
    const BoxTree<D> tree(
        count(generators_), [&](int i) { return Box<D>(placeOf(i)); }, execution_);
    Eigen::VectorXd spacings = Eigen::VectorXd::Zero(count(offsets_));
    execution_.forEach(count(generators_), 1 << 11, [&](int i) {
      double least = domain_.bounds().diagonal().squaredNorm();
      tree.forEachWithin(placeOf(i), least, [&](int other) {
        const double squared = (placeOf(other) - placeOf(i)).squaredNorm();
        least = squared > 0 ? std::min(least, squared) : least;
      });
      spacings[i] = std::min(metric_.costOfSquared(metric_.unit() * metric_.unit() * least),
                             metric_.ceiling());
    });
    return spacings;
  }

  std::vector<Claimant<D>> claimants() const {
    std::vector<Claimant<D>> own;
    own.reserve(generators_.size());
    for (int i = 0; i < count(generators_); ++i) {
      own.push_back({generators_[i].position, ranges_.ownWeights()[i] + offsets_[i], slacks_[i], i,
                     metric_.isSquared() ? nullptr : &metric_});
    }
    return withCopies(own, domain_);
  }

  Borders<D> findBorders(int grain) const {
    const std::vector<Claimant<D>> all = claimants();
    std::vector<Borders<D>> parts(points_.partCount());
    execution_.forEach(count(parts), 1, [&](int part) {
      typename PointMasses<D>::Walk walk(points_, part, all);
      Borders<D> own;
      for (const Claimant<D>& claimant : walk.claimants()) {
        own.settled.emplace_back(claimant.generator, Moments<D>());
      }
      std::vector<Claimant<D>> near = walk.claimants();
      std::vector<int> withRim;
      if (metric_.hasReach()) {
        near.push_back({Vector<D>::Zero(), -metric_.ceiling(), 0, count(generators_)});
        own.settled.emplace_back(count(generators_), Moments<D>());
      }
      const auto add = [&](const Lump<D>& lump, Span<const int> rivals) {
        if (metric_.hasReach()) {
          near.back().position = lump.centre;
          withRim.assign(rivals.begin(), rivals.end());
          withRim.push_back(count(near) - 1);
          rivals = {withRim.data(), count(withRim)};
        }
        own.add(lump, rivals, near, offsets_);
      };
      walk.forEachLump(grain, add, metric_.hasReach());
      parts[part] = std::move(own);
    });
    Borders<D> borders;
    for (const Borders<D>& part : parts) {
      borders.append(part);
    }
    return borders;
  }

  /// Widens the slacks until they hold no cell back, as far as there is room for the claims.
  void solveWith(int grain) {
    const int size = count(offsets_);
    for (int round = 0, heldBack = 1; heldBack > 0 && round < 500; ++round) {
      borders_ = findBorders(grain);
      solved_.emplace(borders_.claims, massesAmong(borders_.momentsWith(borders_.claims, size)),
                      ranges_, offsets_, slacks_, grain * tread_);
      solved_->solve(execution_);
      offsets_ = solved_->offsets();
      const bool hasRoom = count(borders_.claims) < 100'000 + 12.0 * borders_.lumpCount;
      heldBack = 0;
      for (int i = 0; i < size; ++i) {
        heldBack += solved_->isHeldBack(i) ? 1 : 0;
        slacks_[i] *= solved_->isHeldBack(i) ? (hasRoom ? 4 : 1.5) : (hasRoom ? 1.5 : 1);
      }
    }
  }

  const PointMasses<D>& points_;
  const Domain<D>& domain_;
  Metric metric_;
  const Generators<D>& generators_;
  MassRanges ranges_;
  const Execution& execution_;
  Eigen::VectorXd offsets_;
  Eigen::VectorXd slacks_;
  double tread_ = 0;
  Borders<D> borders_;
  std::optional<Reassignment> solved_;
};

} // namespace

template <int D>
PointFit<D> fitPoints(const PointMasses<D>& points, double totalMass, const Domain<D>& domain,
                      const Metric& metric, const Generators<D>& generators,
                      const MassRanges& ranges, const Eigen::VectorXd& offsets,
                      const Execution& execution) {
  const int size = count(generators);
  const auto withOneMore = [&](const Eigen::VectorXd& values, double last) {
    return (Eigen::VectorXd(size + 1) << values, last).finished();
  };
  const bool hasReach = metric.hasReach();
  PointFit<D> found =
      PointFitter<D>(points, totalMass, domain, metric, generators,
                     hasReach ? ranges.withBounds(withOneMore(ranges.least(), 0),
                                                  withOneMore(ranges.most(), infinity), totalMass)
                              : ranges,
                     hasReach ? withOneMore(offsets, 0) : offsets, execution)
          .fit();
  found.wholeOffsets.array() -= hasReach ? found.wholeOffsets[size] : 0;
  found.offsets.conservativeResize(size);
  found.wholeOffsets.conservativeResize(size);
  found.moments.resize(metric.isSquared() ? generators.size() : 0);
  return found;
}

POWERCELLS_INSTANTIATE(fitPoints);

} // namespace powercells
