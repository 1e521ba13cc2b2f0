#pragma once

#include "medium/shaped/ShapedFinder.h"
#include "shape/Surface.h"
#include "shape/cutting/NearbySites.h"

namespace powercells {

/// A cell on a surface is its pieces of the facets. While the cells are compact, the facets are cut
/// by the sites nearby, with no triangulation.
class SurfaceFinder : public ShapedFinder<3> {
public:
  SurfaceFinder(const Surface& surface, const Domain<3>& box, bool confinesGenerators)
      : ShapedFinder(surface.tree(), box), surface_(surface),
        confinesGenerators_(confinesGenerators) {}

  void measure(State<3>& state, const Execution& execution) override;
  void forget() override;

  /// A border moves faster along a surface that it meets at a slant. The density on it is raised by
  /// that factor, so that the derivatives follow from these as in a solid.
  FaceIntegrals<3> integrateFaces(const FaceOptions& options, const Execution& execution) override;

private:
  bool findNearbySites(const State<3>& state, const Execution& execution);
  void cutByDiagram(const Execution& execution);
  std::pair<CellMoments<3>, double> measureCell(int cell) const;
  void addBorder(int cell, int site, FaceIntegrals<3>& integrals) const;

  const Surface& surface_;
  bool confinesGenerators_;
  /// The state last measured, without its moments.
  State<3> last_;
  NearbySites nearby_;
  /// By seed, how far its last cell reached from its generator.
  std::vector<double> reaches_;
  /// The measurements still to be made with a triangulation.
  int pause_ = 1;
};

} // namespace powercells
