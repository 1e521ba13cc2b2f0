#include "curved/plane/StripQuadrature.h"

#include "curved/BoxQuadrature.h"
#include "curved/plane/PartWeigher.h"

#include <memory>

namespace powercells {
namespace {

/// In pixels. The inside of a larger box is quicker by the image's own blocks.
constexpr double longestSide = 64;

class StripSums {
public:
  StripSums(const CurvedProblem<2>& problem, const Vector<2>& place, double size, double tolerance)
      : raster_(*problem.raster), tolerance_(tolerance),
        quadrature_(problem, place, size, tolerance), weigher_(raster_) {}

  Sums<2> sums() { return quadrature_.sums(); }

  void add(const BoxedPart& part, int depth) {
    const Box<2>& box = part.box;
    if ((part.legs.empty() && part.marks.empty()) || raster_.isEmptyIn(box)) {
      return;
    }
    if (part.legs.empty()) {
      return part.forEachRim([&](double low, double high) {
        quadrature_.addBox({Vector<2>(box.min().x(), low), Vector<2>(box.max().x(), high)});
      });
    }
    std::optional<Raster<2>::Cut> cut = raster_.cutThrough(box);
    if (!cut || (box.sizes().maxCoeff() <= longestSide && raster_.grid().grid().contains(box))) {
      const BoxQuadrature<2>::Plan plan = quadrature_.planFor(box);
      if (plan.order > 0 && 2 * plan.order <= PartWeigher::order) {
        if (const double* weights = weigher_.weightsOf(part, tolerance_); weights != nullptr) {
          quadrature_.addBlock(box, weights);
        }
        return;
      }
      cut = cut.value_or(plan.halving);
    }
    if (depth == count(halves_)) {
      halves_.push_back(std::make_unique<std::array<BoxedPart, 2>>());
    }
    part.split(*cut, *halves_[depth]);
    for (const BoxedPart& half : *halves_[depth]) {
      add(half, depth + 1);
    }
  }

private:
  const Raster<2>& raster_;
  double tolerance_;
  BoxQuadrature<2> quadrature_;
  PartWeigher weigher_;
  /// For each depth.
  std::vector<std::unique_ptr<std::array<BoxedPart, 2>>> halves_;
};

} // namespace

Sums<2> sumsOfStrips(const std::vector<Arc>& arcs, const Vector<2>& place, double size,
                     const CurvedProblem<2>& problem, double tolerance) {
  const Image<2>& grid = problem.raster->grid();
  Sums<2> sums;
  const auto addCopy = [&](const Vector<2>& offset) {
    std::vector<Arc> own;
    own.reserve(arcs.size());
    for (const Arc& arc : arcs) {
      own.push_back(arc.inGrid(grid.origin + offset, grid.spacing));
    }
    BoxedPart part = BoxedPart::within(own);
    const Box<2>& box = problem.domain.bounds();
    for (int axis = 0; axis < 2; ++axis) {
      if (problem.domain.periodic()[axis] &&
          !part.keepBetween(axis, grid.toGrid(box.min())[axis], grid.toGrid(box.max())[axis])) {
        return;
      }
    }
    StripSums strips(problem, place - offset, size, tolerance);
    strips.add(part, 0);
    sums.add(strips.sums());
  };
  if (problem.domain.isPeriodic()) {
    problem.domain.tile().forEachCopyAt(BoxedPart::within(arcs).box, addCopy);
  } else {
    addCopy(Vector<2>::Zero());
  }
  return sums;
}

} // namespace powercells
