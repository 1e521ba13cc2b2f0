#pragma once

#include "solver/swaps/Allocation.h"

namespace powercells {

/// What a facility costs with a cell of some mass, beyond its transport. It may be empty.
using Charge = std::function<double(const Facility& facility, double mass)>;

/// The facilities of a subproblem, and the cells that they have.
struct Layout {
  std::vector<Facility> facilities;
  std::vector<double> masses{};
  double energy = 0;
  /// For each lump, the bits of its squared distance, with its facility in the last of them.
  std::vector<std::int32_t> keys{};

  int size() const { return count(facilities); }
};

/// Some facilities that border on each other, with just their own lumps and candidates. What it
/// gains, the whole gains at least (Taillard and Voss 2002).
///
/// It is small enough to be solved by brute force, in single precision and in units of its size.
class Subproblem {
public:
  static constexpr int mostFacilities = 32;

  /// The demand and the charge must outlive it.
  Subproblem(const Demand& demand, const Allocation& allocation,
             const std::vector<Facility>& facilities, const std::vector<int>& slots,
             const std::vector<bool>& isTaken, const Charge& charge, Random& random);

  /// Evaluated. Its spots are the copies that lie nearest to the first.
  const Layout& start() const { return start_; }
  /// How many distances it has compared, which measures its time in a way that never varies.
  double work() const { return work_; }

  /// Moves the facilities to a local minimum, and evaluates them there. It gives up early if that
  /// is unlikely to be below an energy.
  void relax(Layout& layout, double toBeat = infinity);

  /// A new facility where an evaluated layout serves badly: in one of its cells, or in any for −1.
  /// Nothing if there is no room.
  std::optional<Facility> draw(const Layout& layout, int cell, Random& random) const;

private:
  struct Sums {
    double mass = 0;
    double transport = 0;
    /// Of mass × cost / squared distance, and of that times the step.
    double stiffness = 0;
    Vector<3> pull = Vector<3>::Zero();
    /// What lies at the facility itself, and has no direction.
    double massHere = 0;
  };

  void chooseCandidates(const Allocation& allocation, const std::vector<bool>& isTaken,
                        Random& random);
  Eigen::Vector3f localOf(const Vector<3>& spot) const {
    return ((spot - origin_) / length_).cast<float>();
  }
  Eigen::Vector3f lumpAt(int k) const { return {x_[k], y_[k], z_[k]}; }
  /// Leaves out the charges, and keeps the sums.
  void measure(Layout& layout);
  double chargesOf(const Layout& layout) const;
  /// Returns whether any has moved.
  bool moveToCentroids(Layout& layout) const;
  /// Makes the best exchanges of a facility for a candidate, until none gains (Whitaker 1983).
  void interchange(Layout& layout);

  /// With its ceiling in the units of the subproblem.
  Embedding space_;
  const Charge& charge_;
  Vector<3> origin_;
  double length_ = 0;
  double mass_ = 0;
  /// The true value of a unit of transport.
  double energy_ = 0;
  Eigen::ArrayXf x_;
  Eigen::ArrayXf y_;
  Eigen::ArrayXf z_;
  Eigen::ArrayXf masses_;
  Layout start_;
  std::vector<Sums> sums_;
  double work_ = 0;

  bool hasList_;
  /// Where a facility may stand, and a column of each one's transport from each lump.
  std::vector<Facility> candidates_;
  Eigen::ArrayXXf transports_;
  std::vector<float> prices_;
};

} // namespace powercells
