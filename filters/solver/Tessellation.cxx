#include "solver/Tessellation.h"

#include "support/Error.h"

#include <algorithm>

namespace powercells {

template <int D>
Tessellation<D> tessellate(const Density<D>& density, State<D> state, const Execution& execution) {
  for (Generator<D>& generator : state.generators) {
    generator.position = density.domain().wrap(generator.position);
  }
  PowerDiagram<D> diagram(density.domain());
  while (true) {
    diagram.build(state.generators, execution);
    density.integrate(diagram, state.moments, execution);
    CellMesh<D> mesh(diagram, execution);

    std::vector<int> kept;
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
