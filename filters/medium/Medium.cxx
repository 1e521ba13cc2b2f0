#include "medium/Medium.h"

namespace powercells {

template <int D>
std::vector<Lump<D>> Medium<D>::lumpsRound(const std::vector<Vector<D>>& places,
                                           const Execution& execution) const {
  Generators<D> generators;
  for (const Vector<D>& place : places) {
    generators.push_back({place, 0});
  }
  State<D> state(std::move(generators));
  newFinder()->measure(state, execution);
  std::vector<Lump<D>> lumps(places.size());
  for (int k = 0; k < count(places); ++k) {
    lumps[k] = {distance().moved(places[k], state.cell(k).toCentroid), state.cell(k).mass, 0};
  }
  return lumps;
}

template <int D>
bool Medium<D>::canDivideAmong(const State<D>& state) const {
  MassRange all{0, 0};
  for (int i = 0; i < state.size(); ++i) {
    const MassRange own = massRangeOf(state.seedIds[i], state.generators[i].position);
    all = {all.least + own.least, all.most + own.most};
  }
  return (all.canHold(totalMass()) || distance().ceiling() < infinity) &&
         all.canBeFilledBy(totalMass());
}

template class Medium<2>;
template class Medium<3>;

} // namespace powercells
