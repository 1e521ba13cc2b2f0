#include "travel/TravelCell.h"

#include "curved/NodeBatch.h"

namespace powercells {

Front TravelCell::frontFrom(const Vector<2>& place) const {
  Front front(terrain_, place);
  front.advance(HUGE_VALF, [&](const Pixel& node, float /*time*/, float /*margin*/) {
    return front_.at(node).time < HUGE_VALF;
  });
  return front;
}

TravelCell::Service TravelCell::serviceBy(const Front& front) const {
  NodeBatch<2> nodes(terrain_.powers());
  double transport = 0;
  const auto add = [&](const Pixel& pixel, const Vector<4>& masses) {
    double time = 0;
    Vector<2> way = Vector<2>::Zero();
    for (int k = 0; k < 4; ++k) {
      const Front::Arrival& corner = front.at(pixel + stepsToCorners[k]);
      if (corner.time == HUGE_VALF) {
        transport = infinity;
        return;
      }
      transport += masses[k] * terrain_.costOf(corner.time);
      time += corner.time / 4;
      way += corner.way() / 4;
    }
    nodes.add(time * way, time * time, masses.sum());
  };
  for (const Pixel& pixel : wholePixels_) {
    if (const double mass = masses_.ofPixels[terrain_.indexOf(pixel)]; mass > 0) {
      add(pixel, Vector<4>::Constant(mass / 4));
    }
  }
  for (const auto& [pixel, masses] : loads_) {
    add(terrain_.pixelOf(pixel), masses);
  }
  return {nodes.sums(), transport};
}

/// Many nodes have about one vector, since ways branch. The farthest is on the quickest of them,
/// and on even ground it overshoots a little, which speeds a descent up.
Vector<2> TravelCell::placeAfter(const Vector<2>& step, const Front& front) const {
  const Pixel home = front.start().cast<int>();
  const Vector<2> sides(terrain_.aspectAt(home.y()), 1);
  const Vector<2> straight =
      step.cwiseQuotient(sides) / terrain_.frictionOf(terrain_.indexOf(home));
  std::optional<Pixel> best;
  double farthest = 0;
  for (int k = 0; k < front.reachedCount() && straight.norm() > 1.5; ++k) {
    const Pixel node = front.reachedAt(k);
    const Front::Arrival& own = front.at(node);
    if (own.time > 1.5 * step.norm()) {
      break;
    }
    const double ahead = (node.cast<double>() - front.start()).cwiseProduct(sides).norm();
    if (ahead > farthest && (own.time * own.way() - step).norm() < 0.4 * step.norm()) {
      farthest = ahead;
      best = node;
    }
  }
  if (!best) {
    return terrain_.nearestAllowed(
        terrain_.fromGrid(front.start() + straight / std::max(straight.norm() / 1.5, 1.0)));
  }
  return terrain_.placeBy(*best);
}

Vector<2> TravelCell::guessOfBestPlace(const Service& now) const {
  return placeAfter(QuadraticModel<2>(now.sums, terrain_.powers()).step, front_);
}

std::optional<Vector<2>> TravelCell::betterPlace(Service now, int mostMoves) const {
  constexpr int mostTries = 5;
  std::optional<Vector<2>> place;
  Front moved;
  for (int move = 0, tries = 0; move < mostMoves && tries < mostTries;) {
    const QuadraticModel<2> model(now.sums, terrain_.powers());
    const double share = std::pow(3, -tries);
    if (!(model.step.dot(model.stiffness * model.step) * share * (2 - share) >
          leastGain * now.sums.transport)) {
      break;
    }
    const Vector<2> next = placeAfter(share * model.step, place ? moved : front_);
    Front front = frontFrom(next);
    const Service there = serviceBy(front);
    ++tries;
    if (there.transport < (1 - leastGain) * now.transport) {
      place = next;
      moved = std::move(front);
      now = there;
      tries = 0;
      ++move;
    }
  }
  return place;
}

} // namespace powercells
