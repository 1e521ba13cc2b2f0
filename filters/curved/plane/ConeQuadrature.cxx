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
    const double axis = std::max(length, (part.from - place_).norm() + (part.to - place_).norm());
    const double root = length > 0 ? length / (axis + std::sqrt(axis * axis - length * length)) : 0;
    const double gain = root * root;
    const double gainOfFour = (gain * gain) * (gain * gain);
    const double smallness = std::min(1.0, 4 * axis / size_);
    const double errorOfFour = smallness * smallness * gainOfFour;
    // Nodes come four at a time.
    if (errorOfFour * gainOfFour <= budget_) {
      addNodes(part, part.arc->isStraight && errorOfFour <= budget_ ? 4 : 8);
    } else if (errorOfFour * gainOfFour * gainOfFour <= budget_ || part.end - part.start <= 1e-12) {
      addNodes(part, GaussRule::mostNodes);
    } else {
      const double middle = (part.start + part.end) / 2;
      const Vector<2> point = part.arc->at(middle);
      add({part.arc, part.start, middle, part.from, point});
      add({part.arc, middle, part.end, point, part.to});
    }
  }

  const Sums<2>& sums() { return nodes_.sums(); }

private:
  POWERCELLS_VECTORISED void addNodes(const Leg& part, int nodeCount) {
    const GaussRule& rule = GaussRule::of(nodeCount);
    const double span = part.end - part.start;
    for (int first = 0; first < nodeCount; first += 4) {
      const Lanes t = part.start + span * Lanes::load(&rule.nodes[first]);
      const auto [x, alongX] = part.arc->coordinateAt(0, t);
      const auto [y, alongY] = part.arc->coordinateAt(1, t);
      const std::array<Lanes, 2> step{x - place_.x(), y - place_.y()};
      nodes_.addFour(step, step[0] * step[0] + step[1] * step[1] + 1e-24 * size_ * size_,
                     span * Lanes::load(&rule.weights[first]) *
                         (step[0] * alongY - step[1] * alongX));
    }
  }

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
