#include "density/points/Reassignment.h"

#include <algorithm>

namespace powercells {

Reassignment::Reassignment(std::vector<Claim> claims, Eigen::VectorXd masses,
                           const MassRanges& ranges, const Eigen::VectorXd& offsets,
                           const Eigen::VectorXd& slacks, double tread)
    : claims_(std::move(claims)), masses_(std::move(masses)), ranges_(ranges), offsets_(offsets),
      tread_(tread), lowest_(offsets - slacks), highest_(offsets + slacks),
      trifle_(1e-12 * masses_.sum()), routesOut_(offsets.size()), routesIn_(offsets.size()),
      distances_(offsets.size(), infinity), arrivals_(offsets.size()) {
  for (int cell = 0; cell < count(offsets_); ++cell) {
    stairs_.push_back(ranges_.stairAt(cell, offsets_[cell], tread_));
  }
  for (int k = 0; k < count(claims_); ++k) {
    starts_.resize(claims_[k].lump + 1, k);
  }
  starts_.push_back(count(claims_));
  for (int k = 0; k < count(claims_); ++k) {
    if (claims_[k].flow > 0) {
      offerMovesFrom(k);
    }
  }
}

void Reassignment::offerMovesFrom(int claim) {
  const Claim& own = claims_[claim];
  std::vector<int>& out = routesOut_[own.cell];
  for (int other = starts_[own.lump]; other < starts_[own.lump + 1]; ++other) {
    const int to = claims_[other].cell;
    if (other == claim) {
      continue;
    }
    auto route = std::find_if(out.begin(), out.end(), [&](int k) { return routes_[k].to == to; });
    if (route == out.end()) {
      route = out.insert(route, count(routes_));
      routesIn_[to].push_back(count(routes_));
      routes_.push_back({own.cell, to});
    }
    std::vector<Move>& moves = routes_[*route].moves;
    moves.push_back({claims_[other].cost - own.cost, claim, other});
    std::push_heap(moves.begin(), moves.end());
    routes_[*route].leastRise = moves[0].rise;
  }
}

void Reassignment::dropSpentMoves(int cell) {
  for (const int route : routesOut_[cell]) {
    std::vector<Move>& moves = routes_[route].moves;
    while (!moves.empty() && claims_[moves[0].from].flow == 0) {
      std::pop_heap(moves.begin(), moves.end());
      moves.pop_back();
    }
    routes_[route].leastRise = moves.empty() ? HUGE_VAL : moves[0].rise;
  }
}

double Reassignment::roomInRange(int cell, int sign) const {
  return sign * ((sign > 0 ? stairs_[cell].most : stairs_[cell].least) - masses_[cell]);
}

double Reassignment::roomOf(int cell, int sign) const {
  return offsets_[cell] == (sign > 0 ? lowest_ : highest_)[cell] ? infinity
                                                                 : roomInRange(cell, sign);
}

double Reassignment::stopOf(int cell, int sign) const {
  return sign > 0 ? std::max(stairs_[cell].offsetBelow, lowest_[cell])
                  : std::min(stairs_[cell].offsetAbove, highest_[cell]);
}

bool Reassignment::isHeldBack(int cell) const {
  return std::min(roomInRange(cell, 1), roomInRange(cell, -1)) < -trifle_;
}

void Reassignment::reachFrom(const Reached& reached, int sign) {
  for (const int index : (sign > 0 ? routesOut_ : routesIn_)[reached.cell]) {
    const Route& route = routes_[index];
    const int next = sign > 0 ? route.to : route.from;
    const double distance =
        reached.distance +
        std::max(route.leastRise - offsets_[route.to] + offsets_[route.from], 0.0);
    if (distance < distances_[next]) {
      if (std::exchange(distances_[next], distance) == infinity) {
        touched_.push_back(next);
      }
      arrivals_[next] = index;
      open_.push_back({distance, reached.hops + 1, next});
      std::push_heap(open_.begin(), open_.end());
    }
  }
}

/// It ends at the nearest cell with room, or where an offset first meets its stop.
std::pair<int, double> Reassignment::findPath(int source, int sign) {
  std::pair<int, double> end{source, infinity};
  distances_[source] = 0;
  touched_.assign(1, source);
  for (open_.assign(1, {0, 0, source}); !open_.empty() && open_[0].distance < end.second;) {
    std::pop_heap(open_.begin(), open_.end());
    const Reached reached = open_.back();
    open_.pop_back();
    const int cell = reached.cell;
    if (reached.distance > distances_[cell]) {
      continue;
    }
    if (roomOf(cell, sign) > trifle_ / (2 * count(masses_))) {
      return {cell, reached.distance};
    }
    if (const double stop = reached.distance + sign * (offsets_[cell] - stopOf(cell, sign));
        stop < end.second) {
      end = {cell, stop};
    }
    reachFrom(reached, sign);
  }
  return end;
}

void Reassignment::send(int source, int sink, int sign) {
  double amount = std::min(-roomOf(source, sign), roomOf(sink, sign));
  std::vector<Move> path;
  for (int cell = sink; cell != source;) {
    const Route& route = routes_[arrivals_[cell]];
    amount = std::min(amount, claims_[path.emplace_back(route.moves[0]).from].flow);
    cell = sign > 0 ? route.from : route.to;
  }
  if (!(amount > 0)) {
    return;
  }
  for (const Move& move : path) {
    claims_[move.from].flow -= amount;
    if (std::exchange(claims_[move.to].flow, claims_[move.to].flow + amount) == 0) {
      offerMovesFrom(move.to);
    }
  }
  for (const Move& move : path) {
    if (claims_[move.from].flow == 0) {
      dropSpentMoves(claims_[move.from].cell);
    }
  }
  masses_[source] -= sign * amount;
  masses_[sink] += sign * amount;
}

void Reassignment::relieve(int source, int sign) {
  const auto [sink, length] = findPath(source, sign);
  const bool endsAtAStop = !(roomOf(sink, sign) > trifle_ / (2 * count(masses_)));
  for (const int cell : touched_) {
    const double stop = stopOf(cell, sign);
    const double change = std::max(length - std::exchange(distances_[cell], infinity), 0.0);
    const bool stops = change >= sign * (offsets_[cell] - stop) || (cell == sink && endsAtAStop);
    offsets_[cell] = stops ? stop : offsets_[cell] - sign * change;
    if (stops || (change > 0 && stairs_[cell].least < stairs_[cell].most)) {
      stairs_[cell] = ranges_.stairAt(cell, offsets_[cell], tread_);
    }
  }
  if (sink != source) {
    send(source, sink, sign);
  }
}

/// Each cell in turn gets one path, which keeps the paths short.
void Reassignment::solve(const Execution& execution) {
  std::vector<int> waiting;
  // Ties could make it go round for ever.
  double pathsLeft = 30.0 * count(claims_) + 1000.0 * count(masses_);
  const auto isAtRest = [&](int cell) {
    return std::min(roomOf(cell, 1), roomOf(cell, -1)) >= -trifle_;
  };
  do {
    for (const int cell : waiting) {
      if (!isAtRest(cell)) {
        execution.checkpoint();
        relieve(cell, roomOf(cell, 1) < -trifle_ ? 1 : -1);
        --pathsLeft;
      }
    }
    waiting.erase(std::remove_if(waiting.begin(), waiting.end(), isAtRest), waiting.end());
    if (waiting.empty()) {
      waiting =
          execution.itemsWhere(count(masses_), 1 << 20, [&](int cell) { return !isAtRest(cell); });
    }
  } while (!waiting.empty() && pathsLeft > 0);
}

} // namespace powercells
