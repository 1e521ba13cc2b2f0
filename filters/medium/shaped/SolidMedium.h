#pragma once

#include "medium/shaped/ShapedMedium.h"
#include "medium/shaped/SolidFinder.h"

namespace powercells {

/// A density within an area or a volume of any shape. Distances are straight, even across its gaps.
template <int D>
class SolidMedium final : public ShapedMedium<D> {
public:
  SolidMedium(FilledSolid<D> filled, const Execution& execution);

  const Domain<D>& domain() const override { return filled_.density->domain(); }
  std::optional<Box<D>> boundsOfShape() const override { return filled_.solid.bounds(); }
  MediumTraits traits() const override;
  Contents<D> contents() const override {
    return {filled_.density.get(), &filled_.solid, filled_.density->pointMasses(),
            filled_.holdsAllMass};
  }
  std::unique_ptr<CellFinder<D>> newFinder() const override {
    return std::make_unique<SolidFinder<D>>(filled_);
  }
  const std::vector<DensityLevel>& levels() const override { return levels_; }
  std::vector<Vector<D>> sample(int pointCount, double exponent, const Random& random,
                                const Execution& execution) const override;
  State<D> measuredWith(Integrand<D> integrand, State<D> state,
                        const Execution& execution) const override;
  void addTo(Fingerprint& fingerprint, const Execution& execution) const override;

private:
  using Meshes = typename ShapedMedium<D>::Meshes;

  bool confinesGenerators() const override { return filled_.confinesGenerators; }
  Vector<D> nearestInShape(const Vector<D>& point) const override {
    return filled_.solid.contains(point) ? point : filled_.solid.tree().nearestTo(point).point;
  }
  Meshes meshesOf(const State<D>& state, const PowerDiagram<D>& diagram, OutputType type,
                  const Execution& execution) const override;

  std::vector<DensityLevel> levelsInside(const Execution& execution) const;
  void measureFaces(PieceMesh<D>& faces, const Execution& execution) const;
  void measurePieces(PieceMesh<D>& pieces, const State<D>& state, const Execution& execution) const;

  FilledSolid<D> filled_;
  std::vector<DensityLevel> levels_;
};

} // namespace powercells
