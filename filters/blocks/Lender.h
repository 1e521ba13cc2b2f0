#pragma once

#include "blocks/Atlas.h"
#include "blocks/Parcel.h"
#include "blocks/WeightedBoxes.h"

#include <unordered_set>

namespace powercells {

/// A block's generators, as other blocks borrow them for ghosts. It knows which each has.
template <int D>
class Lender {
public:
  /// The generators are in a spatial order. The atlas must outlive it.
  Lender(Generators<D> generators, std::vector<SeedId> ids, const Atlas<D>& atlas,
         const Execution& execution);

  const Generators<D>& generators() const { return generators_; }
  RankedPoint<D> copyOf(int i, int shift) const {
    return {{generators_[i].position + atlas_.translationBy(shift), generators_[i].weight},
            atlas_.rankOf(ids_[i], shift)};
  }
  WeightedBox<D> bounds() const { return runs_.whole(); }

  /// To the same generators at new places, of which some may be gone.
  void move(Generators<D> generators, const Execution& execution);

  /// Lends each block a layer of the generators that it will probably need, or mends a layer that
  /// has worn thin. Returns all that is lent, as it is now and in the order of lending, and the
  /// clearances of the rest.
  Parcels<D> lendLayers();

  /// Lends up to so many more for each question, the most threatening first. It leaves out those
  /// that the diagram of this block hides, since no other can show them.
  Parcels<D> answer(const Mail<Question<D>>& questions, int most, const PowerDiagram<D>& diagram,
                    const Execution& execution);

private:
  struct Loan {
    int generator;
    int shift;
  };
  struct Account {
    std::vector<Loan> loans;
    std::unordered_set<std::int64_t> keys;
    /// By the shift, the clearance that the layer had when it was last laid.
    std::map<int, double> depths;

    static std::int64_t keyOf(const Loan& loan) {
      return std::int64_t{loan.shift} << 32U | loan.generator;
    }
    bool has(const Loan& loan) const { return keys.count(keyOf(loan)) != 0; }
    /// False if it has that already.
    bool add(const Loan& loan);
  };

  Ranks::Share generatorsOf(int run) const;
  std::vector<WeightedBox<D>> boundsOfRuns(const Execution& execution) const;
  double widthOf(int run) const;

  double clearanceOf(const WeightedBox<D>& box, int rank, int shift) const {
    return atlas_.reach().clearanceOf(atlas_.shifted(box, shift), atlas_[rank].home);
  }
  /// Calls visit(generator, clearance) for those whose clearance from a block is at most the bar.
  template <typename Visit>
  void forEachNear(int rank, int shift, const double& bar, const Visit& visit) const;
  void layLayer(int rank, int shift, Account& account) const;
  Clearance<D> clearanceOfRest(int rank, int shift, const Account& account) const;
  Shortlist rivalsFor(const Question<D>& question, const Account& account, int most,
                      const PowerDiagram<D>& diagram) const;

  Generators<D> generators_;
  std::vector<SeedId> ids_;
  const Atlas<D>& atlas_;
  /// Of a few generators in a row.
  WeightedBoxes<D> runs_;
  /// For each run, how far from a block its generators are likely to be needed there.
  std::vector<double> widths_;
  double usualWidth_ = 0;
  double widest_ = 0;
  std::map<int, Account> accounts_;
};

} // namespace powercells
