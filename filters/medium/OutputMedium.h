#pragma once

#include "density/points/PointMasses.h"
#include "medium/Medium.h"
#include "support/Fingerprint.h"

namespace powercells {

template <int D>
class Density;
template <int D>
class Solid;
template <int D>
struct Integrand;
template <int D>
struct Tessellation;
template <int D>
struct Dual;

/// State files hold these integers.
enum class OutputType { Cells, Faces, Triangulation, Simplices, None };

struct TessellationOptions {
  OutputType type = OutputType::Cells;
  bool keepsPlacements = false;
};

/// What a medium divides.
template <int D>
struct Contents {
  /// Null on a surface.
  const Density<D>* density = nullptr;
  /// Null if the density's domain is all there is.
  const Solid<D>* solid = nullptr;
  /// Null unless all the mass lies on points.
  const PointMasses<D>* points = nullptr;
  /// Whether the density is 0 outside the solid.
  bool holdsAllMass = false;
  /// Whether distances are travel times.
  bool hasFriction = false;
};

/// A medium whose cells can be output too. No solver knows it.
template <int D>
class OutputMedium : public Medium<D> {
public:
  virtual Contents<D> contents() const { return {}; }

  /// Its distance, as a result records it.
  virtual Metric metric() const { return {}; }

  /// Whether each seed has a distance of its own.
  virtual bool hasTensors() const { return false; }

  /// Where the cells do not fill the domain, the bounds of what they fill.
  virtual std::optional<Box<D>> boundsOfShape() const { return std::nullopt; }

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

  std::optional<std::vector<Lump<D>>> lumpsOfPoints(int most) const override {
    const PointMasses<D>* points = contents().points;
    return points == nullptr ? std::nullopt : std::optional(points->inLumps(most));
  }

  std::optional<PointFit<D>> fitWeights(const Generators<D>& generators, const MassRanges& ranges,
                                        const Eigen::VectorXd& offsets,
                                        const Execution& execution) const override {
    const PointMasses<D>* points = contents().points;
    return points == nullptr
               ? std::nullopt
               : std::optional(fitPoints(*points, this->totalMass(), this->domain(), metric(),
                                         generators, ranges, offsets, execution));
  }
};

} // namespace powercells
