#include "travel/Terrain.h"

#include "curved/plane/Window.h"
#include "support/Error.h"

namespace powercells {
namespace {

/// Of a pixel. Less is taken for the rounding of a boundary that runs along its side.
constexpr double leastCover = 1e-7;
/// How far inside a pixel a place is put, so that no rounding takes it out.
constexpr double inset = 0.01;

} // namespace

Terrain::Terrain(const Image<2>& friction, Solid<2> outline, const Metric& metric, int leeway,
                 const Execution& execution)
    : metric_(metric), powers_(Metric(metric.exponent())), outline_(std::move(outline)),
      leeway_(leeway), size_(friction.voxels.array() + 2),
      origin_(friction.origin - friction.spacing), spacing_(friction.spacing) {
  const double halfTurned = spacing_.y() * radiansPerDegree / 2;
  const double band = metric.isOnGlobe() ? std::sin(halfTurned) / halfTurned : 1;
  for (int row = 0; row < size_.y(); ++row) {
    const Vector<2> sides = metric.scalesAt(fromGrid({0, row})).cwiseProduct(spacing_);
    aspects_.push_back(static_cast<float>(std::max(sides.x() / sides.y(), 1e-4)));
    areas_.push_back(band * spacing_.prod() * metric.scalesAt(fromGrid({0, row + 0.5})).prod());
  }
  findCovers(execution);
  takeFrictions(friction);
  unitCost_ = metric.costOf(usualFriction_ * height());
}

std::vector<Facet<2>> Terrain::partOf(const Pixel& pixel) const {
  const Box<2> box(fromGrid(pixel.cast<double>()), fromGrid(pixel.cast<double>().array() + 1));
  return covers_[indexOf(pixel)] == 1 ? sidesOf(box) : partWithin(box, outline_);
}

/// Between the pixels that the boundary may meet, a row stays on one side.
void Terrain::findCovers(const Execution& execution) {
  constexpr double unknown = -1;
  covers_.assign(pixelCount(), 0);
  const Facets<2>& boundary = outline_.boundary();
  const auto onGrid = [&](const Vector<2>& place) -> Vector<2> {
    return (place - origin_).cwiseQuotient(spacing_);
  };
  for (int facet = 0; facet < boundary.size(); ++facet) {
    const Vector<2> from = onGrid(boundary.cornersOf(facet)[0]);
    const Vector<2> way = onGrid(boundary.cornersOf(facet)[1]) - from;
    const int steps = 1 + static_cast<int>(2 * way.norm());
    for (int k = 0; k < 4 * (steps + 1); ++k) {
      const int step = k / 4;
      const Vector<2> near =
          from + way * step / steps + Vector<2>(k % 2 - 0.5, k / 2 % 2 - 0.5) * 0.6;
      covers_[indexOf(
          near.cwiseMax(1).cwiseMin((size_.array() - 2).cast<double>().matrix()).cast<int>())] =
          unknown;
    }
  }
  execution.forEach(size_.y() - 2, 8, [&](int row) {
    double side = unknown;
    for (Pixel pixel(1, row + 1); pixel.x() + 1 < size_.x(); ++pixel.x()) {
      double& cover = covers_[indexOf(pixel)];
      const Vector<2> centre = fromGrid(pixel.cast<double>().array() + 0.5);
      if (cover != unknown) {
        cover = side = side != unknown ? side : outline_.contains(centre) ? 1 : 0;
        continue;
      }
      double share = 0;
      for (const auto& [from, to] : partOf(pixel)) {
        share += crossOf(from - centre, to - centre) / (2 * spacing_.prod());
      }
      cover = share < leastCover ? 0 : share > 1 - leastCover ? 1 : share;
      side = unknown;
    }
  });
}

void Terrain::takeFrictions(const Image<2>& friction) {
  const auto forEachValue = [&](const auto& visit) {
    for (int row = 0; row < friction.voxels.y(); ++row) {
      for (int k = 0, index = indexOf({1, row + 1}); k < friction.voxels.x(); ++k, ++index) {
        if (const double value = friction.row(row)[k]; covers_[index] > 0 && value < 1e30) {
          visit(index, value);
        }
      }
    }
  };
  std::vector<double> values;
  forEachValue([&](int /*index*/, double value) { values.push_back(value); });
  if (values.empty()) {
    throw InputError("`Friction` has no value within the domain, so nothing can be crossed. Choose "
                     "another `FrictionArray`, or check that both have the same units.");
  }
  const double least = *std::min_element(values.begin(), values.end());
  if (!(least > 1e-30)) {
    throw InputError("`Friction` is ", least,
                     " within the domain, but it takes some time to cross any "
                     "place. Give positive values, and NaN or NoData where there is no way.");
  }
  const auto median = values.begin() + count(values) / 2;
  std::nth_element(values.begin(), median, values.end());
  usualFriction_ = *median;
  frictions_.assign(pixelCount(), HUGE_VALF);
  const auto scaled = [&](double value) {
    return static_cast<float>(std::clamp(value / usualFriction_, 1e-15, 1e15));
  };
  forEachValue([&](int index, double value) { frictions_[index] = scaled(value); });
  leastFriction_ = scaled(least);
}

template <typename PointIn>
std::optional<Vector<2>> Terrain::nearestAmong(const Vector<2>& point, double pixels,
                                               const PointIn& pointIn) const {
  const Vector<2> within = point.cwiseMax(0).cwiseMin((size_.array() - 1).cast<double>().matrix());
  const Pixel centre = within.cast<int>();
  std::optional<Vector<2>> best;
  for (int ring = 0; ring <= std::min<double>(pixels + 1, size_.maxCoeff()); ++ring) {
    for (int y = std::max(centre.y() - ring, 0); y <= std::min(centre.y() + ring, size_.y() - 1);
         ++y) {
      const int stride = std::abs(y - centre.y()) == ring ? 1 : 2 * ring;
      for (int x = centre.x() - ring; x <= centre.x() + ring; x += stride) {
        const std::optional<Vector<2>> own = x >= 0 && x < size_.x() && isOpen(indexOf({x, y}))
                                                 ? pointIn(Pixel(x, y))
                                                 : std::nullopt;
        if (own && (*own - point).norm() <= pixels) {
          best = own;
          pixels = (*own - point).norm() * (1 - 1e-9);
        }
      }
    }
    if (best && (*best - within).norm() <= ring) {
      break;
    }
  }
  return best;
}

std::optional<Vector<2>> Terrain::openPointNear(const Vector<2>& place, double pixels) const {
  const Vector<2> point = toGrid(place);
  return nearestAmong(point, pixels, [&](const Pixel& pixel) {
    const Vector<2> low = pixel.cast<double>();
    return std::optional<Vector<2>>(
        point.cwiseMax(low).cwiseMin(low + Vector<2>::Constant(1 - 1e-9)));
  });
}

bool Terrain::allows(const Vector<2>& place) const {
  const Vector<2> point = toGrid(place);
  if (!((point.array() >= 0).all() && (point.array() < size_.cast<double>().array()).all())) {
    return false;
  }
  const int index = indexOf(point.cast<int>());
  return isOpen(index) && (covers_[index] == 1 || outline_.contains(metric_.wrap(place)));
}

Vector<2> Terrain::nearestAllowed(const Vector<2>& place) const {
  if (allows(place)) {
    return metric_.wrap(place);
  }
  const Vector<2> point = toGrid(place);
  const auto pointIn = [&](const Pixel& pixel) -> std::optional<Vector<2>> {
    const Vector<2> low = pixel.cast<double>().array() + inset;
    const Vector<2> own = point.cwiseMax(low).cwiseMin(low + Vector<2>::Constant(1 - 2 * inset));
    if (allows(fromGrid(own))) {
      return own;
    }
    const Vector<2> edge = toGrid(outline_.tree().nearestTo(fromGrid(own)).point);
    const Vector<2> inside = edge + inset * (edge - own).normalized();
    return allows(fromGrid(inside)) ? std::optional(inside) : std::nullopt;
  };
  return fromGrid(nearestAmong(point, infinity, pointIn).value_or(point));
}

Vector<2> Terrain::placeBy(const Pixel& node) const {
  const Pixel back = *std::min_element(
      stepsToCorners.begin(), stepsToCorners.end(), [&](const Pixel& a, const Pixel& b) {
        return frictionOf(indexOf(node - a)) < frictionOf(indexOf(node - b));
      });
  return nearestAllowed(
      fromGrid(node.cast<double>().array() + inset * (1 - 2 * back.cast<double>().array())));
}

} // namespace powercells
