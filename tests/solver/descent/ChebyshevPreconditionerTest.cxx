#include "solver/descent/ChebyshevPreconditioner.h"

#include "Densities.h"
#include "solver/energy/Evaluator.h"

namespace powercells::testing {
namespace {

/// A body-centred lattice that fills the periodic unit cube.
Generators<3> centredCubes(int side) {
  Generators<3> generators;
  for (int k = 0; k < side * side * side; ++k) {
    const Eigen::Vector3i corner(k % side, k / side % side, k / side / side);
    for (const double offset : {0.1, 0.6}) {
      generators.push_back({(corner.cast<double>().array() + offset) / side, 0});
    }
  }
  return generators;
}

TEST(ChebyshevPreconditioner, UndoesASmallDisturbanceFarBetterThanALloydStep) {
  const Execution execution;
  const Cost none;
  const auto medium = uniformMedium(Domain<3>(unitBox<3>(), {true, true, true}));
  Evaluator<3> evaluator(medium, none, Random(0), execution);
  Random random(0);
  State<3> state(centredCubes(4));
  const int size = state.size();
  Direction shifts = Direction::NullaryExpr(4, size, [&] { return float(random.uniform()); });
  shifts.row(3).setZero();
  shifts.colwise() -= shifts.rowwise().mean().eval();
  constexpr double small = 1e-5;
  for (int i = 0; i < size; ++i) {
    state.generators[i].position += small * shifts.col(i).head<3>().cast<double>();
  }
  evaluator.evaluate(state);

  Direction lloyd = Direction::Zero(4, size);
  for (int i = 0; i < size; ++i) {
    lloyd.col(i).head<3>() = (state.toTarget(i) / -small).cast<float>();
  }
  Eigen::MatrixXd scales = Eigen::MatrixXd::Constant(4, size, std::sqrt(size / 2.0));
  scales.row(3).setZero();
  const ChebyshevPreconditioner<3> response(evaluator.facesOf(state, {false, true}), scales,
                                            execution);
  Direction step = lloyd;
  response.apply(step);
  EXPECT_LT((step - shifts).norm(), (lloyd - shifts).norm() / 2);

  Direction other = shifts;
  response.apply(other);
  EXPECT_NEAR(dot(other, lloyd, execution) / dot(step, shifts, execution), 1, 1e-5);
}

} // namespace
} // namespace powercells::testing
