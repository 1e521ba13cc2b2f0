#include "solver/swaps/Subproblem.h"

#include "support/Compiler.h"

#include <cassert>
#include <cstring>

namespace powercells {
namespace {

constexpr std::int32_t facilityBits = Subproblem::mostFacilities - 1;

float squaredDistanceIn(std::int32_t key) {
  float value = 0;
  key &= ~facilityBits;
  std::memcpy(&value, &key, sizeof value);
  return value;
}

/// Numbers that are not negative have the order of their bits.
POWERCELLS_VECTORISED void lowerKeys(int size, const float* x, const float* y, const float* z,
                                     const Eigen::Vector3f& spot, std::int32_t facility,
                                     std::int32_t* keys) {
  const float a = spot.x();
  const float b = spot.y();
  const float c = spot.z();
  for (int k = 0; k < size; ++k) {
    const float q = (x[k] - a) * (x[k] - a) + (y[k] - b) * (y[k] - b) + (z[k] - c) * (z[k] - c);
    std::int32_t key = 0;
    std::memcpy(&key, &q, sizeof key);
    keys[k] = std::min(keys[k], (key & ~facilityBits) | facility);
  }
}

} // namespace

Subproblem::Subproblem(const Demand& demand, const Allocation& allocation,
                       const std::vector<Facility>& facilities, const std::vector<int>& slots,
                       const std::vector<bool>& isTaken, const Charge& charge, Random& random)
    : space_(demand.space), charge_(charge), origin_(facilities[slots[0]].spot),
      hasList_(!isTaken.empty()) {
  int size = 0;
  for (const int slot : slots) {
    Facility& facility = start_.facilities.emplace_back(facilities[slot]);
    if (space_.shifts.size() > 1) {
      facility.spot = origin_ + space_.shortest(facility.spot - origin_);
    }
    for (const int k : allocation.lumpsOf(slot)) {
      length_ =
          std::max(length_, (facility.spot - origin_ + allocation.ofLump(k).step).squaredNorm());
    }
    size += allocation.lumpsOf(slot).size();
    mass_ += allocation.cell(slot).mass;
  }
  length_ = length_ > 0 ? std::sqrt(length_) : 1;
  length_ = std::min(length_, std::pow(space_.ceiling, 1 / space_.degree));
  energy_ = mass_ * space_.powerOf(length_ * length_);
  space_.ceiling /= space_.powerOf(length_ * length_);
  x_ = y_ = z_ = masses_ = Eigen::ArrayXf::Zero(size);
  int at = 0;
  for (const Facility& facility : start_.facilities) {
    for (const int k : allocation.lumpsOf(facility.slot)) {
      const Eigen::Vector3f spot = localOf(facility.spot + allocation.ofLump(k).step);
      x_[at] = spot.x();
      y_[at] = spot.y();
      z_[at] = spot.z();
      masses_[at++] = static_cast<float>(demand.masses[k] / mass_);
    }
  }
  if (hasList_) {
    chooseCandidates(allocation, isTaken, random);
  }
  measure(start_);
  start_.energy += chargesOf(start_);
}

/// Of too many, it takes some of each cell's, and the nearer ones more often.
void Subproblem::chooseCandidates(const Allocation& allocation, const std::vector<bool>& isTaken,
                                  Random& random) {
  const auto size = static_cast<int>(masses_.size());
  const int mostInACell = std::clamp((1 << 18) / (size + 1), 64, 256) / start_.size() + 1;
  std::vector<std::pair<double, int>> ranked;
  for (const Facility& facility : start_.facilities) {
    if (!facility.isFixed) {
      candidates_.push_back({facility.spot, -1, facility.candidate});
    }
    ranked.clear();
    for (const int k : allocation.candidatesOf(facility.slot)) {
      if (!isTaken[k]) {
        ranked.emplace_back(allocation.ofCandidate(k).step.norm() * random.uniform(), k);
      }
    }
    const int taken = std::min(count(ranked), mostInACell);
    std::partial_sort(ranked.begin(), ranked.begin() + taken, ranked.end());
    for (int k = 0; k < taken; ++k) {
      const int index = ranked[k].second;
      candidates_.push_back({facility.spot + allocation.ofCandidate(index).step, -1, index});
    }
  }
  transports_.resize(size, count(candidates_));
  for (int c = 0; c < count(candidates_); ++c) {
    const Eigen::Vector3f spot = localOf(candidates_[c].spot);
    transports_.col(c) =
        (x_ - spot.x()).square() + (y_ - spot.y()).square() + (z_ - spot.z()).square();
    for (int k = 0; k < size; ++k) {
      transports_(k, c) = masses_[k] * static_cast<float>(space_.costOf(transports_(k, c)));
    }
    const double price =
        charge_ && energy_ > 0 ? charge_(candidates_[c], mass_ / start_.size()) / energy_ : 0;
    prices_.push_back(static_cast<float>(std::clamp(price, -1e30, 1e30)));
  }
  work_ += 4.0 * size * count(candidates_);
}

void Subproblem::measure(Layout& layout) {
  assert(layout.size() <= mostFacilities && (layout.size() > 0 || masses_.size() == 0));
  const auto size = static_cast<int>(masses_.size());
  std::array<Eigen::Vector3f, mostFacilities> spots;
  layout.keys.assign(size, std::numeric_limits<std::int32_t>::max());
  for (int i = 0; i < layout.size(); ++i) {
    spots[i] = localOf(layout.facilities[i].spot);
    lowerKeys(size, x_.data(), y_.data(), z_.data(), spots[i], i, layout.keys.data());
  }
  sums_.assign(layout.size(), {});
  for (int k = 0; k < size; ++k) {
    const int i = layout.keys[k] & facilityBits;
    const Vector<3> step = (lumpAt(k) - spots[i]).cast<double>();
    const double q = step.squaredNorm();
    const double cost = space_.costOf(q);
    const double stiffness = cost == space_.ceiling ? 0
                             : space_.degree == 2   ? masses_[k]
                             : q > 1e-12            ? masses_[k] * cost / q
                                                    : 0;
    Sums& sums = sums_[i];
    sums.mass += masses_[k];
    sums.transport += masses_[k] * cost;
    sums.stiffness += stiffness;
    sums.pull += stiffness * step;
    sums.massHere += q <= 1e-12 && stiffness == 0 ? masses_[k] : 0;
  }
  layout.masses.resize(layout.size());
  layout.energy = 0;
  for (int i = 0; i < layout.size(); ++i) {
    layout.masses[i] = mass_ * sums_[i].mass;
    layout.energy += energy_ * sums_[i].transport;
  }
  work_ += (size + 16.0) * (layout.size() + 16);
}

double Subproblem::chargesOf(const Layout& layout) const {
  double sum = 0;
  for (int i = 0; charge_ && i < layout.size(); ++i) {
    sum += charge_(layout.facilities[i], layout.masses[i]);
  }
  return sum;
}

/// Weiszfeld's step, with about the length of Newton's. For p = 1 a lump at the facility holds out
/// against any pull up to its mass (Vardi and Zhang 2000).
bool Subproblem::moveToCentroids(Layout& layout) const {
  const double p = space_.degree;
  const double stretch = std::min(1 / (1 + (p - 2) / space_.dimension), 1.5);
  bool hasMoved = false;
  for (int i = 0; i < layout.size(); ++i) {
    const Sums& sums = sums_[i];
    const double pull = sums.pull.norm();
    const double left = std::max(pull - (p == 1 ? sums.massHere : 0), 0.0);
    if (!layout.facilities[i].isFixed && left * left > 1e-5 * sums.stiffness * sums.transport &&
        left > 1e-6 * sums.stiffness) {
      layout.facilities[i].spot += length_ * stretch * left / (pull * sums.stiffness) * sums.pull;
      hasMoved = true;
    }
  }
  return hasMoved;
}

void Subproblem::relax(Layout& layout, double toBeat) {
  constexpr int mostSteps = 60;
  // Later steps seldom gain more in all than so many times the last.
  constexpr double hope = 12;
  if (hasList_) {
    interchange(layout);
  }
  measure(layout);
  const double charges = toBeat < infinity ? chargesOf(layout) : 0;
  for (int step = 0; !hasList_ && step < mostSteps && moveToCentroids(layout); ++step) {
    const double before = layout.energy;
    measure(layout);
    if (step > 0 && layout.energy + charges - hope * (before - layout.energy) > toBeat) {
      break;
    }
  }
  layout.energy += chargesOf(layout);
}

void Subproblem::interchange(Layout& layout) {
  const auto size = static_cast<int>(masses_.size());
  const auto columnOf = [&](const Facility& facility) {
    const auto isIt = [&](const Facility& own) { return own.candidate == facility.candidate; };
    return static_cast<int>(std::find_if(candidates_.begin(), candidates_.end(), isIt) -
                            candidates_.begin());
  };
  std::vector<int> columns(layout.size(), -1);
  std::vector<bool> isUsed(candidates_.size());
  Eigen::ArrayXXf own(size, layout.size());
  for (int i = 0; i < layout.size(); ++i) {
    if (const Facility& facility = layout.facilities[i]; facility.isFixed) {
      const Eigen::Vector3f spot = localOf(facility.spot);
      own.col(i) = Eigen::ArrayXf::NullaryExpr(size, [&](Eigen::Index k) {
        const float q = (lumpAt(static_cast<int>(k)) - spot).squaredNorm();
        return masses_[k] * static_cast<float>(space_.costOf(q));
      });
    } else {
      columns[i] = columnOf(facility);
      isUsed[columns[i]] = true;
      own.col(i) = transports_.col(columns[i]);
    }
  }

  // With one facility, a lump's second is any that could take its place.
  const Eigen::ArrayXf farthest = transports_.cols() > 0 && layout.size() == 1
                                      ? Eigen::ArrayXf(transports_.rowwise().maxCoeff())
                                      : Eigen::ArrayXf::Constant(size, 1e30F);
  Eigen::ArrayXf first;
  Eigen::ArrayXf second;
  Eigen::ArrayXi owners(size);
  std::array<double, mostFacilities> losses{};
  double noise = 0;
  const auto rank = [&] {
    first = second = farthest;
    owners.setZero();
    for (int i = 0; i < layout.size(); ++i) {
      second = second.min(first.max(own.col(i)));
      owners = (own.col(i) < first).select(i, owners);
      first = first.min(own.col(i));
    }
    for (int i = 0; i < layout.size(); ++i) {
      losses[i] = columns[i] >= 0 ? -prices_[columns[i]] : infinity;
    }
    for (int k = 0; k < size; ++k) {
      losses[owners[k]] += double{second[k]} - first[k];
    }
    noise = 1e-6 * std::accumulate(first.begin(), first.end(), 0.0);
    work_ += 2.0 * size * layout.size();
  };
  rank();
  const int total = count(candidates_);
  for (int c = 0, idle = 0, left = 20 * total; idle < total && left > 0;
       c = (c + 1) % total, ++idle, --left) {
    if (isUsed[c]) {
      continue;
    }
    std::array<double, mostFacilities> rises = losses;
    double saving = -prices_[c];
    const float* transport = transports_.col(c).data();
    for (int k = 0; k < size; ++k) {
      if (transport[k] < second[k]) {
        saving += std::max(double{first[k]} - transport[k], 0.0);
        rises[owners[k]] -= double{second[k]} - std::max(transport[k], first[k]);
      }
    }
    work_ += 3.0 * size + 32;
    const auto i = std::min_element(rises.begin(), rises.begin() + layout.size()) - rises.begin();
    if (layout.size() > 0 && rises[i] < saving - noise) {
      isUsed[columns[i]] = false;
      isUsed[c] = true;
      columns[i] = c;
      own.col(i) = transports_.col(c);
      layout.facilities[i].spot = candidates_[c].spot;
      layout.facilities[i].candidate = candidates_[c].candidate;
      rank();
      idle = 0;
    }
  }
}

std::optional<Facility> Subproblem::draw(const Layout& layout, int cell, Random& random) const {
  const auto chanceOf = [&](int k) {
    const std::int32_t key = layout.keys[k];
    return cell < 0 || (key & facilityBits) == cell
               ? masses_[k] * space_.costOf(squaredDistanceIn(key))
               : 0;
  };
  double left = 0;
  for (int k = 0; k < count(layout.keys); ++k) {
    left += chanceOf(k);
  }
  if (!(left > 0)) {
    return std::nullopt;
  }
  left *= random.uniform();
  int k = 0;
  for (; k + 1 < count(layout.keys) && (left -= chanceOf(k)) >= 0; ++k) {
  }
  if (!hasList_) {
    return Facility{origin_ + length_ * lumpAt(k).cast<double>(), -1};
  }
  int nearest = -1;
  for (int c = 0; c < count(candidates_); ++c) {
    const auto isThere = [&](const Facility& own) {
      return own.candidate == candidates_[c].candidate;
    };
    if ((nearest < 0 || transports_(k, c) < transports_(k, nearest)) &&
        std::none_of(layout.facilities.begin(), layout.facilities.end(), isThere)) {
      nearest = c;
    }
  }
  return nearest >= 0 ? std::optional(candidates_[nearest]) : std::nullopt;
}

} // namespace powercells
