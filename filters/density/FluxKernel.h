#pragma once

#include "density/Polygon.h"
#include "density/RowSums.h"
#include "diagram/Moments.h"
#include "geometry/Quadrature.h"

namespace powercells {

/// Integrates the running sums over fragments of a face, each within one voxel. There they are
/// polynomials, of degree 3 for cell data and up to 6 for point data, so quadrature is exact.
template <int D, bool IsPointData>
class FluxKernel {
public:
  /// Rows outside the window have no field, and along a row it is constant beyond the window.
  static constexpr bool takesShadows = true;

  /// Fragments, and the point that the moments are about, are relative to the grid point `anchor`.
  FluxKernel(const RowSums<D>& rows, int firstSection, const GridIndex<D>& anchor,
             const Vector<D>& about)
      : rows_(rows), firstSection_(firstSection), anchor_(anchor), about_(about) {
    first_.fill(0);
    second_.fill(0);
  }

  /// Goes to a voxel, relative to the anchor.
  void enter(const GridIndex<D>& voxel) {
    voxel_ = voxel;
    const GridIndex<D> index = anchor_ + voxel;
    const Image<D>& image = rows_.image();
    std::array<RunningSums<double>, rowsPerVoxel> kept;
    for (int corner = 0; corner < rowsPerVoxel; ++corner) {
      const int row = image.rowAt(index) + (corner & 1) + (corner >> 1) * (image.voxels[1] + 1);
      values_[corner] = image.row(row);
      kept[corner] = rows_.before(row, index[0], firstSection_);
    }
    sums_ = {gather([&](int corner) { return kept[corner].zeroth; }),
             gather([&](int corner) { return kept[corner].first; }),
             gather([&](int corner) { return kept[corner].second; })};
    voxel_[0] -= index[0] % RowSums<D>::stride;
    left_ = valuesAt(0);
    right_ = IsPointData ? valuesAt(1) : left_;
    while (voxel_[0] < voxel[0]) {
      advance();
    }
  }

  /// Goes to the next voxel of the row.
  void advance() {
    sums_.cross(left_, right_);
    ++voxel_[0];
    left_ = IsPointData ? right_ : valuesAt(0);
    right_ = IsPointData ? valuesAt(1) : left_;
  }

  /// Adds a strip over this voxel and the next so many of its row, if the density is 0 in them all.
  bool takeWhole(const Polygon<D>& strip, int more) {
    Rows total = left_ + right_;
    for (int step = 1; step <= more && lane(total, 0) == 0; ++step) {
      total += valuesAt(step + (IsPointData ? 1 : 0));
    }
    const bool isVoid = Lanes(total).sum() == 0;
    if (isVoid && Lanes(sums_.zeroth).sum() > 0) {
      add(strip);
    }
    return isVoid;
  }

  /// Adds a fragment that lies in the present voxel or, if that is void, in void voxels of its row.
  void add(const Polygon<D>& fragment) {
    const Lanes a = fragment[0] - toLanes<D>(voxel_.template cast<double>());
    const Field field(*this);
    const auto& rule = faceRule<D, IsPointData>();
    for (int last = D - 1; last < (D == 2 ? 2 : fragment.size()); ++last) {
      const Lanes toB = fragment[D == 2 ? 1 : last - 1] - fragment[0];
      const Lanes toC = fragment[last] - fragment[0];
      const double shadow = D == 2 ? toB[1] : (toB[1] * toC[2] - toB[2] * toC[1]) / 2;
      for (int point = 0; point < rule.size; point += 4) {
        addPoints(field, rule.template fourPoints<D>(point, a, toB, toC),
                  shadow * Lanes::load(&rule.weights[point]));
      }
    }
  }

  /// In the image's units.
  Moments<D> total() const {
    const Vector<D>& spacing = rows_.image().spacing;
    Moments<D> moments{mass_.sum()};
    for (int axis = 0; axis < D; ++axis) {
      moments.first[axis] = first_[axis].sum() * spacing[axis];
      moments.second += second_[axis].sum() * spacing[axis] * spacing[axis];
    }
    return moments * spacing.prod();
  }

private:
  static constexpr int rowsPerVoxel = IsPointData ? 1 << (D - 1) : 1;
  /// One value for each row that the voxel's density depends on.
  using Rows = std::conditional_t<IsPointData, Lanes, double>;

  template <typename ValueOf>
  POWERCELLS_INLINE static Rows gather(const ValueOf& valueOf) {
    if constexpr (IsPointData) {
      return {valueOf(0), valueOf(1), valueOf(2 % rowsPerVoxel), valueOf(3 % rowsPerVoxel)};
    } else {
      return valueOf(0);
    }
  }

  POWERCELLS_INLINE static double lane(const Rows& rows, int corner) { return Lanes(rows)[corner]; }

  POWERCELLS_INLINE Rows valuesAt(int step) const {
    return gather([&](int corner) { return values_[corner][anchor_[0] + voxel_[0] + step]; });
  }

  /// A quantity between the rows of a voxel, as the coefficients of 1, y, z and yz.
  struct Bilinear {
    std::array<double, 4> terms;

    POWERCELLS_INLINE explicit Bilinear(const Rows& rows)
        : terms{lane(rows, 0), lane(rows, 1) - lane(rows, 0), lane(rows, 2) - lane(rows, 0),
                (lane(rows, 3) - lane(rows, 2)) - (lane(rows, 1) - lane(rows, 0))} {}

    POWERCELLS_INLINE Lanes operator()(const std::array<Lanes, D>& at) const {
      if constexpr (!IsPointData) {
        return terms[0];
      } else if constexpr (D == 2) {
        return terms[0] + terms[1] * at[1];
      } else {
        return terms[0] + terms[1] * at[1] + (terms[2] + terms[3] * at[1]) * at[2];
      }
    }
  };

  /// What the field depends on in the present voxel.
  struct Field {
    Bilinear zeroth;
    Bilinear first;
    Bilinear second;
    Bilinear level;
    Bilinear slope;
    /// From the point that the moments are about to the voxel's lowest corner.
    Vector<D> corner;

    explicit Field(const FluxKernel& kernel)
        : zeroth(kernel.sums_.zeroth), first(kernel.sums_.first), second(kernel.sums_.second),
          level(kernel.left_), slope(kernel.right_ - kernel.left_),
          corner(kernel.voxel_.template cast<double>() - kernel.about_) {}
  };

  /// `at` is relative to the voxel's lowest corner.
  POWERCELLS_INLINE void addPoints(const Field& field, const std::array<Lanes, D>& at,
                                   const Lanes& weights) {
    const Lanes& t = at[0];
    const Lanes square = t * t;
    const Lanes level = field.level(at) * t;
    Lanes zeroth = field.zeroth(at) + level;
    Lanes first = level * (1.0 / 2);
    Lanes second = level * (1.0 / 3);
    if constexpr (IsPointData) {
      const Lanes slope = field.slope(at) * square;
      zeroth += slope * (1.0 / 2);
      first += slope * (1.0 / 3);
      second += slope * (1.0 / 4);
    }
    zeroth = zeroth * weights;
    first = (field.first(at) + first * t) * weights;
    second = (field.second(at) + second * square) * weights;

    const Lanes firstAlongX = first + field.corner[0] * zeroth;
    mass_ += zeroth;
    first_[0] += firstAlongX;
    second_[0] += second + field.corner[0] * (first + firstAlongX);
    for (int axis = 1; axis < D; ++axis) {
      const Lanes position = at[axis] + field.corner[axis];
      first_[axis] += position * zeroth;
      second_[axis] += position * (position * zeroth);
    }
  }

  const RowSums<D>& rows_;
  int firstSection_;
  GridIndex<D> anchor_;
  Vector<D> about_;

  GridIndex<D> voxel_;
  std::array<const double*, rowsPerVoxel> values_{};
  RunningSums<Rows> sums_{};
  Rows left_ = 0;
  Rows right_ = 0;

  Lanes mass_ = 0;
  std::array<Lanes, D> first_;
  std::array<Lanes, D> second_;
};

} // namespace powercells
