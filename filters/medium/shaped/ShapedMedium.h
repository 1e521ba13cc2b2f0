#pragma once

#include "medium/OutputMedium.h"
#include "medium/Tessellation.h"

namespace powercells {

/// What the media of solids and surfaces share. Their cells are those of a diagram in a box, cut to
/// a shape that is clear of its walls.
template <int D>
class ShapedMedium : public OutputMedium<D> {
public:
  /// A box for a shape within these bounds.
  static Domain<D> boxRound(const Box<D>& bounds);

  /// Each generator has power 0 at its nearest point of the shape, where no other has less.
  Eigen::VectorXd weightsThatHideNone(const Generators<D>& generators) const final;

  Confinement<D> confinement() const final {
    return confinesGenerators()
               ? Confinement<D>([this](const Vector<D>& place) { return nearestInShape(place); })
               : Confinement<D>();
  }

  Tessellation<D> tessellate(State<D> state, const TessellationOptions& options,
                             const Execution& execution) const final;

protected:
  virtual bool confinesGenerators() const = 0;
  /// The nearest point of the shape, whether or not generators are confined to it.
  virtual Vector<D> nearestInShape(const Vector<D>& point) const = 0;

  struct Meshes {
    /// The generators on both sides of each face. The second may be −1.
    std::vector<std::array<int, 2>> sides;
    /// Nothing if the output is not made of pieces.
    std::optional<PieceMesh<D>> output;
    /// For each generator, whether its cell has any extent there.
    std::vector<bool> isPresent;

    Meshes(const PieceMesh<D>& faces, int generatorCount);
  };

  /// Of a state that has been evaluated, and whose diagram this is.
  virtual Meshes meshesOf(const State<D>& state, const PowerDiagram<D>& diagram, OutputType type,
                          const Execution& execution) const = 0;
};

} // namespace powercells
