#pragma once

#include "algebra/MassRanges.h"
#include "support/Vector.h"

#include <tuple>

namespace powercells {

/// A cell that some lump of mass may go to.
struct Claim {
  int lump;
  int cell;
  /// The lump's power there, without the offset.
  double cost;
  /// The mass that goes that way.
  double flow = 0;
};

/// Moves lumps of mass between cells, and changes the offsets to suit, until all cells are within
/// their ranges. That is a linear programme, which it solves by successive shortest paths between
/// cells. Some lumps end up split, but fewer than there are cells.
class Reassignment {
public:
  /// The claims on a lump follow each other, and its flow is on the one of least power. The masses
  /// include those flows. No offset goes farther than its slack, within which no other claim can
  /// win. A cost of the masses is taken as straight over each tread.
  Reassignment(std::vector<Claim> claims, Eigen::VectorXd masses, const MassRanges& ranges,
               const Eigen::VectorXd& offsets, const Eigen::VectorXd& slacks, double tread);

  void solve(const Execution& execution);

  const std::vector<Claim>& claims() const { return claims_; }
  /// Those of lump k are from starts()[k] on.
  const std::vector<int>& starts() const { return starts_; }
  const Eigen::VectorXd& offsets() const { return offsets_; }
  const Eigen::VectorXd& masses() const { return masses_; }
  /// Whether a cell is out of its range because its slack is used up.
  bool isHeldBack(int cell) const;

private:
  /// A way to move a lump, with the rise in its cost.
  struct Move {
    double rise;
    int from;
    int to;

    /// For a heap with the cheapest first.
    bool operator<(const Move& other) const {
      return rise != other.rise ? rise > other.rise : from > other.from;
    }
  };

  /// The moves from one cell to another.
  struct Route {
    int from;
    int to;
    /// That of the cheapest move, or infinite. Searches read little else.
    double leastRise = infinity;
    std::vector<Move> moves{};
  };

  struct Reached {
    double distance;
    int hops;
    int cell;

    bool operator<(const Reached& other) const {
      return std::tie(distance, hops, cell) > std::tie(other.distance, other.hops, other.cell);
    }
  };

  // The sign is 1 where mass must leave a cell, and −1 where it must come.

  double roomInRange(int cell, int sign) const;
  double roomOf(int cell, int sign) const;
  /// The next offset at which that room changes.
  double stopOf(int cell, int sign) const;
  void relieve(int source, int sign);
  /// Returns the cell at which the path ends, and its length.
  std::pair<int, double> findPath(int source, int sign);
  void reachFrom(const Reached& reached, int sign);
  void send(int source, int sink, int sign);

  void offerMovesFrom(int claim);
  /// Drops the cheapest moves out of a cell, as long as their lumps have left it.
  void dropSpentMoves(int cell);

  std::vector<Claim> claims_;
  std::vector<int> starts_;
  Eigen::VectorXd masses_;
  const MassRanges& ranges_;
  Eigen::VectorXd offsets_;
  double tread_;
  /// At each cell's offset.
  std::vector<MassRanges::Stair> stairs_;
  Eigen::VectorXd lowest_;
  Eigen::VectorXd highest_;
  /// Less than this is rounding.
  double trifle_;

  std::vector<Route> routes_;
  std::vector<std::vector<int>> routesOut_;
  std::vector<std::vector<int>> routesIn_;

  /// Of the last search.
  std::vector<double> distances_;
  std::vector<int> arrivals_;
  std::vector<int> touched_;
  std::vector<Reached> open_;
};

} // namespace powercells
