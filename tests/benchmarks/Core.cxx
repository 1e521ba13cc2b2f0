#include "Contestants.h"

#include "diagram/PowerDiagram.h"
#include "lifting/insertion/SpatialOrder.h"
#include "lifting/predicates/DualVertex.h"

namespace {

using namespace powercells;

template <int D>
Generators<D> generatorsOf(int seedCount, const double* rows) {
  Generators<D> generators(seedCount);
  for (Generator<D>& generator : generators) {
    generator = {Vector<D>(rows), rows[D]};
    rows += D + 1;
  }
  return generators;
}

template <int D>
double triangulate(int seedCount, const double* seeds, int threads, std::uint64_t* summary) {
  const Generators<D> generators = generatorsOf<D>(seedCount, seeds);
  const Stopwatch stopwatch;
  const Execution execution(threads);
  const Domain<D> domain(Box<D>(Vector<D>::Zero(), Vector<D>::Ones()));
  Triangulation<D> triangulation;
  triangulation.reset(domain.walls(), domain.corners());
  const std::vector<int> order = spatialOrder<D>(
      seedCount, [&](int i) { return generators[i].position; }, execution);
  triangulation.add(
      seedCount, [&](int k) { return std::pair(generators[order[k]], order[k]); }, execution);
  triangulation.insertAdded(execution);
  const double seconds = stopwatch.seconds();

  const Sites<D>& sites = triangulation.sites();
  for (const Simplex<D>& simplex : triangulation.simplices()) {
    if (!simplex.isRemoved()) {
      std::array<int, D + 1> corners{};
      std::transform(simplex.sites.begin(), simplex.sites.end(), corners.begin(),
                     [&](int site) { return static_cast<int>(sites.rank(site)); });
      summarise(corners, dualVertex<D>(sites, simplex.sites, 1e-14), summary);
    }
  }
  return seconds;
}

} // namespace

double triangulateWithCore(int dimension, int seedCount, const double* seeds, int threads,
                           std::uint64_t* summary) {
  return dimension == 2 ? triangulate<2>(seedCount, seeds, threads, summary)
                        : triangulate<3>(seedCount, seeds, threads, summary);
}
