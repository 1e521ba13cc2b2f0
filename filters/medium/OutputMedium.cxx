#include "medium/OutputMedium.h"

#include "medium/Tessellation.h"

namespace powercells {

template <int D>
Tessellation<D> OutputMedium<D>::piecesInTheBox(const Tessellation<D>& /*whole*/,
                                                OutputType /*type*/,
                                                const Execution& /*execution*/) const {
  return {};
}

template <int D>
Dual<D> OutputMedium<D>::dualOf(const Tessellation<D>& whole, const Execution& execution) const {
  const std::vector<int> present = whole.state.indicesWithVolume(execution);
  Generators<D> generators = whole.state.generators;
  keepOnly(generators, present);
  Dual<D> dual{dualMeshOf(this->domain(), generators, execution), nullptr};
  for (Placement<D>& point : dual.mesh.points) {
    point.generator = present[point.generator];
  }
  return dual;
}

template class OutputMedium<2>;
template class OutputMedium<3>;

} // namespace powercells
