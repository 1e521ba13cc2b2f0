#include "curved/plane/ConeQuadrature.h"

#include "curved/GaussRule.h"
#include "curved/NodeBatch.h"

namespace powercells {
namespace {

class ConeSums {
public:
  ConeSums(const Vector<2>& place, double size, const Ground<2>& ground, double tolerance)
      : place_(place), size_(size), budget_(0.3 * tolerance / ground.roughness),
        nodes_(ground.gauge) {}

  void add(const Leg& part) {
    const double length = (part.to - part.from).norm();
    // The ellipse round the part that passes through the place tells how fast a rule converges.
    const double ratio =
        std::max(1.0, ((part.from - place_).norm() + (part.to - place_).norm()) / length);
    const double radius = ratio + std::sqrt(ratio * ratio - 1);
    const double smallness = std::min(1.0, 4 * ratio * length / size_);
    const double budget = budget_ / (smallness * smallness);
    const int order =
        budget >= 1 || length == 0 ? 1 : GaussRule::orderFor(1 / (radius * radius), budget);
    const double middle = (part.start + part.end) / 2;
    if (order > GaussRule::highestOrder && part.end - part.start > 1e-12) {
      const Vector<2> point = part.arc->at(middle);
      add({part.arc, part.start, middle, part.from, point});
      add({part.arc, middle, part.end, point, part.to});
      return;
    }
    const int nodeCount =
        std::clamp(order, part.arc->isStraight ? 1 : Arc::degree, GaussRule::highestOrder);
    const GaussRule& rule = GaussRule::of(nodeCount);
    const double softening = 1e-24 * size_ * size_;
    for (int k = 0; k < nodeCount; ++k) {
      const auto [point, velocity] =
          part.arc->placeAndVelocityAt(part.start + (part.end - part.start) * rule.nodes[k]);
      const Vector<2> step = point - place_;
      nodes_.add(step, step.squaredNorm() + softening,
                 (part.end - part.start) * rule.weights[k] * crossOf(step, velocity));
    }
  }

  const Sums<2>& sums() { return nodes_.sums(); }

private:
  Vector<2> place_;
  double size_;
  double budget_;
  NodeBatch<2> nodes_;
};

} // namespace

Sums<2> sumsOfCones(const std::vector<Arc>& arcs, const Vector<2>& place, double size,
                    const Ground<2>& ground, double tolerance) {
  ConeSums cones(place, size, ground, tolerance);
  for (const Arc& arc : arcs) {
    cones.add({&arc, -1, 1, arc.from, arc.to});
  }
  Sums<2> sums = cones.sums();
  sums.takeAsCones(ground.gauge.exponent());
  return sums;
}

} // namespace powercells
