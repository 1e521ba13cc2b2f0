#pragma once

#include "density/DensityLevel.h"
#include "density/Lump.h"
#include "density/points/PointFit.h"
#include "diagram/Domain.h"
#include "medium/CellFinder.h"
#include "medium/Confinement.h"
#include "support/Random.h"

#include <memory>
#include <optional>
#include <vector>

namespace powercells {

/// What a solver may count on, or must allow for. The defaults are safe for any medium.
struct MediumTraits {
  /// Only the walls of a box resist a shift of all generators together.
  bool isEvenBox = false;
  /// Some places may have no mass, so that a face there moves none.
  bool mayHaveVoids = true;
  /// Each process holds only a part, so all must measure the same cells at the same time.
  bool isDistributed = true;
  /// The cells' moments take several times as long as their diagram, so more algebra in a step
  /// pays. Or they take so little that less does.
  bool isDearToMeasure = false;
  bool isCheapToMeasure = false;
  /// The integrals over the faces give the energy's exact second derivatives.
  bool hasHessian = false;
  /// The transport changes smoothly as a generator moves, and about as straight distances do.
  bool isSmooth = true;
  /// The least relative error to which masses can be fitted.
  double finestMassError = 1e-13;
};

/// By what share limits may miss the total mass, which a user knows only to some digits.
constexpr double slackOfLimits = 1e-7;

/// The masses that a cell may have, or several together.
struct MassRange {
  double least = 0;
  double most = infinity;

  bool canHold(double mass) const { return most >= (1 - slackOfLimits) * mass; }
  bool canBeFilledBy(double mass) const { return least <= (1 + slackOfLimits) * mass; }
  /// By what share of a bound a mass is beyond it, or 0.
  double excessOf(double mass) const {
    return std::max({mass / most - 1, least > 0 ? 1 - mass / least : 0, 0.0});
  }
};

/// What a search by swaps may do, and what it pays beyond transport.
template <int D>
struct SwapRules {
  /// Null unless the generators stand on one.
  const CandidateSites<D>* list;
  /// For a cell of some mass. The id of a new generator is −1.
  std::function<double(SeedId seedId, const Vector<D>& place, double mass)> charge;
  bool variesCount;
  bool isThorough;
};

/// Mass in a region, and the rule by which generators divide it into cells.
///
/// This is all that the solvers know of a problem's geometry. Its implementation is chosen once,
/// where the problem is read. It does not change, so any number of threads may use it, and it must
/// outlive all that it gives.
template <int D>
class Medium {
public:
  virtual ~Medium() = default;

  /// Holds all the mass, and tells which axes are periodic.
  virtual const Domain<D>& domain() const = 0;

  /// For the moments of cells and the integrals over their faces.
  virtual std::unique_ptr<CellFinder<D>> newFinder() const = 0;

  /// A histogram of the density, with the right total mass.
  virtual const std::vector<DensityLevel>& levels() const = 0;
  double totalMass() const { return massOf(levels()); }

  /// Independent random points where ρ > 0. Their number in a unit of volume is in proportion to
  /// ρ^exponent.
  virtual std::vector<Vector<D>> sample(int pointCount, double exponent, const Random& random,
                                        const Execution& execution) const = 0;

  /// Weights with which distinct generators all have cells, wherever they are.
  virtual Eigen::VectorXd weightsThatHideNone(const Generators<D>& generators) const = 0;

  // The rest have defaults.

  /// Of the cells. On a surface it is 2.
  virtual int dimension() const { return D; }
  virtual const Distance<D>& distance() const { return squaredDistance<D>; }
  virtual Confinement<D> confinement() const { return Confinement<D>(); }
  virtual MediumTraits traits() const { return {}; }

  /// For a generator that is at an allowed place.
  virtual MassRange massRangeOf(SeedId /*seedId*/, const Vector<D>& /*place*/) const { return {}; }
  /// Whether its generators can share all the mass between them.
  bool canDivideAmong(const State<D>& state) const;

  /// For each of some distinct places, the mass that is about nearest to it, with its centroid.
  virtual std::vector<Lump<D>> lumpsRound(const std::vector<Vector<D>>& places,
                                          const Execution& execution) const;
  /// If all the mass lies on points: those, gathered into about so many lumps if they are more.
  virtual std::optional<std::vector<Lump<D>>> lumpsOfPoints(int /*most*/) const {
    return std::nullopt;
  }

  /// Its own fit of the weights, from some offsets, where masses change in jumps that no face
  /// shows.
  virtual std::optional<PointFit<D>> fitWeights(const Generators<D>& /*generators*/,
                                                const MassRanges& /*ranges*/,
                                                const Eigen::VectorXd& /*offsets*/,
                                                const Execution& /*execution*/) const {
    return std::nullopt;
  }

  /// A state with a lower energy, not evaluated and with no weights, if the medium has swaps of its
  /// own because straight distances are no guide to its costs.
  virtual std::optional<State<D>> swapped(const State<D>& /*state*/, const SwapRules<D>& /*rules*/,
                                          const Random& /*random*/,
                                          const Execution& /*execution*/) const {
    return std::nullopt;
  }

  /// A random point for each of some rising ids. If the generators are divided, the processes
  /// together get the points that one would get for all their ids.
  virtual std::vector<Vector<D>> sampleFor(const std::vector<SeedId>& ids, double exponent,
                                           const Random& random, const Execution& execution) const {
    return sample(count(ids), exponent, random, execution);
  }

  /// A finder that is far quicker than the true one for about this many cells, or null.
  virtual std::unique_ptr<CellEstimator<D>> newEstimator(int /*cellCount*/,
                                                         const Execution& /*execution*/) const {
    return nullptr;
  }
};

} // namespace powercells
