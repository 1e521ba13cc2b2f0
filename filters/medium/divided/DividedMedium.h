#pragma once

#include "blocks/Partition.h"
#include "density/UniformDensity.h"
#include "medium/convex/ConvexMedium.h"

#include <optional>

namespace powercells {

/// A box of uniform density, whose generators are divided among the owners of the execution that
/// it is used with. A state is then one process's share, and all processes use theirs together.
///
/// It serves Algorithm 1 and its acceleration, and the outputs.
template <int D>
class DividedMedium final : public ConvexMedium<D> {
public:
  explicit DividedMedium(const Domain<D>& domain)
      : ConvexMedium<D>(std::make_unique<UniformDensity<D>>(domain)) {}

  /// Whether it can stand in for another medium.
  static bool canReplace(const OutputMedium<D>& medium);

  /// Cuts the box into blocks for some seeds, which may be on any processes, and takes each to its
  /// block. Seeds that are at one place meet there. The ids rise, before and after.
  void deal(Generators<D>& seeds, std::vector<SeedId>& ids, const Execution& execution);

  MediumTraits traits() const override;
  std::unique_ptr<CellFinder<D>> newFinder() const override;
  std::vector<Vector<D>> sampleFor(const std::vector<SeedId>& ids, double exponent,
                                   const Random& random, const Execution& execution) const override;
  /// The result has the generators that now lie in this process's block.
  Tessellation<D> tessellate(State<D> state, const TessellationOptions& options,
                             const Execution& execution) const override;
  Tessellation<D> piecesInTheBox(const Tessellation<D>& whole, OutputType type,
                                 const Execution& execution) const override;
  Dual<D> dualOf(const Tessellation<D>& whole, const Execution& execution) const override;

private:
  const UniformDensity<D>& density() const {
    return static_cast<const UniformDensity<D>&>(*this->contents().density);
  }

  std::optional<Partition<D>> partition_;
};

} // namespace powercells
