#include "solver/transport/ApproximateSlopes.h"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace powercells {
namespace {

/// Points of equal mass that have the mean and the spread of a face.
template <int D>
Eigen::Matrix<double, D, 2 * D> nodesOf(const FaceMoments<D>& moments) {
  const Vector<D> mean = moments.col(D).template head<D>() / moments(D, D);
  Eigen::SelfAdjointEigenSolver<Stiffness<D>> spread;
  spread.computeDirect(moments.template topLeftCorner<D, D>() / moments(D, D) -
                       mean * mean.transpose());
  const Stiffness<D> arms =
      spread.eigenvectors() * (D * spread.eigenvalues()).cwiseMax(0).cwiseSqrt().asDiagonal();
  Eigen::Matrix<double, D, 2 * D> nodes;
  nodes << arms, -arms;
  return nodes.colwise() + mean;
}

/// How fast the power at a place falls as a generator moves and gains weight.
template <int D>
Vector<D + 1> gainAt(const Vector<D>& place, const Vector<D>& generator,
                     const Distance<D>& distance) {
  return distance.gradientOf(distance.stepBetween(generator, place)).homogeneous();
}

} // namespace

template <int D>
Sparse approximateSlopesOf(const State<D>& state, const FaceIntegrals<D>& faces) {
  using Pair = Vector<2 * (D + 1)>;
  const Distance<D>& distance = state.distance();
  // From the change in the pull on a cell's centroid to that of 2 m centroid.
  std::vector<Stiffness<D>> yields(state.size(), Stiffness<D>::Zero());
  for (int i = 0; i < state.size(); ++i) {
    if (state.cell(i).mass > 0) {
      yields[i] = (state.stiffnessOf(i) / state.cell(i).mass).inverse();
    }
  }
  Entries entries;
  for (int k = 0; k < count(faces.faces); ++k) {
    if (!(faces.masses[k] > 0)) {
      continue;
    }
    const std::array<int, 2> cells{faces.faces[k].generator, faces.faces[k].neighbour};
    const Vector<D>& own = state.generators[cells[0]].position;
    const std::array<Vector<D>, 2> generators{own, distance.moved(own, faces.faces[k].step)};
    const auto nodes = nodesOf<D>(faces.moments[k]);
    Eigen::Matrix<double, 2 * (D + 1), 2 * (D + 1)> block;
    block.setZero();
    for (int node = 0; node < nodes.cols(); ++node) {
      const Vector<D> place = distance.moved(own, nodes.col(node));
      Pair effects;
      Pair causes;
      for (const int side : {0, 1}) {
        const Vector<D> centroid =
            distance.moved(generators[side], state.cell(cells[side]).toCentroid);
        Vector<D + 1> effect = gainAt(place, centroid, distance);
        effect.template head<D>() = yields[cells[side]] * effect.template head<D>();
        effects.template segment<D + 1>((D + 1) * side) = (1 - 2 * side) * effect;
        causes.template segment<D + 1>((D + 1) * side) =
            (1 - 2 * side) * gainAt(place, generators[side], distance);
      }
      const Vector<D + 1> slope =
          gainAt(own, place, distance) - gainAt(generators[1], place, distance);
      block += effects * causes.transpose() / std::max(slope.norm(), 1e-3 * faces.slopeOf(k));
    }
    // The flow for a change of weight is known exactly.
    block *= faces.masses[k] / faces.slopeOf(k) / block(D, D);
    const auto indexOf = [&](int at) { return (D + 1) * cells[at / (D + 1)] + at % (D + 1); };
    for (int row = 0; row < block.rows(); ++row) {
      for (int column = 0; column < block.cols(); ++column) {
        entries.emplace_back(indexOf(row), indexOf(column), block(row, column));
      }
    }
  }
  const Eigen::Index size = Eigen::Index{D + 1} * state.size();
  return sparseFrom(size, size, entries);
}

POWERCELLS_INSTANTIATE(approximateSlopesOf);

} // namespace powercells
