#pragma once

#include "medium/convex/ConvexMedium.h"
#include "medium/shaped/SolidFinder.h"

namespace powercells {

/// Up to so many, the lifting is quicker with walls than cells are cut by facets.
inline constexpr int fewWalls = 256;

/// Its boundary, with one point for all the corners that only rounding has set apart.
Facets<3> skinOf(const Domain<3>& domain);

/// Density 1 on a convex domain of many walls. Each corner of those would be a simplex of the
/// lifting, and one that is hard to mend. So the cells are measured as in a solid of that shape,
/// and only the output is made with the walls.
class HullMedium final : public ConvexMedium<3> {
public:
  HullMedium(std::unique_ptr<const Density<3>> density, const Execution& execution);

  std::unique_ptr<CellFinder<3>> newFinder() const override {
    return std::make_unique<SolidFinder<3>>(filled_);
  }

private:
  FilledSolid<3> filled_;
};

/// The quicker of that and a ConvexMedium.
template <int D>
std::unique_ptr<OutputMedium<D>> mediumOfConvex(std::unique_ptr<const Density<D>> density,
                                                const Execution& execution);

} // namespace powercells
