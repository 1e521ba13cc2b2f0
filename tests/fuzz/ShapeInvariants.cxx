#include "HalfPlanes.h"
#include "density/UniformDensity.h"
#include "fuzz/Choices.h"
#include "fuzz/Invariants.h"
#include "fuzz/PieceChecks.h"
#include "medium/Tessellation.h"
#include "medium/shaped/SolidMedium.h"
#include "medium/shaped/SurfaceMedium.h"
#include "shape/boolean/Selection.h"
#include "shape/mending/Enclosure.h"
#include "solver/search/Solver.h"

#include <numeric>

namespace powercells::testing {
namespace {

/// Some boxes of a grid on the unit box, and generators on a finer grid, so that ties abound. All
/// may be turned and scaled, which leaves the ties to rounding. The generators may also be a hair
/// off their grid.
template <int D>
class BlockProblem {
public:
  explicit BlockProblem(Choices& choices) : side_(2 + choices.below(D == 2 ? 5 : 2)) {
    for (int axis = 1; axis < D && choices.flip(); ++axis) {
      Eigen::Matrix<double, D, D> turn = Eigen::Matrix<double, D, D>::Identity();
      turn.template block<2, 2>(axis - 1, axis - 1) << 0.8, -0.6, 0.6, 0.8;
      map_ = (turn * map_).eval();
    }
    scale = choices.oneOf({1.0, 1e-9, 1e9});
    for (int k = 0; k < std::pow(side_, D); ++k) {
      if (choices.below(3) > 0 || k == 0) {
        addBox(Vector<3>(k % side_, k / side_ % side_, std::div(k, side_ * side_).quot).head<D>(),
               choices.below(4));
      }
    }
    const int steps = side_ * (1 + choices.below(2));
    hair = choices.flip() ? std::pow(10.0, -5 - choices.below(20) / 2.0) : 0;
    Random random(hair > 0 ? choices.below(256) : 0);
    do {
      const Vector<D> place = Vector<D>::NullaryExpr([&] { return choices.below(steps + 3) - 1; });
      const Vector<D> noise = Vector<D>::NullaryExpr([&] { return 2 * random.uniform() - 1; });
      const double weight = std::max(0, choices.below(8) - 4) / (1.0 * steps * steps);
      // Between two that are a hair apart, the noise would choose the border.
      const auto isThere = [&](const auto& other) { return other.position == place / steps; };
      if (hair == 0 || std::none_of(unmapped_.begin(), unmapped_.end(), isThere)) {
        unmapped_.push_back({place / steps, weight});
        generators.push_back({mapped((place + hair * noise) / steps), scale * scale * weight});
      }
    } while (choices.areLeft() && count(generators) < 12);
  }

  double volume() const { return count(boxes_) * std::pow(scale / side_, D); }

  /// As if its generator and the others were on their grid.
  double volumeOfCell(int generator) const {
    double sum = 0;
    for (const Box<D>& box : boxes_) {
      sum += halfPlaneCell(Domain<D>(box), unmapped_, generator)
                 .moments(Vector<D>::Zero(), [](const Vector<D>& /*point*/) { return 1.0; })
                 .mass;
    }
    return sum * std::pow(scale, D);
  }

  /// All sides of all boxes, with corners of their own.
  Soup<D> soup;
  Generators<D> generators;
  double scale;
  double hair;

private:
  Vector<D> mapped(const Vector<D>& point) const { return scale * (map_ * point); }

  /// The style chooses the winding and the diagonals, on which neighbours need not agree.
  void addBox(const Vector<D>& index, int style) {
    const Box<D>& box = boxes_.emplace_back(index / side_, (index + Vector<D>::Ones()) / side_);
    const int first = count(soup.points);
    for (int corner = 0; corner < 1 << D; ++corner) {
      soup.points.push_back(mapped(box.corner(static_cast<typename Box<D>::CornerType>(corner))));
    }
    for (int face = 0; face < 2 * D; ++face) {
      const int axis = face / 2;
      const int start = (face % 2) << axis;
      const int u = 1 << (axis + 1) % D;
      if constexpr (D == 2) {
        soup.add({first + start + style % 2 * u, first + start + (1 - style % 2) * u}, -1);
      } else {
        const int v = 1 << (axis + 2) % D;
        const int from = start ^ (style == 3 ? u : 0);
        soup.add({first + from, first + (from ^ u), first + (from ^ u ^ v)}, -1);
        soup.add({first + from, first + (from ^ v), first + (from ^ u ^ v)}, -1);
      }
    }
  }

  int side_;
  Eigen::Matrix<double, D, D> map_ = Eigen::Matrix<double, D, D>::Identity();
  std::vector<Box<D>> boxes_;
  Generators<D> unmapped_;
};

template <int D>
void checkEnergyFalls(const OutputMedium<D>& medium, const Generators<D>& seeds, Method method) {
  const Solution<D> solution =
      minimiseEnergy(medium, Cost(), seeds, {method, 8, 1e-9}, Execution());
  // The first step may have to bring the generators inside.
  for (int row = 2; row < count(solution.history); ++row) {
    require(solution.history[row].energy <= (1 + 1e-10) * solution.history[row - 1].energy,
            "falling energy");
  }
}

/// Moves, drops and repeats some of the facets' corners and facets.
template <int D>
void damage(Soup<D>& soup, Choices& choices) {
  for (int flaws = 1 + choices.below(3); flaws > 0; --flaws) {
    const int facet = (256 * choices.below(256) + choices.below(256)) % soup.size();
    const int point = (256 * choices.below(256) + choices.below(256)) % count(soup.points);
    const typename Soup<D>::Indices corners = soup.simplices[facet];
    switch (choices.below(3)) {
    case 0:
      soup.simplices[facet][0] = point;
      break;
    case 1:
      soup.add(corners, -1);
      break;
    default:
      const Vector<D> from = soup.points[corners[0]];
      std::replace(soup.points.begin(), soup.points.end(), from,
                   Vector<D>(from + choices.oneOf({0.25, 0.5, 1.0}) * (soup.points[point] - from)));
    }
  }
}

void checkSurface(const Facets<3>& facets, const Generators<3>& generators) {
  ValuedMesh<3, 3> mesh{facets, {}};
  mesh.values.assign(facets.simplices.size(), {1, 1, 1});
  const SurfaceMedium medium(mesh, SurfaceMedium::boxRound(facets.bounds()), true, Execution());
  const Tessellation<3> cells =
      medium.tessellate(State<3>(generators), {OutputType::Simplices}, Execution());
  std::vector<double> areas(cells.state.size());
  for (int k = 0; k < cells.pieces->size(); ++k) {
    cells.pieces->forEachSimplexOf<3>(k, [&](const Facet<3>& triangle) {
      areas[cells.pieces->generators[k]] += measureOf<3, 3>(triangle) / medium.totalMass();
    });
  }
  require(std::abs(std::accumulate(areas.begin(), areas.end(), 0.0) - 1) < 1e-10, "the area");
  for (int i = 0; i < count(areas); ++i) {
    require(std::abs(areas[i] - cells.state.cell(i).volume / medium.totalMass()) < 1e-10,
            "the triangles' area");
  }
  checkEnergyFalls<3>(medium, generators, Method::Accelerated);
}

template <int D>
void checkShapedProblem(Choices& choices) {
  const int recipe = choices.below(16);
  const bool isDamaged = choices.below(4) == 3;
  std::array<std::uint8_t, 20> flaws{};
  std::generate_n(flaws.begin(), isDamaged ? flaws.size() : 0, [&] { return choices.below(256); });
  BlockProblem<D> problem(choices);
  if (Choices own(flaws.data(), flaws.size()); isDamaged) {
    damage(problem.soup, own);
  }
  const Facets<D> boundary = Enclosure<D>::of(problem.soup, 0, Execution()).boundary;
  require(isDamaged || boundary.size() > 0, "boxes enclose something");
  if (boundary.size() == 0) {
    return;
  }
  const SolidMedium<D> medium(
      {Solid<D>(boundary, Execution()),
       std::make_unique<UniformDensity<D>>(SolidMedium<D>::boxRound(boundary.bounds())), false,
       true},
      Execution());
  if (!(medium.totalMass() > 1e-9 * problem.volume())) {
    require(isDamaged, "boxes have a volume");
    return;
  }
  if (recipe < 2) {
    return checkEnergyFalls<D>(medium, problem.generators, static_cast<Method>(recipe));
  }
  if constexpr (D == 3) {
    if (recipe < 4) {
      return checkSurface(boundary, problem.generators);
    }
  }
  const Tessellation<D> cells =
      medium.tessellate(State<D>(problem.generators),
                        {recipe < 10 ? OutputType::Cells : OutputType::Simplices}, Execution());
  require(isDamaged || cells.pieces->flawCount == 0, "boxes are filled without a flaw");
  checkPieces(cells, isDamaged ? medium.totalMass() : problem.volume());
  if constexpr (D == 3) {
    if (!isDamaged) {
      checkFacesMatch(*cells.pieces, boundary);
    }
  }
  for (int i = 0; !isDamaged && i < cells.state.size(); ++i) {
    require(std::abs(cells.state.cell(i).volume - problem.volumeOfCell(cells.state.seedIds[i])) <
                (1e-9 + 100 * problem.hair) * problem.volume(),
            "the half-planes' volume");
  }
}

template <int D>
Facets<D> sidesOfBox(const Box<D>& box, const Eigen::Matrix<double, D, D>& turn) {
  const Domain<D> domain(box);
  Facets<D> sides{domain.cornerPositions(), domain.facets()};
  for (Vector<D>& point : sides.points) {
    point = turn * point;
  }
  return sides;
}

/// Boxes on a grid share planes, edges and corners. The volume of their union is a count of voxels.
template <int D>
void checkUnionOfBoxes(Choices& choices) {
  constexpr int side = 4;
  const Vector<3> axis = choices.oneOf<Vector<3>>({Vector<3>::UnitZ(), Vector<3>(2, 3, 6) / 7});
  const Eigen::Matrix<double, D, D> turn =
      Eigen::AngleAxisd(choices.oneOf({0.0, 0.7}), D == 2 ? Vector<3>::UnitZ() : axis)
          .matrix()
          .template topLeftCorner<D, D>();
  Shells<D> shells;
  std::vector<Box<D>> boxes(2 + choices.below(4));
  for (Box<D>& box : boxes) {
    for (int k = 0; k < D; ++k) {
      const int low = choices.below(side);
      box.min()[k] = low;
      box.max()[k] = low + 1 + choices.below(side - low);
    }
    shells.append(sidesOfBox<D>(box, turn), 1);
  }
  double volume = 0;
  ShiftRange<D>{Shift<D>::Zero(), Shift<D>::Constant(side - 1)}.forEach([&](const Shift<D>& voxel) {
    const Vector<D> centre = voxel.template cast<double>().array() + 0.5;
    volume += std::any_of(boxes.begin(), boxes.end(),
                          [&](const Box<D>& box) { return box.contains(centre); });
  });
  const Facets<D> boundary = boundaryWhere<D>(
      shells, std::vector<int>(boxes.size(), 1),
      [](const WindingNumbers& windings) { return !windings.empty(); }, Execution());
  const SolidMedium<D> medium(
      {Solid<D>(boundary, Execution()),
       std::make_unique<UniformDensity<D>>(SolidMedium<D>::boxRound(boundary.bounds())), false,
       true},
      Execution());
  require(std::abs(medium.totalMass() - volume) < 1e-11 * volume, "the union's volume");
  Generators<D> generators;
  for (const Vector<D>& place :
       medium.sample(1 + choices.below(12), 0, Random(choices.below(256)), Execution())) {
    generators.push_back({place, 0});
  }
  checkPieces(medium.tessellate(State<D>(generators), {}, Execution()), volume);
}

} // namespace

void checkShape(const std::uint8_t* bytes, std::size_t size) {
  Choices choices(bytes, size);
  if (choices.below(5) == 4) {
    return choices.flip() ? checkUnionOfBoxes<3>(choices) : checkUnionOfBoxes<2>(choices);
  }
  choices.flip() ? checkShapedProblem<3>(choices) : checkShapedProblem<2>(choices);
}

} // namespace powercells::testing
