#pragma once

#include "problem/mesh/InputMesh.h"
#include "shape/Solid.h"
#include "shape/mending/Soup.h"

#include <optional>

namespace powercells {

/// Makes the shape of the cells that all processes have, in a frame.
class MeshShape {
public:
  /// The arguments must outlive it. `name` is for messages.
  MeshShape(const InputMesh& mesh, const char* name, const Frame& frame, Warnings& warnings,
            const Execution& execution)
      : mesh_(mesh), name_(name), frame_(frame), warnings_(warnings), execution_(execution) {}

  /// What the cells fill, or what a surface or lines enclose. Nothing for a surface that encloses
  /// nothing. Warns of what it mends, and throws InputError, which gives a place, for what has no
  /// meaning.
  template <int D>
  std::optional<Solid<D>> solid() const;

  /// What the simplices of a density fill.
  template <int D>
  Solid<D> supportOf(const DensityMesh<D>& density) const;

  /// The section of that 3D shape by the plane of a 2D frame.
  Solid<2> crossSection() const;

  /// The 2D cells, or the skin of the 3D cells.
  ValuedMesh<3, 3> surface(bool onlyWithMass) const;

private:
  template <int D>
  Soup<D> soupOfAll(Soup<D> own) const;
  template <int D>
  std::optional<Solid<D>> enclosedBy(Soup<D> soup) const;
  template <int D>
  void checkIsFilledOnce(const Solid<D>& solid) const;
  template <int D>
  std::string placeOf(const Vector<D>& point) const;

  const InputMesh& mesh_;
  const char* name_;
  const Frame& frame_;
  Warnings& warnings_;
  const Execution& execution_;
};

} // namespace powercells
