#include "results/ResultDomain.h"

#include "data/BoundingBoxes.h"
#include "problem/mesh/MeshShape.h"
#include "support/Error.h"

namespace powercells {
namespace {

SeedBox boxOfResult(const Arrays& fields) {
  const std::optional<SeedBox> box = SeedBox::writtenIn(fields);
  const Array* walls = numbersNamed(fields, "DomainWalls");
  const auto dimension = numbersOfField(fields, "Dimension", 1);
  if (!box || !dimension || (walls != nullptr && walls->width != 4)) {
    throw InputError("The input is not the result of a diagram filter, or has lost its field data. "
                     "Give the Cells of one.");
  }
  if ((*dimension)[0] == 2 && flatAxesOf(box->bounds).empty()) {
    throw InputError(
        "The cells lie on a curved surface, which holds no voxels. Give cells that fill "
        "an area or a volume.");
  }
  return *box;
}

/// No facet is nearer to a point than its nearest, so those within that distance are on its side.
template <int D, typename Visit>
void forEachRunOutsideOf(const Solid<D>& solid, const Vector<D>& start, const Vector<D>& step,
                         int size, const Visit& visit) {
  for (int k = 0, facet = -1; k < size;) {
    const Vector<D> point = start + k * step;
    const auto nearest = solid.tree().nearestTo(point, facet);
    facet = nearest.facet;
    const int run = static_cast<int>(
        std::clamp<double>((nearest.point - point).norm() / step.norm(), 1, size - k));
    if (!solid.contains(point)) {
      visit(k, run);
    }
    k += run;
  }
}

} // namespace

int ResultDomain::flatAxisIn(const Arrays& fields) {
  const std::optional<SeedBox> box = SeedBox::writtenIn(fields);
  const std::vector<int> flat = box ? flatAxesOf(box->bounds) : std::vector<int>();
  return flat.empty() ? -1 : flat[0];
}

ResultDomain::ResultDomain(const Source& result, const Arrays& fields, Warnings& warnings,
                           const Execution& execution)
    : box_(boxOfResult(fields)), frame_(box_.axes, box_.bounds, flatAxisIn(fields)),
      isBounded_(Point::Ones() - numbersOfField(fields, "Periodic", 3).value_or(Point::Zero())) {
  const Array* walls = numbersNamed(fields, "DomainWalls");
  for (Id k = 0; walls != nullptr && k < walls->rows; ++k) {
    const Point normal = box_.axes.transpose() * pointAt(*walls, k);
    // A wall that a period crosses bounds nothing.
    if ((box_.edges().transpose() * normal).cwiseProduct(Point::Ones() - isBounded_).norm() <=
        1e-9 * box_.bounds.sizes().norm()) {
      walls_.push_back({normal, (*walls)(k, 3)});
    }
  }
  if (walls != nullptr && walls->rows > 0) {
    return;
  }
  const InputMesh mesh(result, "the input", nullptr, warnings, execution);
  if (mesh.dimension != frame_.dimension()) {
    throw InputError("The diagram fills a shape, which only its cells show. Give its output Cells, "
                     "with the `OutputType` Cells or Simplices.");
  }
  const MeshShape shape(mesh, "the input", frame_, warnings, execution);
  if (frame_.dimension() == 2) {
    shape_ = shape.solid<2>().value();
  } else {
    shape_ = shape.solid<3>().value();
  }
}

Box<3> ResultDomain::bounds() const {
  Eigen::Matrix3d leaning = isBounded_.asDiagonal() * box_.edges();
  leaning.diagonal().setZero();
  return {box_.bounds.min() + leaning.cwiseMin(0).rowwise().sum(),
          box_.bounds.max() + leaning.cwiseMax(0).rowwise().sum()};
}

/// Of two opposite walls, a point on them counts for only one, as a periodic box needs.
std::pair<int, int> ResultDomain::partWithinWalls(const Point& start, const Point& step,
                                                  int size) const {
  const Point inside = start + 1e-9 * box_.bounds.sizes().cwiseProduct(Point(1, 1e-1, 1e-2));
  double first = 0;
  double last = size;
  for (const auto& [normal, offset] : walls_) {
    const double room = offset - normal.dot(inside);
    if (const double speed = normal.dot(step); speed < 0) {
      first = std::max(first, std::ceil(room / speed));
    } else if (speed > 0 || room < 0) {
      last = std::min(last, std::floor(room / std::abs(speed)) + 1);
    }
  }
  return first < last ? std::pair(static_cast<int>(first), static_cast<int>(last))
                      : std::pair(0, 0);
}

void ResultDomain::forEachRunOutside(const PointGrid& grid,
                                     const std::function<void(std::int64_t, int)>& visit,
                                     const Execution& execution) const {
  const int size = grid.size[0];
  execution.forEach(grid.size[1] * grid.size[2], 64, [&](int row) {
    const int layer = row / grid.size[1];
    const Point start = grid.origin + grid.steps * Point(0, row % grid.size[1], layer);
    const auto visitInRow = [&](int k, int run) { visit(std::int64_t{row} * size + k, run); };
    const Point local = frame_.fromAligned(start);
    // A grid that is flat along x has rows of one point, and any step will do.
    const Point step = size > 1 ? Point(grid.steps(0, 0), 0, 0) : Point::UnitX();
    if (const auto* area = std::get_if<Solid<2>>(&shape_)) {
      forEachRunOutsideOf<2>(*area, local.head<2>(), step.head<2>(), size, visitInRow);
    } else if (const auto* volume = std::get_if<Solid<3>>(&shape_)) {
      forEachRunOutsideOf<3>(*volume, local, step, size, visitInRow);
    } else {
      const auto [first, last] = partWithinWalls(start, step, size);
      visitInRow(0, first);
      visitInRow(last, size - last);
    }
  });
}

} // namespace powercells
