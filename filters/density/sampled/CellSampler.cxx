#include "density/sampled/CellSampler.h"

namespace powercells {
namespace {

using SampleBatch = Thumbnail::Batch;
using GridStep = Eigen::Vector3f;

/// The product of Gauss's rules of four nodes and of two.
constexpr SampleBatch sharesAlong{0.0694318442F, 0.3300094782F, 0.6699905218F, 0.9305681558F,
                                  0.0694318442F, 0.3300094782F, 0.6699905218F, 0.9305681558F};
constexpr SampleBatch sharesAcross{0.2113248654F, 0.2113248654F, 0.2113248654F, 0.2113248654F,
                                   0.7886751346F, 0.7886751346F, 0.7886751346F, 0.7886751346F};
constexpr SampleBatch patchWeights{0.0869637113F, 0.1630362887F, 0.1630362887F, 0.0869637113F,
                                   0.0869637113F, 0.1630362887F, 0.1630362887F, 0.0869637113F};

/// The points first + u along + v across + u v twist, for u and v from 0 to 1.
struct Quadrilateral {
  GridStep first;
  GridStep along;
  GridStep across;
  GridStep twist;

  float length() const {
    return std::sqrt(std::max(along.squaredNorm(), (along + twist).squaredNorm()));
  }
  Quadrilateral turned() const { return {first, across, along, twist}; }
  /// One of so many equal parts of the range of u.
  Quadrilateral part(int index, int parts) const {
    const float share = 1 / static_cast<float>(parts);
    const float start = static_cast<float>(index) * share;
    return {first + start * along, share * along, across + start * twist, share * twist};
  }
  Box<3> bounds() const {
    const GridStep far = along + across + twist;
    return {(first + along.cwiseMin(across).cwiseMin(far).cwiseMin(0)).cast<double>(),
            (first + along.cwiseMax(across).cwiseMax(far).cwiseMax(0)).cast<double>()};
  }
};

/// Sums the samples of one face, in grid units and about one of its points.
class FaceSampling {
public:
  /// The normal's product with an area in grid units is the true area.
  FaceSampling(const Thumbnail& thumbnail, const Domain<3>& domain, const Vector<3>& origin,
               const Vector<3>& normal, bool wraps)
      : thumbnail_(thumbnail), domain_(domain), origin_(origin), normal_(normal.cast<float>()),
        wraps_(wraps) {}

  void add(const Quadrilateral& quadrilateral) {
    const float length = quadrilateral.length();
    const float width = quadrilateral.turned().length();
    const Quadrilateral own = length < width ? quadrilateral.turned() : quadrilateral;
    const float columns = std::max(length, width) / 4;
    const float rows = std::min(length, width) / 2;
    if (columns > 1 && !wraps_ && thumbnail_.isEmptyIn(own.bounds().translate(origin_))) {
      return;
    }
    if (columns > 3) {
      add(own.part(0, 2));
      add(own.part(1, 2));
    } else {
      addPatches(own, 1 + static_cast<int>(columns), 1 + static_cast<int>(rows));
    }
  }

  FaceMoments<3> total() const {
    FaceMoments<3> moments;
    for (int row = 0, k = 0; row < 4; ++row) {
      for (int column = 0; column <= row; ++column, ++k) {
        const SampleBatch& sum = sums_[k];
        moments(row, column) = moments(column, row) =
            ((sum[0] + sum[4]) + (sum[2] + sum[6])) + ((sum[1] + sum[5]) + (sum[3] + sum[7]));
      }
    }
    return moments;
  }

private:
  POWERCELLS_VECTORISED void addPatches(const Quadrilateral& whole, int columns, int rows) {
    const auto& [first, along, across, twist] = whole;
    const float width = 1 / static_cast<float>(columns);
    const float height = 1 / static_cast<float>(rows);
    const GridStep normal = width * height * normal_;
    const GridStep areas(along.cross(across).dot(normal), along.cross(twist).dot(normal),
                         twist.cross(across).dot(normal));
    const GridStep origin = origin_.cast<float>();
    for (int row = 0; row < rows; ++row) {
      for (int column = 0; column < columns; ++column) {
        std::array<SampleBatch, 3> steps;
        std::array<SampleBatch, 3> places;
        SampleBatch weights;
        for (int k = 0; k < Thumbnail::batchSize; ++k) {
          const float u = (static_cast<float>(column) + sharesAlong[k]) * width;
          const float v = (static_cast<float>(row) + sharesAcross[k]) * height;
          weights[k] = patchWeights[k] * std::abs(areas[0] + u * areas[1] + v * areas[2]);
          POWERCELLS_UNROLL
          for (int axis = 0; axis < 3; ++axis) {
            steps[axis][k] = first[axis] + u * along[axis] + v * (across[axis] + u * twist[axis]);
            places[axis][k] = origin[axis] + steps[axis][k];
          }
        }
        if (wraps_) {
          wrap(places);
        }
        addSamples(steps, weights, thumbnail_.valuesAt(places));
      }
    }
  }

  POWERCELLS_INLINE void addSamples(const std::array<SampleBatch, 3>& steps,
                                    const SampleBatch& weights, const SampleBatch& values) {
    for (int k = 0; k < Thumbnail::batchSize; ++k) {
      const std::array<float, 4> y{steps[0][k], steps[1][k], steps[2][k], 1};
      POWERCELLS_UNROLL
      for (int row = 0; row < 4; ++row) {
        POWERCELLS_UNROLL
        for (int column = 0; column <= row; ++column) {
          sums_[row * (row + 1) / 2 + column][k] += weights[k] * values[k] * y[row] * y[column];
        }
      }
    }
  }

  POWERCELLS_NEVER_INLINE void wrap(std::array<SampleBatch, 3>& places) const {
    for (int k = 0; k < Thumbnail::batchSize; ++k) {
      const Vector<3> place(places[0][k], places[1][k], places[2][k]);
      const Vector<3> wrapped = thumbnail_.toGrid(domain_.wrap(thumbnail_.fromGrid(place)));
      for (int axis = 0; axis < 3; ++axis) {
        places[axis][k] = static_cast<float>(wrapped[axis]);
      }
    }
  }

  const Thumbnail& thumbnail_;
  const Domain<3>& domain_;
  Vector<3> origin_;
  GridStep normal_;
  bool wraps_;
  /// The lower triangle of the moments.
  std::array<SampleBatch, 10> sums_{};
};

} // namespace

FaceMoments<3> CellSampler::over(const CellFaces<3>& faces, const Face& face, const Vector<3>& apex,
                                 double scale) const {
  const Vector<3>& spacing = thumbnail_.spacing();
  const Vector<3> first = faces.corner(face, 0);
  const Vector<3> origin = first + (1 - scale) * (apex - first);
  bool wraps = false;
  for (int k = 0; k < face.size && domain_.isPeriodic() && !wraps; ++k) {
    const Vector<3> corner = origin + scale * (faces.corner(face, k) - first);
    wraps = domain_.wrap(corner) != corner;
  }
  const Vector<3> normal = faces.normalOf(face).normalized().cwiseQuotient(spacing) * spacing[0];
  FaceSampling sampling(thumbnail_, domain_, thumbnail_.toGrid(origin), normal, wraps);
  const Vector<3> scales = scale * spacing.cwiseInverse();
  const auto stepTo = [&](int k) -> GridStep {
    return (faces.corner(face, k < face.size ? k : 0) - first).cwiseProduct(scales).cast<float>();
  };
  GridStep before = stepTo(1);
  for (int k = 2; k < face.size; k += 2) {
    const GridStep after = stepTo(k + 1);
    sampling.add({GridStep::Zero(), before, after, stepTo(k) - before - after});
    before = after;
  }

  FaceMoments<3> moments = sampling.total() * (thumbnail_.unit() * spacing[1] * spacing[2]);
  const Vector<3> shift = origin - faces.diagram().positionOf(faces.cell());
  for (int axis = 0; axis < 3; ++axis) {
    moments.col(axis) = spacing[axis] * moments.col(axis) + shift[axis] * moments.col(3);
  }
  for (int axis = 0; axis < 3; ++axis) {
    moments.row(axis) = spacing[axis] * moments.row(axis) + shift[axis] * moments.row(3);
  }
  return moments;
}

/// The cell is a union of cones, and each of those a stack of shrunken faces.
Moments<3> CellSampler::inside(const CellFaces<3>& faces) const {
  constexpr std::array<std::pair<double, double>, 3> gaussRule{
      {{0.1127016653792583, 5.0 / 18}, {0.5, 8.0 / 18}, {0.8872983346207417, 5.0 / 18}}};
  // A cell that is far longer than the usual is mostly void.
  constexpr double mostLayers = 12;
  Vector<3> apex = Vector<3>::Zero();
  for (const Face& face : faces) {
    apex += faces.corner(face, 0) / static_cast<double>(faces.end() - faces.begin());
  }
  FaceMoments<3> sum = FaceMoments<3>::Zero();
  for (const Face& face : faces) {
    const Vector<3> spoke = faces.boundsOf(face).center() - apex;
    const double height = (faces.corner(face, 0) - apex).dot(faces.normalOf(face).normalized());
    const double length = spoke.cwiseQuotient(thumbnail_.spacing()).norm();
    const int layers = 1 + static_cast<int>(std::min(length / 4, mostLayers));
    for (int layer = 0; layer < layers; ++layer) {
      for (const auto& [node, weight] : gaussRule) {
        sum += height * weight / layers * over(faces, face, apex, (layer + node) / layers);
      }
    }
  }
  return {sum(3, 3), sum.col(3).head<3>(), sum.topLeftCorner<3, 3>().trace()};
}

} // namespace powercells
