#include "curved/BoxQuadrature.h"

#include <algorithm>

namespace powercells {
namespace {

/// What each node of a Gauss rule multiplies the error by, at this many half-sides from a
/// singularity.
double gainAt(double distance) {
  return distance > 1.5 ? 1 / (4 * (distance - 1) * distance) : 1;
}

} // namespace

/// In 3D the solvers must not feel a box's change of rule, and their tolerance is the finer.
template <int D>
BoxQuadrature<D>::BoxQuadrature(const CurvedProblem<D>& problem, const Vector<D>& place,
                                double size, double tolerance)
    : metric_(problem.metric), raster_(*problem.raster), place_(place),
      budget_((D == 2 ? 3 : 0.03) * tolerance / problem.roughness),
      grain_(raster_.isOne() ? size
                             : std::min(size, metric_.unit() * raster_.grid().spacing.minCoeff())),
      nodes_(metric_), losses_(metric_) {
  // Halving must end before distances are lost in rounding.
  grain_ = std::max(grain_, 1e3 * problem.resolution());
  if (metric_.isOnGlobe()) {
    sine_ = std::sin(metric_.latitudeOf(place[1]));
    cosine_ = std::cos(metric_.latitudeOf(place[1]));
  }
}

template <int D>
typename BoxQuadrature<D>::View BoxQuadrature<D>::viewOf(const Box<D>& box) const {
  const Vector<D> centre = raster_.grid().fromGrid(box.center());
  Vector<D> halfSides = box.sizes().cwiseProduct(raster_.grid().spacing) / 2;
  if (!metric_.isOnGlobe()) {
    return {halfSides, (centre - place_).norm(), budget_};
  }
  const double latitude = metric_.latitudeOf(centre[1]);
  const double width = std::abs(std::cos(latitude));
  const double longitude = (centre[0] - place_[0]) * radiansPerDegree;
  const double height = std::sin(latitude);
  const double ahead = width * std::cos(longitude);
  const double up = sine_ * height + cosine_ * ahead;
  // The sine of the angle serves for the place, its antipode and the grid's own curvature alike.
  const double sine =
      Vector<2>(width * std::sin(longitude), cosine_ * height - sine_ * ahead).norm();
  const bool isSmooth = metric_.exponent() == 2 && up > 0;
  const double distance = isSmooth ? 1 + up : sine;
  const double narrowing = std::min(1.0, width + halfSides[1] * radiansPerDegree);
  halfSides *= metric_.unit();
  halfSides[0] *= std::clamp(distance, narrowing, 1.0);
  // Near the place that cost is far below its size at such a distance.
  const double least = std::max(sine - halfSides.norm() / radiusOfGlobe, grain_ / radiusOfGlobe);
  const double share = isSmooth ? std::min(least / distance, 1.0) : 1;
  return {halfSides, radiusOfGlobe * distance, budget_ * share * share};
}

template <int D>
Sums<D> BoxQuadrature<D>::sums() {
  Sums<D> all = nodes_.sums();
  if constexpr (D == 2) {
    const Stiffness<2>& outer = losses_.sums().outer;
    all.bending << outer(1, 1), -outer(0, 1), -outer(0, 1), outer(0, 0);
  }
  return all;
}

template <int D>
typename BoxQuadrature<D>::Plan BoxQuadrature<D>::planFor(const Box<D>& box) {
  const auto [halfSides, distance, usual] = viewOf(box);
  int axis = 0;
  const double half = halfSides.maxCoeff(&axis);
  const double smallness = 8 * half / grain_;
  const double budget = smallness < 1 ? usual / std::pow(smallness, D) : usual;
  const double gain = gainAt(distance / half);
  const double middle = box.center()[axis];
  const bool isNegligible = budget >= 1 || !(box.min()[axis] < middle && middle < box.max()[axis]);
  softening_ = gain == 1 ? half * half / 4 + 1e-24 * grain_ * grain_ : 0;
  // Beyond these orders, two halves take fewer nodes.
  const int order = isNegligible ? 1 : GaussRule::orderFor(gain, std::min(budget, 0.05));
  return {order <= (D == 2 ? 8 : 5) ? order : 0, {axis, middle}};
}

template <int D>
int BoxQuadrature<D>::orderOfVoxelsIn(const Box<D>& box) {
  if (box.sizes().maxCoeff() > Raster<D>::smallestBlock || raster_.isOne() ||
      !raster_.grid().grid().contains(box) ||
      (box.max().array().ceil() - box.min().array().floor()).maxCoeff() >
          Raster<D>::smallestBlock) {
    return 0;
  }
  const auto [halfSides, distance, budget] = viewOf(box);
  const double reach = halfSides.norm();
  if (distance < 3 * reach) {
    return 0;
  }
  raster_.prefetchRowsOf(box);
  softening_ = 0;
  const double half = halfSides.cwiseQuotient(box.sizes().cwiseMax(1)).maxCoeff();
  const int order = GaussRule::orderFor(gainAt((distance - reach / 2) / half), budget);
  return order <= GaussRule::highestOrder ? order : 0;
}

/// For a box of several voxels.
template <int D>
bool BoxQuadrature<D>::addAtOnce(const Box<D>& box) {
  if (const double* weights = raster_.weightsOfBlock(box); weights != nullptr) {
    const auto [halfSides, distance, budget] = viewOf(box);
    // A block's rule is exact to just half the degree, but it errs only where the density is rough.
    if (2 * GaussRule::orderFor(gainAt(distance / halfSides.maxCoeff()), 10 * budget) <=
        Raster<D>::blockOrder) {
      softening_ = 0;
      addBlock(box, weights);
      return true;
    }
  }
  const int order = orderOfVoxelsIn(box);
  if (order > 0) {
    addVoxels(box, order);
  }
  return order > 0;
}

template <int D>
void BoxQuadrature<D>::addBox(const Box<D>& box) {
  if (raster_.isEmptyIn(box)) {
    return;
  }
  std::optional<typename Raster<D>::Cut> cut = raster_.cutThrough(box);
  if (cut && addAtOnce(box)) {
    return;
  }
  if (!cut) {
    const Plan plan = planFor(box);
    if (plan.order > 0) {
      return addVoxels(box, plan.order);
    }
    cut = plan.halving;
  }
  for (const Box<D>& half : halvesOf<D>(box, *cut)) {
    addBox(half);
  }
}

template <int D>
typename BoxQuadrature<D>::Tick BoxQuadrature<D>::tickAt(int axis, double coordinate, int voxel,
                                                         double weight) const {
  const double spacing = raster_.grid().spacing[axis];
  const double at = raster_.grid().origin[axis] + spacing * coordinate;
  if (!metric_.isOnGlobe()) {
    return {at - place_[axis], 0, weight * spacing, voxel, coordinate - voxel};
  }
  const double angle = axis == 0 ? (at - place_[0]) * radiansPerDegree : metric_.latitudeOf(at);
  const double cosine = std::cos(angle);
  return {std::sin(angle), cosine, weight * spacing * metric_.unit() * (axis == 0 ? 1 : cosine),
          voxel, coordinate - voxel};
}

template <int D>
void BoxQuadrature<D>::setTicks(int axis, double from, double to, int order) {
  const GaussRule& rule = GaussRule::of(order);
  tickCounts_[axis] = 0;
  while (from < to) {
    const int voxel = raster_.voxelAt(axis, from);
    const double end = raster_.isOne() ? to : std::min(to, voxel + 1.0);
    for (int k = 0; k < order; ++k) {
      ticks_[axis][tickCounts_[axis]++] =
          tickAt(axis, from + (end - from) * rule.nodes[k], voxel, (end - from) * rule.weights[k]);
    }
    from = end;
  }
}

template <int D>
void BoxQuadrature<D>::addVoxels(const Box<D>& box, int order) {
  for (int axis = 0; axis < D; ++axis) {
    setTicks(axis, box.min()[axis], box.max()[axis], order);
  }
  addProduct();
}

template <int D>
void BoxQuadrature<D>::addBlock(const Box<D>& box, const double* weights) {
  const GaussRule& rule = GaussRule::of(Raster<D>::blockOrder);
  for (int axis = 0; axis < D; ++axis) {
    tickCounts_[axis] = Raster<D>::blockOrder;
    for (int k = 0; k < tickCounts_[axis]; ++k) {
      ticks_[axis][k] = tickAt(axis, box.min()[axis] + box.sizes()[axis] * rule.nodes[k], k, 1);
    }
  }
  addProduct(weights);
}

template <int D>
POWERCELLS_VECTORISED void BoxQuadrature<D>::addProduct(const double* weights) {
  constexpr Tick flat{0, 0, 1, 0, 0};
  const int length = tickCounts_[0];
  for (int k = length; k % 4 != 0; ++k) {
    ticks_[0][k] = {ticks_[0][0].offset, ticks_[0][0].cosine, 0, ticks_[0][0].voxel, 0};
  }
  for (int layer = 0; layer < tickCounts_[2]; ++layer) {
    const Tick& z = D == 3 ? ticks_[D - 1][layer] : flat;
    for (int row = 0; row < tickCounts_[1]; ++row) {
      const Tick& y = ticks_[1][row];
      const int before = length * (row + tickCounts_[1] * layer);
      const auto line = weights != nullptr
                            ? typename Raster<D>::Line{weights + before, false, {}, {}}
                            : raster_.lineAt(y.voxel, y.share, z.voxel, z.share);
      addLine(line, y, z);
    }
  }
}

template <int D>
POWERCELLS_INLINE void BoxQuadrature<D>::addLine(const typename Raster<D>::Line& line,
                                                 const Tick& y, const Tick& z) {
  const double rest = y.offset * y.offset + z.offset * z.offset + softening_;
  std::array<Lanes, D> steps;
  steps[D - 1] = z.offset;
  steps[1] = y.offset;
  for (int first = 0; first < tickCounts_[0]; first += 4) {
    const Tick* x = &ticks_[0][first];
    const auto valueAt = [&](int k) { return line.at(x[k].voxel, x[k].share); };
    const Lanes values(valueAt(0), valueAt(1), valueAt(2), valueAt(3));
    if (!(abs(values).sum() > 0)) {
      continue;
    }
    const Lanes weights =
        y.weight * z.weight * values * Lanes(x[0].weight, x[1].weight, x[2].weight, x[3].weight);
    if (D == 2 && metric_.isOnGlobe()) {
      addOnGlobe(x, y, weights);
    } else {
      steps[0] = {x[0].offset, x[1].offset, x[2].offset, x[3].offset};
      nodes_.addFour(steps, steps[0] * steps[0] + rest, weights);
    }
  }
}

/// As Sums::addOnGlobe does, for four ticks along x.
template <int D>
POWERCELLS_INLINE void BoxQuadrature<D>::addOnGlobe(const Tick* x, const Tick& y,
                                                    const Lanes& weights) {
  const Lanes ahead = y.cosine * Lanes(x[0].cosine, x[1].cosine, x[2].cosine, x[3].cosine);
  const Lanes east = y.cosine * Lanes(x[0].offset, x[1].offset, x[2].offset, x[3].offset);
  const Lanes north = cosine_ * y.offset - sine_ * ahead;
  const Lanes up = sine_ * y.offset + cosine_ * ahead;
  const Lanes ratios = anglesOverSines(east * east + north * north, up);
  std::array<Lanes, D> steps;
  steps.fill(radiusOfGlobe * ratios * east);
  steps[1] = radiusOfGlobe * ratios * north;
  const Lanes squares =
      steps[0] * steps[0] + steps[1] * steps[1] + (softening_ + 1e-24 * grain_ * grain_);
  nodes_.addFour(steps, squares, weights);
  losses_.addFour(steps, squares, weights * (1 - max(ratios * up, -1e3)));
}

template class BoxQuadrature<2>;
template class BoxQuadrature<3>;

} // namespace powercells
