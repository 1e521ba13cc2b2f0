#include "solver/energy/IdealCells.h"

#include "geometry/BoxTree.h"
#include "support/Error.h"

#include <algorithm>

namespace powercells {
namespace {

/// G = ∫ |x|ᵖ / d over the hexagon or the BCC cell of volume 1, from the cones over its faces.
double momentOfTheBestCell(int dimension, double p) {
  if (p == 2) {
    return dimension == 2 ? 5 / (36 * std::sqrt(3.0)) : 19 / (192 * std::cbrt(2.0));
  }
  // Over the angles of a regular polygon, of a function of the distance to its rim.
  const auto round = [](int sides, double apothem, const auto& termAt) {
    constexpr int steps = 256;
    double sum = 0;
    for (int k = 0; k < steps; ++k) {
      sum += termAt(apothem / std::cos(halfTurn / sides * (k + 0.5) / steps));
    }
    return 2 * halfTurn * sum / steps;
  };
  if (dimension == 2) {
    return round(6, std::pow(12, -0.25), [p](double r) { return std::pow(r, p + 2) / (p + 2); }) /
           2;
  }
  const double edge = std::cbrt(2.0) / std::sqrt(8.0);
  const auto coneOver = [&](int sides, double height) {
    return round(sides, edge / 2 / std::tan(halfTurn / sides), [&](double r) {
      return height * (std::pow(std::hypot(height, r), p + 2) - std::pow(height, p + 2)) /
             ((p + 2) * (p + 3));
    });
  };
  return (6 * coneOver(4, std::sqrt(2.0) * edge) + 8 * coneOver(6, std::sqrt(1.5) * edge)) / 3;
}

/// The ideal volume solves g(m) = p G m v^(p/d), where g = f − m f′. This takes g for a power of m,
/// as it is for every built-in cost, and fits an expression at the mean mass.
template <int D>
class IdealSize {
public:
  IdealSize(const Medium<D>& medium, const Cost& cost, double cellCount)
      : medium_(medium), dimension_(medium.dimension()), exponent_(medium.distance().degree()),
        cellCount_(cellCount), mass_(medium.totalMass() / cellCount) {
    const Jet f = cost(mass_);
    saving_ = f.value - mass_ * f.slope;
    if (std::abs(saving_) > 1e-13 * std::abs(f.value)) {
      const double power = -f.curvature * mass_ * mass_ / std::abs(saving_);
      power_ = std::clamp(power, -1.0, 1.0);
      isTheWorst_ = power > 1 + exponent_ / dimension_;
    } else {
      saving_ = 0;
    }
  }

  /// Where merging saves ever more, the size at which the slope vanishes is a maximum.
  bool isTheWorst() const { return isTheWorst_; }

  /// The number of cells in a unit of volume goes as this power of ρ.
  double crowdingExponent() const { return (1 - power_) / (1 + exponent_ / dimension_ - power_); }

  /// What the cost must be multiplied by for the number of cells to be ideal. It is negative where
  /// the cost itself calls for more cells.
  double costFactor() const {
    const double shape = momentOfTheBestCell(dimension_, exponent_);
    double crowded = 0;
    for (const DensityLevel& level : medium_.levels()) {
      crowded += level.volume * std::pow(level.density, crowdingExponent());
    }
    return medium_.distance().costOfLength(1) * exponent_ * shape *
           std::pow(crowded / cellCount_, 1 + exponent_ / dimension_ - power_) *
           std::pow(mass_, power_) / saving_;
  }

private:
  const Medium<D>& medium_;
  int dimension_;
  double exponent_;
  double cellCount_;
  double mass_;
  /// g at the mean mass, and its exponent.
  double saving_ = 0;
  double power_ = 0;
  bool isTheWorst_ = false;
};

} // namespace

template <int D>
double idealLambda(const Medium<D>& medium, const Cost& cost, std::int64_t cellCount) {
  // Where no number is ideal, the cost and the transport still gain alike by one more cell.
  const double lambda = std::abs(
      IdealSize<D>(medium, cost.withLambda(1), static_cast<double>(cellCount)).costFactor());
  if (!std::isfinite(lambda)) {
    throw InputError("No `Lambda` makes ", cellCount,
                     " the ideal number of cells, because the cost ",
                     "is linear at their mean mass. Set `Lambda`, or use fewer seeds.");
  }
  // The slope of a concave cost shortens the reach, and could close it.
  const double ceiling = medium.distance().ceiling();
  if (ceiling == infinity) {
    return lambda;
  }
  const double ball = std::pow(ceiling / medium.distance().costOfLength(1),
                               medium.dimension() / medium.distance().degree());
  double volume = 0;
  for (const DensityLevel& level : medium.levels()) {
    volume += level.volume;
  }
  const double mass =
      medium.totalMass() * std::min(1.0 / static_cast<double>(cellCount), ball / volume);
  return std::min(lambda, 0.1 * ceiling / std::abs(cost.withLambda(1)(mass).slope));
}

template <int D>
bool canBeIdeal(const Medium<D>& medium, const Cost& cost, std::int64_t cellCount) {
  return !IdealSize<D>(medium, cost, static_cast<double>(cellCount)).isTheWorst();
}

template <int D>
double idealCellCount(const Medium<D>& medium, const Cost& cost) {
  const auto isTooFew = [&](double cells) {
    const double factor = IdealSize<D>(medium, cost, cells).costFactor();
    return factor > 1 || factor < 0;
  };
  double few = 1;
  while (few < 1e15 && isTooFew(2 * few)) {
    few *= 2;
  }
  double many = 2 * few;
  for (int halving = 0; halving < 50; ++halving) {
    (isTooFew((few + many) / 2) ? few : many) = (few + many) / 2;
  }
  return std::min(few, 1e15);
}

template <int D>
double crowdingExponent(const Medium<D>& medium, const Cost& cost, int cellCount) {
  return IdealSize<D>(medium, cost, cellCount).crowdingExponent();
}

template <int D>
std::vector<Vector<D>> sampleSeeds(const Medium<D>& medium, const Cost& cost, int cellCount,
                                   const Random& random, const Execution& execution) {
  return medium.sample(cellCount, crowdingExponent(medium, cost, cellCount), random, execution);
}

template <int D>
std::vector<Vector<D>> sampleSeedsFor(const std::vector<SeedId>& ids, const Medium<D>& medium,
                                      const Cost& cost, const Random& random,
                                      const Execution& execution) {
  const IdealSize<D> size(medium, cost, execution.owners().sumOf(count(ids)));
  return medium.sampleFor(ids, size.crowdingExponent(), random, execution);
}

/// It draws for all, and each that stands takes the place of the nearest.
template <int D>
std::vector<Vector<D>> sampleSeedsBeside(const Generators<D>& standing, const Medium<D>& medium,
                                         const Cost& cost, int cellCount, const Random& random,
                                         const Execution& execution) {
  if (cellCount == 0) {
    return {};
  }
  std::vector<Vector<D>> places =
      sampleSeeds(medium, cost, cellCount + count(standing), random, execution);
  if (standing.empty()) {
    return places;
  }
  const BoxTree<D> tree(
      count(places), [&](int k) { return Box<D>(places[k]); }, execution);
  std::vector<bool> isTaken(places.size());
  for (const Generator<D>& generator : standing) {
    execution.checkpoint();
    double least = infinity;
    int nearest = 0;
    tree.forEachWithin(generator.position, least, [&](int k) {
      if (const double squared = (places[k] - generator.position).squaredNorm();
          !isTaken[k] && squared < least) {
        least = squared;
        nearest = k;
      }
    });
    isTaken[nearest] = true;
  }
  keepOnly(places,
           execution.itemsWhere(count(places), 1 << 14, [&](int k) { return !isTaken[k]; }));
  return places;
}

POWERCELLS_INSTANTIATE(sampleSeedsBeside);
POWERCELLS_INSTANTIATE(sampleSeedsFor);
POWERCELLS_INSTANTIATE(crowdingExponent);
POWERCELLS_INSTANTIATE(idealLambda);
POWERCELLS_INSTANTIATE(canBeIdeal);
POWERCELLS_INSTANTIATE(idealCellCount);
POWERCELLS_INSTANTIATE(sampleSeeds);

} // namespace powercells
