#include "medium/divided/DividedFinder.h"

#include <stdexcept>

namespace powercells {

template <int D>
std::vector<int> DividedFinder<D>::indicesIn(const State<D>& state) const {
  std::vector<int> indices(ids_.size(), -1);
  for (int old = 0, i = 0; i < state.size(); ++old) {
    indices[old] = ids_[old] == state.seedIds[i] ? i++ : -1;
  }
  return indices;
}

template <int D>
void DividedFinder<D>::measure(State<D>& state, const Execution& execution) {
  std::vector<int> indices = isBuilt_ ? indicesIn(state) : std::vector<int>();
  const auto generatorAt = [&](int k) {
    return indices[k] >= 0 ? state.generators[indices[k]] : goneGenerator<D>;
  };
  if (!isBuilt_ || !block_.update(route_.send(generatorAt), execution)) {
    ids_ = state.seedIds;
    indices = indicesIn(state);
    route_ = partition_.routeFor(state.generators, ids_, execution);
    const Generators<D> arrived = route_.send(generatorAt);
    block_.build(arrived, route_.send([this](int i) { return ids_[i]; }), execution);
    isBuilt_ = true;
  }
  density_.integrate(block_.diagram(), momentsOfBlock_, execution.alone());
  generatorCount_ = state.size();
  state.moments.setSize(state.size());
  route_.reply(momentsOfBlock_.cells, [&](int k, const CellMoments<D>& cell) {
    if (indices[k] >= 0) {
      state.moments.cells[indices[k]] = cell;
    }
  });
}

template <int D>
FaceIntegrals<D> DividedFinder<D>::integrateFaces(const FaceOptions& /*options*/,
                                                  const Execution& /*execution*/) {
  throw std::logic_error("No process has all the faces of a divided diagram.");
}

template <int D>
void DividedFinder<D>::revive(const std::vector<Hidden>& /*hidden*/, Generators<D>& /*generators*/,
                              const Execution& /*execution*/) const {
  throw std::logic_error("No process has all the vertices of a divided diagram.");
}

template class DividedFinder<2>;
template class DividedFinder<3>;

} // namespace powercells
