#include "travel/PixelCutter.h"

namespace powercells {
namespace {

Vector<2> cornerAt(int k) {
  return stepsToCorners[k % 4].cast<double>().array() - 0.5;
}

} // namespace

Vector<4> PixelCutter::Piece::weights() const {
  double area = 0;
  Vector<2> moment = Vector<2>::Zero();
  for (const Side& side : sides) {
    const double cone = crossOf(side.from, side.to) / 2;
    area += cone;
    moment += cone / 3 * (side.from + side.to);
  }
  const double first = 2 * moment.dot(cornerAt(quarter));
  const double second = 2 * moment.dot(cornerAt(quarter + 1));
  Vector<4> all = Vector<4>::Constant((area - first - second) / 4);
  all[quarter] += first;
  all[(quarter + 1) % 4] += second;
  return all.cwiseMax(0);
}

/// Of equals, the lower generator wins.
bool PixelCutter::cutOut(const Contender& own, int quarter, Span<const Contender> contenders,
                         const std::vector<Side>* region) {
  const std::array corners{cornerAt(quarter), cornerAt(quarter + 1)};
  const auto forEachLead = [&](const auto& visit) {
    const auto against = [&](const Vector<4>& powers, int rival) {
      const Vector<4> leads = own.powers - powers;
      return visit(Vector<3>(leads[quarter], leads[(quarter + 1) % 4], leads.mean()), rival);
    };
    return (ceiling_ == infinity || against(Vector<4>::Constant(ceiling_), unserved)) &&
           std::all_of(contenders.begin(), contenders.end(), [&](const Contender& rival) {
             return &rival == &own || against(rival.powers, rival.generator);
           });
  };
  if (!forEachLead([](const Vector<3>& leads, int /*rival*/) { return leads.minCoeff() <= 0; })) {
    return false;
  }
  if (region != nullptr) {
    sides_ = *region;
    keepBelow({-1, 0, 0}, corners, quarter < 2, diagonal);
    keepBelow({0, -1, 0}, corners, (quarter + 1) % 4 < 2, diagonal);
  } else {
    sides_.assign({{Vector<2>::Zero(), corners[0], diagonal},
                   {corners[0], corners[1], wall},
                   {corners[1], Vector<2>::Zero(), diagonal}});
  }
  return forEachLead([&](const Vector<3>& leads, int rival) {
    if (leads.maxCoeff() >= 0) {
      keepBelow(leads, corners, own.generator < rival, rival);
    }
    return !sides_.empty();
  });
}

void PixelCutter::keepBelow(const Vector<3>& values, const std::array<Vector<2>, 2>& corners,
                            bool keepsTies, int beyond) {
  // In this form it has just those values at the corners, so ties are seen alike from both sides.
  const auto valueAt = [&](const Vector<2>& point) {
    const double first = 2 * point.dot(corners[0]);
    const double second = 2 * point.dot(corners[1]);
    return first * values[0] + second * values[1] + (1 - first - second) * values[2];
  };
  const auto isKept = [&](double value) { return keepsTies ? value <= 0 : value < 0; };
  auto& [exits, entries] = exitsAndEntries_;
  exits.clear();
  entries.clear();
  kept_.clear();
  for (Side side : sides_) {
    const double first = valueAt(side.from);
    const double second = valueAt(side.to);
    if (isKept(first) != isKept(second)) {
      const Vector<2> crossing = side.from + first / (first - second) * (side.to - side.from);
      (isKept(first) ? side.to : side.from) = crossing;
      (isKept(first) ? exits : entries).push_back(crossing);
    }
    if (isKept(first) || isKept(second)) {
      kept_.push_back(side);
    }
  }
  const Vector<2> slope =
      2 * ((values[0] - values[2]) * corners[0] + (values[1] - values[2]) * corners[1]);
  for (std::vector<Vector<2>>& crossings : exitsAndEntries_) {
    std::sort(crossings.begin(), crossings.end(), [&](const Vector<2>& a, const Vector<2>& b) {
      return crossOf(slope, a) < crossOf(slope, b);
    });
  }
  for (int k = 0; k < std::min(count(exits), count(entries)); ++k) {
    kept_.push_back({exits[k], entries[k], beyond, slope});
  }
  std::swap(sides_, kept_);
}

} // namespace powercells
