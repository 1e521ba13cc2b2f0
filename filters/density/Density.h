#pragma once

#include "density/CellMoments.h"
#include "density/DensityLevel.h"
#include "density/FaceIntegration.h"
#include "density/Region.h"
#include "diagram/PowerDiagram.h"
#include "support/Fingerprint.h"
#include "support/Random.h"

#include <memory>
#include <vector>

namespace powercells {

template <int D>
struct Image;
template <int D>
class PointMasses;
template <int D>
struct DensityMesh;

/// A density ρ ≥ 0 on a domain.
template <int D>
class Density {
public:
  explicit Density(Domain<D> domain) : domain_(std::move(domain)) {}
  virtual ~Density() = default;

  const Domain<D>& domain() const { return domain_; }

  /// The exact moments of every cell of a diagram on this domain, or on a part from
  /// `Domain::partIn`.
  virtual void integrate(const PowerDiagram<D>& diagram, DiagramMoments<D>& moments,
                         const Execution& execution) const = 0;

  /// The exact integrals over its faces.
  virtual FaceIntegrals<D> integrateFaces(const PowerDiagram<D>& diagram,
                                          const FaceOptions& options,
                                          const Execution& execution) const = 0;

  /// The exact moments inside boundaries that lie within the domain, which is not periodic.
  virtual std::vector<Moments<D>> integrateInside(const Regions<D>& regions,
                                                  const Execution& execution) const = 0;

  /// The same over flat regions.
  virtual std::vector<FaceMoments<D>> integrateAlong(const Regions<D>& regions,
                                                     const Execution& execution) const = 0;

  /// Whether a cell's moments are those of its shape.
  virtual bool isOne() const { return false; }

  /// Null unless all the mass lies on points.
  virtual const PointMasses<D>* pointMasses() const { return nullptr; }
  /// This process's simplices. Null for any other density.
  virtual const DensityMesh<D>* mesh() const { return nullptr; }
  /// The whole of an image without its values, and then this process's pieces of it. Empty for any
  /// other density.
  virtual std::vector<const Image<D>*> images() const { return {}; }

  /// A histogram of the density, with the right total mass. Empty if there is no mass.
  virtual const std::vector<DensityLevel>& levels() const = 0;

  /// Independent random points of the domain where ρ > 0. Their number in a unit of volume is in
  /// proportion to ρ^exponent. There must be mass.
  virtual std::vector<Vector<D>> sample(int pointCount, double exponent, const Random& random,
                                        const Execution& execution) const = 0;

  /// Adds all that it depends on, but its domain.
  virtual void addTo(Fingerprint& /*fingerprint*/, const Execution& /*execution*/) const {}

  double totalMass() const { return massOf(levels()); }

private:
  Domain<D> domain_;
};

} // namespace powercells
