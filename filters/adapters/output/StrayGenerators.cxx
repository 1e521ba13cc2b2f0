#include "adapters/output/StrayGenerators.h"

#include "adapters/output/ResultLabeller.h"
#include "solver/energy/Geography.h"
#include "support/Error.h"

#include <numeric>

namespace powercells {

template <int D>
void warnOfStrayGenerators(const Medium<D>& medium, const State<D>& state, Warnings& warnings,
                           const Execution& execution) {
  Generators<3> generators;
  std::vector<Vector<3>> places;
  for (const Generator<D>& generator : state.generators) {
    generators.push_back({places.emplace_back(inSpace(generator.position)), generator.weight});
  }
  Eigen::Matrix3d periods = Eigen::Matrix3d::Zero();
  periods.topLeftCorner<D, D>() = medium.domain().tile().periods();
  std::vector<Label> own(places.size());
  std::iota(own.begin(), own.end(), 0);
  std::vector<Label> labels(places.size());
  ResultDistance distance;
  distance.metric = medium.metric();
  ResultLabeller(std::move(generators), own, periods, distance, execution)
      .label(places, labels.data(), execution);
  const int strays = std::inner_product(own.begin(), own.end(), labels.begin(), 0, std::plus<>(),
                                        std::not_equal_to<>());
  if (strays > 0) {
    warnings.push_back(
        text(strays, " of the ", state.size(), " generators ",
             strays == 1 ? "lies outside its own cell" : "lie outside their own cells",
             ". To move the generators into their cells, raise Centroidal Steps ",
             "(CentroidalSteps in a script)."));
  }
}

template void warnOfStrayGenerators(const Medium<2>&, const State<2>&, Warnings&, const Execution&);
template void warnOfStrayGenerators(const Medium<3>&, const State<3>&, Warnings&, const Execution&);

} // namespace powercells
