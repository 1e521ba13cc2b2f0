#include "solver/descent/ChebyshevPreconditioner.h"

#include <utility>

namespace powercells {
namespace {

constexpr int rowsPerBlock = 512;

/// A relaxed cell's own block is below this. One far above it is about to change its faces.
constexpr float largestBlock = 1.2F;

/// The steps aim at eigenvalues from `softest` to 1, of the Hessian plus `shift`. More or bolder
/// ones magnify the unstable modes that a descent passes, and cost more diagrams.
constexpr int degree = 4;
constexpr float shift = 0.05F;
constexpr float softest = 0.1F;

} // namespace

template <int D>
ChebyshevPreconditioner<D>::ChebyshevPreconditioner(const FaceIntegrals<D>& faces,
                                                    const Eigen::MatrixXd& scales,
                                                    const Execution& execution)
    : execution_(execution), starts_(scales.cols() + 1) {
  const FaceStiffness<D> stiffness(cellCount(), faces, execution);
  for (int i = 0; i <= cellCount(); ++i) {
    starts_[i] = stiffness.blockCountOf(0, i);
  }
  couplings_.resize(starts_.back());
  columns_.resize(starts_.back());
  std::vector<float> dampings(cellCount());
  execution.forEach(cellCount(), rowsPerBlock, [&](int i) {
    int at = starts_[i];
    stiffness.forEachBlockOf(i, [&](int j, const FaceMoments<D>& block) {
      const Vector<D + 1> own = scales.col(i);
      const Vector<D + 1> other = scales.col(j);
      columns_[at] = j;
      couplings_[at++] =
          block.transpose().cwiseProduct(own * other.transpose()).template cast<float>();
    });
    const float size = couplings_[at - 1].norm() / largestBlock;
    dampings[i] = size <= 1 ? 1 : size < 1e30F ? 1 / size : 0;
  });
  execution.forEach(cellCount(), rowsPerBlock, [&](int i) {
    for (int at = starts_[i]; at < starts_[i + 1]; ++at) {
      if (const float factor = dampings[i] * dampings[columns_[at]]; factor < 1) {
        couplings_[at] = factor > 0 ? Coupling(factor * couplings_[at]) : Coupling::Zero();
      }
    }
  });
}

template <int D>
void ChebyshevPreconditioner<D>::apply(Direction& forces) const {
  using Column = Eigen::Matrix<float, D + 1, 1>;
  const float centre = (1 + shift + softest) / 2;
  const float spread = (1 + shift - softest) / 2 / centre;
  Direction now = forces / centre;
  Direction before = Direction::Zero(D + 1, cellCount());
  float stretch = 2;
  for (int step = 0; step < degree; ++step) {
    stretch = 1 / (1 - spread * spread * stretch / 4);
    execution_.forEach(cellCount(), rowsPerBlock, [&](int i) {
      const auto columnOf = [](const Direction& all, Eigen::Index k) {
        return Column::Map(all.data() + (D + 1) * k);
      };
      Column residual = columnOf(forces, i) - (1 + shift) * columnOf(now, i);
      for (int at = starts_[i]; at < starts_[i + 1]; ++at) {
        residual += couplings_[at] * columnOf(now, columns_[at]);
      }
      Column::Map(&before(0, i)) =
          stretch * (columnOf(now, i) + residual / centre) + (1 - stretch) * columnOf(before, i);
    });
    now.swap(before);
  }
  forces.swap(now);
}

template class ChebyshevPreconditioner<2>;
template class ChebyshevPreconditioner<3>;

} // namespace powercells
