#include "solver/swaps/Lagrangian.h"

namespace powercells {
namespace {

struct Offer {
  double transport;
  int candidate;
};

/// A lump, with the nearest candidates from the cheapest on.
struct Bidder {
  std::vector<Offer> offers;
  /// Its transport to the nearest fixed facility.
  double fallback = infinity;
  /// The size of its bids.
  double scale = 0;
  double bid = 0;
  /// 1 less the number of open candidates that would serve it for its bid.
  int shortage = 0;
};

class Relaxation {
public:
  Relaxation(const std::vector<Facility>& plan, const Demand& demand, const PointTree& candidates,
             const std::vector<double>& prices, bool variesCount, const Execution& execution)
      : demand_(demand), candidates_(candidates), prices_(prices), variesCount_(variesCount),
        bidders_(demand.size()), isOpen_(prices.size()) {
    std::vector<Vector<3>> spots;
    for (const Facility& facility : plan) {
      spots.push_back(facility.spot);
      if (!facility.isFixed) {
        best_.push_back(facility.candidate);
        upperBound_ += prices[facility.candidate];
      }
    }
    hasFixed_ = best_.size() < plan.size();
    const PointTree tree(std::move(spots), demand.space.shifts, execution);
    upperBound_ += execution.sum(demand.size(), 256, [&](int k) {
      std::vector<PointTree::Near> found;
      const auto transportTo = [&](int wanted, bool mustBeFixed) {
        tree.findNearest(
            demand.spots[k], wanted, [&](int i) { return plan[i].isFixed || !mustBeFixed; }, found);
        return demand.masses[k] * demand.space.costOf(found.back().squaredDistance);
      };
      Bidder& bidder = bidders_[k];
      bidder.fallback = hasFixed_ ? transportTo(1, true) : demand.masses[k] * demand.space.ceiling;
      bidder.scale = transportTo(2, false);
      bidder.bid = transportTo(1, false);
      learnOffers(k, bidder.bid);
      return bidder.bid;
    });
  }

  /// Polyak's steps, at a pace that is halved whenever the bound has ceased to rise.
  Choice run(const Execution& execution) {
    constexpr int patience = 15;
    constexpr double mostWork = 1e9;
    double lowerBound = -infinity;
    std::vector<bool> isPromising(prices_.size());
    const auto gap = [&] { return (upperBound_ - lowerBound) / std::abs(upperBound_); };
    for (int idle = 0, halvings = 0; halvings < 9 && !(gap() < 1e-4) && work_ < mostWork;) {
      execution.checkpoint();
      const double bound = openTheMostProfitable();
      serve();
      idle = bound > lowerBound ? 0 : idle + 1;
      halvings += idle % patience == patience - 1 ? 1 : 0;
      lowerBound = std::max(lowerBound, bound);
      for (const int c : open_) {
        isPromising[c] = isPromising[c] || halvings >= 3;
      }
      double norm = 0;
      for (const Bidder& bidder : bidders_) {
        norm += bidder.scale * bidder.shortage * bidder.shortage;
      }
      if (!(norm > 0)) {
        break;
      }
      const double pace = std::ldexp(upperBound_ - lowerBound, -halvings) / norm;
      for (int k = 0; k < count(bidders_); ++k) {
        Bidder& bidder = bidders_[k];
        bidder.bid += bidder.scale * std::clamp(pace * bidder.shortage, -0.5, 0.5);
        bidder.bid = std::clamp(bidder.bid, 0.0, bidder.fallback);
        learnOffers(k, bidder.bid);
      }
    }
    if (work_ >= mostWork) {
      isPromising.assign(prices_.size(), true);
    }
    for (const int c : best_) {
      isPromising[c] = true;
    }
    return {best_, gap(), isPromising};
  }

private:
  /// Makes sure that a lump knows all that are cheaper than a bid.
  void learnOffers(int k, double bid) {
    Bidder& bidder = bidders_[k];
    if (!bidder.offers.empty() && bidder.offers.back().transport >= bid) {
      return;
    }
    const double reach =
        2 * std::pow(std::max(bid, bidder.scale / 2) / demand_.masses[k], 2 / demand_.space.degree);
    const auto mayOpen = [&](int c) { return prices_[c] < infinity; };
    bidder.offers.clear();
    candidates_.forEachWithin(demand_.spots[k], reach, [&](const PointTree::Near& near) {
      if (mayOpen(near.index)) {
        bidder.offers.push_back(
            {demand_.masses[k] * demand_.space.costOf(near.squaredDistance), near.index});
      }
    });
    std::sort(bidder.offers.begin(), bidder.offers.end(), [](const Offer& a, const Offer& b) {
      return std::tie(a.transport, a.candidate) < std::tie(b.transport, b.candidate);
    });
    // It stands for all that are farther.
    bidder.offers.push_back({std::max(bid, demand_.masses[k] * demand_.space.costOf(reach)), -1});
  }

  /// Returns the lower bound.
  double openTheMostProfitable() {
    double bound = 0;
    losses_ = prices_;
    for (const Bidder& bidder : bidders_) {
      bound += bidder.bid;
      const Offer* offer = bidder.offers.data();
      for (; offer->transport < bidder.bid; ++offer) {
        losses_[offer->candidate] -= bidder.bid - offer->transport;
      }
      work_ += static_cast<double>(offer - bidder.offers.data() + 8);
    }
    open_.resize(losses_.size());
    std::iota(open_.begin(), open_.end(), 0);
    const auto profitable =
        std::count_if(losses_.begin(), losses_.end(), [](double loss) { return loss < 0; });
    const auto wanted =
        variesCount_ ? std::max<std::ptrdiff_t>(profitable, hasFixed_ ? 0 : 1) : count(best_);
    std::nth_element(open_.begin(), open_.begin() + wanted, open_.end(), [&](int a, int b) {
      return std::tie(losses_[a], a) < std::tie(losses_[b], b);
    });
    open_.resize(wanted);
    std::sort(open_.begin(), open_.end());
    std::fill(isOpen_.begin(), isOpen_.end(), 0);
    for (const int c : open_) {
      isOpen_[c] = 1;
      bound += losses_[c];
    }
    work_ += 8.0 * count(losses_);
    return bound;
  }

  /// Counts who serves each lump at its bid, and keeps the open candidates if they are the best
  /// yet.
  void serve() {
    double energy = 0;
    std::vector<int> remote;
    for (int k = 0; k < count(bidders_); ++k) {
      Bidder& bidder = bidders_[k];
      double least = bidder.fallback;
      bidder.shortage = 1;
      const Offer* offer = bidder.offers.data();
      for (; offer->candidate >= 0 && (offer->transport < bidder.bid || offer->transport < least);
           ++offer) {
        if (isOpen_[offer->candidate] != 0) {
          bidder.shortage -= offer->transport < bidder.bid ? 1 : 0;
          least = std::min(least, offer->transport);
        }
      }
      bidder.shortage =
          bidder.bid < bidder.fallback ? bidder.shortage : std::min(bidder.shortage, 0);
      energy += std::min(least, offer->transport);
      if (least > offer->transport) {
        remote.push_back(k);
      }
    }
    for (const int c : open_) {
      energy += prices_[c];
    }
    for (auto k = remote.begin(); k != remote.end() && energy < upperBound_; ++k) {
      const Bidder& bidder = bidders_[*k];
      double least = bidder.fallback;
      if (const int c =
              candidates_.nearestTo(demand_.spots[*k], [&](int own) { return isOpen_[own] != 0; });
          c >= 0) {
        const Vector<3> step = demand_.space.shortest(demand_.spots[*k] - candidates_[c]);
        least = std::min(least, demand_.masses[*k] * demand_.space.costOf(step.squaredNorm()));
      }
      energy += least - bidder.offers.back().transport;
    }
    if (energy < upperBound_) {
      upperBound_ = energy;
      best_ = open_;
    }
  }

  const Demand& demand_;
  const PointTree& candidates_;
  const std::vector<double>& prices_;
  bool variesCount_;
  /// Otherwise one candidate must open, even if none is within reach of any mass.
  bool hasFixed_;
  std::vector<Bidder> bidders_;
  /// For each candidate, its price less what it would earn.
  std::vector<double> losses_;
  std::vector<int> open_;
  std::vector<char> isOpen_;
  std::vector<int> best_;
  double upperBound_ = 0;
  double work_ = 0;
};

} // namespace

Choice chooseByRelaxation(const std::vector<Facility>& plan, const Demand& demand,
                          const PointTree& candidates, const std::vector<double>& prices,
                          bool variesCount, const Execution& execution) {
  return Relaxation(plan, demand, candidates, prices, variesCount, execution).run(execution);
}

} // namespace powercells
