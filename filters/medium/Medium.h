#pragma once

#include "density/DensityLevel.h"
#include "diagram/Domain.h"
#include "medium/CellEstimator.h"
#include "support/Fingerprint.h"
#include "support/Random.h"

#include <memory>
#include <optional>
#include <vector>

namespace powercells {

template <int D>
class Density;
template <int D>
class Solid;
template <int D>
struct Integrand;
template <int D>
class PointMasses;
template <int D>
struct Tessellation;
template <int D>
struct Dual;

/// State files hold these integers.
enum class OutputType { Cells, Faces, Triangulation, Simplices };

struct TessellationOptions {
  OutputType type = OutputType::Cells;
  bool keepsPlacements = false;
};

/// What a solver may count on, or must allow for. The defaults are safe for any medium.
struct MediumTraits {
  /// Only the walls of a box resist a shift of all generators together.
  bool isEvenBox = false;
  /// Some places may have no mass, so that a face there moves none.
  bool mayHaveVoids = true;
  /// Each process holds only a part, so all must measure the same cells at the same time.
  bool isDistributed = true;
  /// Some places are not allowed to generators.
  bool confinesGenerators = true;
  /// The cells' moments take several times as long as their diagram, so more algebra in a step
  /// pays.
  bool isDearToMeasure = false;
  /// The least relative error to which masses can be fitted.
  double finestMassError = 1e-13;
};

/// What a medium divides, for one that divides it by another distance.
template <int D>
struct Contents {
  /// Null on a surface.
  const Density<D>* density = nullptr;
  /// Null if the density's domain is all there is.
  const Solid<D>* solid = nullptr;
};

/// Mass in a region, and the rule by which generators divide it into cells.
///
/// This is all that the solvers and the outputs know of a problem's geometry. Its implementation is
/// chosen once, where the problem is read. It does not change, so any number of threads may use it.
template <int D>
class Medium {
public:
  virtual ~Medium() = default;

  /// Holds all the mass, and tells which axes are periodic.
  virtual const Domain<D>& domain() const = 0;
  /// Of the cells. On a surface it is 2.
  virtual int dimension() const { return D; }
  /// Where the cells do not fill the domain, the bounds of what they fill.
  virtual std::optional<Box<D>> boundsOfShape() const { return std::nullopt; }
  virtual MediumTraits traits() const { return {}; }
  virtual Metric metric() const { return {}; }
  virtual Contents<D> contents() const { return {}; }

  /// For the moments of cells and the integrals over their faces. The medium must outlive it.
  virtual std::unique_ptr<CellFinder<D>> newFinder() const = 0;

  /// The nearest place that a generator may take. Since ∫ |x − y|² ρ is m |y − centroid|² plus a
  /// constant, that to the centroid is the best under the squared distance.
  virtual Vector<D> nearestAllowed(const Vector<D>& point) const = 0;

  /// Moves each generator that is not fixed to the nearest allowed place.
  void confine(State<D>& state, const Execution& execution) const {
    const int movable = traits().confinesGenerators ? state.size() - state.fixedCount : 0;
    execution.forEach(movable, 1 << 9, [&](int k) {
      Vector<D>& position = state.generators[state.fixedCount + k].position;
      position = nearestAllowed(position);
    });
  }

  /// Whether the generators with these ids can share all the mass between them.
  virtual bool canDivideAmong(const std::vector<SeedId>& /*seedIds*/) const { return true; }

  /// Weights with which distinct generators all have cells, wherever they are.
  virtual Eigen::VectorXd weightsThatHideNone(const Generators<D>& generators) const = 0;

  /// Null unless all the mass lies on points. Then masses change in jumps, which no face shows.
  virtual const PointMasses<D>* pointMasses() const { return nullptr; }

  /// A histogram of the density, with the right total mass.
  virtual const std::vector<DensityLevel>& levels() const = 0;
  double totalMass() const { return massOf(levels()); }

  /// Independent random points where ρ > 0. Their number in a unit of volume is in proportion to
  /// ρ^exponent.
  virtual std::vector<Vector<D>> draw(int pointCount, double exponent, const Random& random,
                                      const Execution& execution) const = 0;

  /// The same, with a point for each of some rising ids. If the generators are divided, the
  /// processes together get the points that one would get for all their ids.
  virtual std::vector<Vector<D>> drawFor(const std::vector<SeedId>& ids, double exponent,
                                         const Random& random, const Execution& execution) const {
    return draw(count(ids), exponent, random, execution);
  }

  /// A finder that is far quicker than the true one for about this many cells, or null. The medium
  /// must outlive it.
  virtual std::unique_ptr<CellEstimator<D>> newEstimator(int /*cellCount*/,
                                                         const Execution& /*execution*/) const {
    return nullptr;
  }

  /// Evaluates the generators, wrapped along periodic axes, and builds their cells for output. One
  /// whose cell is thinner than the domain's resolution is removed, so that its neighbours meet.
  virtual Tessellation<D> tessellate(State<D> state, const TessellationOptions& options,
                                     const Execution& execution) const = 0;

  /// The pieces that the box cuts from periodic cells and their copies. The id of a piece is the
  /// index of its placement. Only a periodic medium has any.
  virtual Tessellation<D> piecesInTheBox(const Tessellation<D>& whole, OutputType type,
                                         const Execution& execution) const;

  /// Of the generators that have cells, for a tessellation that has no pieces.
  virtual Dual<D> dualOf(const Tessellation<D>& whole, const Execution& execution) const;

  /// The state with the same cells, and the moments of another function in place of the density's.
  virtual State<D> measuredWith(Integrand<D> integrand, State<D> state,
                                const Execution& execution) const = 0;

  /// Adds all that it depends on, but its domain.
  virtual void addTo(Fingerprint& fingerprint, const Execution& execution) const = 0;
};

} // namespace powercells
