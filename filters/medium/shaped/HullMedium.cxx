#include "medium/shaped/HullMedium.h"

#include "density/UniformDensity.h"
#include "medium/shaped/ShapedMedium.h"

namespace powercells {
namespace {

/// Where two of its walls are nearly parallel, as the halves of a quadrilateral are, rounding moves
/// a corner far along the third. So those whose walls differ most come first.
std::vector<int> cornersBySureness(const Domain<3>& domain) {
  std::vector<double> spreads;
  for (const ConeFacet<3>& corner : domain.corners()) {
    const auto normal = [&](int k) { return domain.walls()[corner.rays[k]].normal.normalized(); };
    spreads.push_back(std::abs(normal(0).dot(normal(1).cross(normal(2)))));
  }
  std::vector<int> order(spreads.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return spreads[a] > spreads[b]; });
  return order;
}

/// For each corner, one that can stand for it because it lies on the same walls but for rounding.
std::vector<int> standInsOf(const Domain<3>& domain) {
  std::vector<int> standIns(domain.corners().size(), -1);
  std::vector<int> waiting;
  for (const int first : cornersBySureness(domain)) {
    const auto passesThere = [&](int index) {
      const Wall<3>& wall = domain.walls()[index];
      return std::abs(wall.normal.dot(domain.cornerPositions()[first]) - wall.offset) <=
             domain.resolution() / 16;
    };
    for (waiting.assign(1, first); !waiting.empty();) {
      const int next = waiting.back();
      waiting.pop_back();
      const auto& [walls, neighbours] = domain.corners()[next];
      if (standIns[next] < 0 &&
          (next == first || std::all_of(walls.begin(), walls.end(), passesThere))) {
        standIns[next] = first;
        waiting.insert(waiting.end(), neighbours.begin(), neighbours.end());
      }
    }
  }
  return standIns;
}

} // namespace

Facets<3> skinOf(const Domain<3>& domain) {
  const std::vector<int> standIns = standInsOf(domain);
  Facets<3> skin{domain.cornerPositions(), {}};
  for (const std::array<int, 3>& corners : domain.facets()) {
    const std::array<int, 3> own{standIns[corners[0]], standIns[corners[1]], standIns[corners[2]]};
    if (own[0] != own[1] && own[1] != own[2] && own[2] != own[0]) {
      skin.simplices.push_back(own);
    }
  }
  return skin;
}

HullMedium::HullMedium(std::unique_ptr<const Density<3>> density, const Execution& execution)
    : ConvexMedium(std::move(density)), filled_{Solid<3>(skinOf(domain()), execution),
                                                std::make_unique<UniformDensity<3>>(
                                                    ShapedMedium<3>::boxRound(domain().bounds())),
                                                false, false} {}

template <int D>
std::unique_ptr<OutputMedium<D>> mediumOfConvex(std::unique_ptr<const Density<D>> density,
                                                [[maybe_unused]] const Execution& execution) {
  if constexpr (D == 3) {
    if (density->isOne() && count(density->domain().walls()) > fewWalls) {
      return std::make_unique<HullMedium>(std::move(density), execution);
    }
  }
  return std::make_unique<ConvexMedium<D>>(std::move(density));
}

POWERCELLS_INSTANTIATE(mediumOfConvex);

} // namespace powercells
