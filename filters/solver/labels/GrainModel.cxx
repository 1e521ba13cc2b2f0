#include "solver/labels/GrainModel.h"

#include <Eigen/Eigenvalues>

namespace powercells {
namespace {

/// Keeps a tensor from becoming so flat that its generator goes far away.
constexpr double leastCurvature = 0.03;

} // namespace

template <int D>
GrainModel<D>::GrainModel(const GrainMap<D>& map, bool isAnisotropic)
    : isAnisotropic_(isAnisotropic), grains_(map.grainCount) {
  for (std::size_t k = 0; k < map.places.size(); ++k) {
    Grain& grain = grains_[map.grains[k]];
    const Vector<D> step = map.places[k] - grain.centroid;
    grain.centroid += step / ++grain.voxelCount;
    grain.whitening += step * (map.places[k] - grain.centroid).transpose();
  }
  const auto total = static_cast<double>(map.places.size());
  for (Grain& grain : grains_) {
    Tensor<D> covariance = grain.whitening / grain.voxelCount;
    covariance.diagonal() += map.spacing.cwiseAbs2() / 12;
    const double variance = std::pow(covariance.determinant(), 1.0 / D);
    usualVariance_ += variance * grain.voxelCount / total;
    overlap_ += std::pow(12 * variance, D / 2.0) / map.spacing.prod() / total;
    grain.whitening =
        isAnisotropic ? Eigen::SelfAdjointEigenSolver<Tensor<D>>(covariance).operatorInverseSqrt()
                      : Tensor<D>(Tensor<D>::Identity() / std::sqrt(variance));
  }
}

/// The moments alone give a good match. From a lower sharpness, flat cells converge slowly.
template <int D>
Eigen::MatrixXd GrainModel<D>::start() const {
  Eigen::MatrixXd numbers =
      Eigen::MatrixXd::Zero(1 + D + (isAnisotropic_ ? D * (D + 1) / 2 : 0), size() + 1);
  for (int i = 0; i < size(); ++i) {
    const double variance = std::pow(grains_[i].whitening.determinant(), -2.0 / D);
    numbers(0, i) = isAnisotropic_ ? 0 : -variance / usualVariance_;
    for (int row = 0; isAnisotropic_ && row < D; ++row) {
      numbers(1 + D + row * (row + 3) / 2, i) = 1;
    }
  }
  numbers(0, size()) = 2;
  return numbers;
}

template <int D>
Tensor<D> GrainModel<D>::factorOf(const Eigen::MatrixXd& numbers, int grain) const {
  Tensor<D> factor = Tensor<D>::Zero();
  for (int row = 0, next = 1 + D; row < D; next += ++row) {
    factor.row(row).head(row + 1) = numbers.col(grain).segment(next, row + 1);
  }
  return factor;
}

template <int D>
auto GrainModel<D>::formOf(const Eigen::MatrixXd& numbers, int grain) const -> Sums {
  const Tensor<D>& whitening = grains_[grain].whitening;
  Tensor<D> tensor = Tensor<D>::Identity() / usualVariance_;
  if (isAnisotropic_) {
    const Tensor<D> factor = whitening * factorOf(numbers, grain);
    tensor = factor * factor.transpose() + leastCurvature * whitening * whitening;
  }
  const Vector<D> slope = whitening * numbers.col(grain).template segment<D>(1) / 2;
  Sums form;
  form << tensor, slope, slope.transpose(), numbers(0, grain);
  return form;
}

template <int D>
TensorSites<D> GrainModel<D>::sitesOf(const Eigen::MatrixXd& numbers) const {
  TensorSites<D> sites(size());
  for (int i = 0; i < size(); ++i) {
    const Sums form = std::exp(numbers(0, size())) * formOf(numbers, i);
    const Tensor<D> tensor = form.template topLeftCorner<D, D>();
    const Vector<D> back = tensor.inverse() * form.col(D).template head<D>();
    sites[i] = {centroidOf(i) - back, tensor, back.dot(tensor * back) - form(D, D), i};
  }
  return sites;
}

template <int D>
Eigen::MatrixXd GrainModel<D>::gradientOf(const Eigen::MatrixXd& numbers,
                                          const std::vector<Sums>& sums) const {
  Eigen::MatrixXd gradient = Eigen::MatrixXd::Zero(numbers.rows(), numbers.cols());
  for (int i = 0; i < size(); ++i) {
    const Tensor<D>& whitening = grains_[i].whitening;
    gradient(0, size()) += sums[i].cwiseProduct(formOf(numbers, i)).sum();
    gradient(0, i) = sums[i](D, D);
    gradient.col(i).template segment<D>(1) = whitening * sums[i].col(D).template head<D>();
    if (isAnisotropic_) {
      const Tensor<D> byFactor =
          2 * whitening * sums[i].template topLeftCorner<D, D>() * whitening * factorOf(numbers, i);
      for (int row = 0, next = 1 + D; row < D; next += ++row) {
        gradient.col(i).segment(next, row + 1) = byFactor.row(row).head(row + 1);
      }
    }
  }
  return std::exp(numbers(0, size())) * gradient;
}

template <int D>
auto GrainModel<D>::inOwnCoordinates(const Sums& sums, int grain) const -> Sums {
  Sums change = Sums::Zero();
  change(0, D) = 1;
  change.template bottomLeftCorner<D, D>() = grains_[grain].whitening;
  return change * sums * change.transpose();
}

template <int D>
void GrainModel<D>::normalise(TensorSites<D>& sites) const {
  double logarithm = 0;
  Vector<D> meanPlace = Vector<D>::Zero();
  Vector<D> meanCentroid = Vector<D>::Zero();
  double total = 0;
  for (int i = 0; i < size(); ++i) {
    logarithm += std::log(sites[i].tensor.determinant()) / (D * size());
    total += voxelCountOf(i);
    meanPlace += voxelCountOf(i) / total * (sites[i].place - meanPlace);
    meanCentroid += voxelCountOf(i) / total * (centroidOf(i) - meanCentroid);
  }
  double spread = 0;
  double agreement = 0;
  for (int i = 0; i < size(); ++i) {
    sites[i].tensor /= std::exp(logarithm);
    sites[i].weight /= std::exp(logarithm);
    const Vector<D> step = sites[i].place - meanPlace;
    spread += voxelCountOf(i) * step.squaredNorm();
    agreement += voxelCountOf(i) * step.dot(centroidOf(i) - meanCentroid);
  }
  // Flat cells stay as they are if all generators are scaled and shifted, with weights to suit.
  const double scale = agreement > 0 ? agreement / spread : 1;
  double meanWeight = 0;
  for (TensorSite<D>& site : sites) {
    if (!isAnisotropic_) {
      const Vector<D> step = scale * (site.place - meanPlace);
      site.weight =
          step.squaredNorm() - scale * ((site.place - meanCentroid).squaredNorm() - site.weight);
      site.place = meanCentroid + step;
      site.tensor.setIdentity();
    }
    meanWeight += site.weight / size();
  }
  for (TensorSite<D>& site : sites) {
    site.weight -= meanWeight;
  }
}

template class GrainModel<2>;
template class GrainModel<3>;

} // namespace powercells
