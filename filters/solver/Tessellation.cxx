#include "solver/Tessellation.h"

#include "diagram/CellShape.h"
#include "support/Error.h"

#include <algorithm>

namespace powercells {
namespace {

template <int D>
CellMesh<D> meshAndIntegrate(const Density<D>& density, const PowerDiagram<D>& diagram,
                             DiagramMoments<D>& moments, const Execution& execution) {
  if (!density.isOne()) {
    density.integrate(diagram, moments, execution);
    return {diagram, execution};
  }
  moments.cells.resize(diagram.generatorCount());
  const auto measure = [&](const CellFaces<D>& faces) {
    const Moments<D> shape = shapeOf(faces);
    moments.cells[diagram.generatorOf(faces.cell())] = {shape, shape};
  };
  return {diagram, execution, {false, measure}};
}

} // namespace

template <int D>
Tessellation<D> tessellate(const Density<D>& density, State<D> state, const Execution& execution) {
  for (Generator<D>& generator : state.generators) {
    generator.position = density.domain().wrap(generator.position);
  }
  PowerDiagram<D> diagram(density.domain());
  while (true) {
    diagram.build(state.generators, execution);
    CellMesh<D> mesh = meshAndIntegrate(density, diagram, state.moments, execution);

    std::vector<int> kept;
    kept.reserve(state.size());
    for (int i = 0; i < state.size(); ++i) {
      if (state.cell(i).volume > 0 && mesh.cellOf(i).isSolid()) {
        kept.push_back(i);
      }
    }
    int present = 0;
    for (int cell = 0; cell < diagram.cellCount(); ++cell) {
      present += static_cast<int>(!diagram.isEmpty(cell));
    }
    if (count(kept) == present) {
      return {std::move(state), std::move(mesh)};
    }
    if (kept.empty()) {
      throw InputError("Every cell is thinner than the rounding of its coordinates. Use a thicker "
                       "domain, or move it nearer to the origin.");
    }
    state.keep(kept);
  }
}

template Tessellation<2> tessellate(const Density<2>&, State<2>, const Execution&);
template Tessellation<3> tessellate(const Density<3>&, State<3>, const Execution&);

} // namespace powercells
