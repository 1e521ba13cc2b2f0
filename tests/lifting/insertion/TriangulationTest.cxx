#include "lifting/insertion/Triangulation.h"

#include "Cases.h"
#include "lifting/insertion/SpatialOrder.h"
#include "lifting/predicates/DualVertex.h"
#include "lifting/predicates/GridPredicates.h"
#include "lifting/predicates/LiftedRow.h"
#include "lifting/predicates/NeighbourConflicts.h"
#include "lifting/predicates/Predicates.h"

#include <numeric>
#include <set>

namespace powercells::testing {
namespace {

template <typename T>
class Lifting : public ::testing::Test {};
TYPED_TEST_SUITE(Lifting, Dimensions);

template <int D>
std::vector<int> spatialOrderOf(const Generators<D>& points) {
  return spatialOrder<D>(
      count(points), [&](int i) { return points[i].position; }, Execution());
}

template <int D>
Triangulation<D> triangulate(const Domain<D>& domain, const Generators<D>& points,
                             const std::vector<int>& order) {
  Triangulation<D> triangulation;
  triangulation.reset(domain.walls(), domain.corners());
  for (const int i : order) {
    triangulation.add(points[i], i);
  }
  triangulation.insertAdded(Execution(0));
  return triangulation;
}

/// Each simplex as the ranks of its points and the indices of its walls, made negative.
template <int D>
std::set<std::set<int>> simplicesByRank(const Triangulation<D>& triangulation) {
  const Sites<D>& sites = triangulation.sites();
  std::set<std::set<int>> result;
  for (const Simplex<D>& simplex : triangulation.simplices()) {
    if (!simplex.isRemoved()) {
      std::set<int> ranks;
      for (const int site : simplex.sites) {
        ranks.insert(sites.isWall(site) ? ~site : static_cast<int>(sites.rank(site)));
      }
      result.insert(ranks);
    }
  }
  return result;
}

template <int D>
void expectRegular(const Triangulation<D>& triangulation) {
  const Sites<D>& sites = triangulation.sites();
  const Simplices<D>& simplices = triangulation.simplices();
  for (int index = 0; index < count(simplices); ++index) {
    const Simplex<D>& simplex = simplices[index];
    for (int corner = 0; corner <= D && !simplex.isRemoved(); ++corner) {
      if (const int site = simplex.sites[corner]; !sites.isWall(site)) {
        ASSERT_EQ(exactOrientation<D>(sites, facetOf<D>(simplex.sites, corner), site), 1);
      }
      if (const FacetLink link = simplex.across[corner]; link.exists()) {
        ASSERT_EQ(simplices[link.simplex()].across[link.corner()].simplex(), index);
      }
    }
    for (int site = sites.wallCount(); site < sites.size() && !simplex.isRemoved(); ++site) {
      if (std::count(simplex.sites.begin(), simplex.sites.end(), site) == 0) {
        ASSERT_FALSE(exactlyConflicts<D>(sites, simplex.sites, site));
      }
    }
  }
}

TYPED_TEST(Lifting, IsTheLowerHullWhateverTheOrderOfInsertion) {
  constexpr int D = TypeParam::value;
  for (int trial = 0; trial < 200 * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    const Domain<D> domain = anyDomain<D>(random);
    const Generators<D> points = generatorsFor<D>(trial, 60, random);
    std::vector<int> order = spatialOrderOf(points);
    const Triangulation<D> triangulation = triangulate(domain, points, order);
    expectRegular(triangulation);
    std::iota(order.rbegin(), order.rend(), 0);
    EXPECT_EQ(simplicesByRank(triangulation), simplicesByRank(triangulate(domain, points, order)));
  }
}

TYPED_TEST(Lifting, FillsACavityOfHundredsOfSimplices) {
  constexpr int D = TypeParam::value;
  Random random(0);
  const Domain<D> domain(unitBox<D>());
  Triangulation<D> triangulation;
  triangulation.reset(domain.walls(), domain.corners());
  for (int i = 0; i < 300; ++i) {
    triangulation.add(
        {0.4 * (anyPoint<D>(random).array() - 0.5).matrix().normalized().array() + 0.5, 0}, i);
  }
  triangulation.insertAdded(Execution());
  triangulation.add({Vector<D>::Constant(0.5), 0}, 300);
  triangulation.insertAdded(Execution());
  expectRegular(triangulation);
}

TYPED_TEST(Lifting, TestsAllNeighboursAtOnceAsItWouldEachExactly) {
  constexpr int D = TypeParam::value;
  int settled = 0;
  for (int trial = 0; trial < 40 * stress(); ++trial) {
    Random random(trial);
    const Generators<D> points = generatorsFor<D>(trial, 60, random);
    const Triangulation<D> whole =
        triangulate(anyDomain<D>(random), points, spatialOrderOf(points));
    const Sites<D>& sites = whole.sites();
    for (const Simplex<D>& simplex : whole.simplices()) {
      if (sites.isWall(detail::lowest(simplex.sites))) {
        continue;
      }
      std::array<int, D + 1> farCorners{};
      for (int k = 0; k <= D; ++k) {
        farCorners[k] =
            whole.simplices()[simplex.across[k].simplex()].sites[simplex.across[k].corner()];
      }
      Sites<D> more = sites;
      more.add(generatorsFor<D>(trial, 60, random)[0], count(points));
      const FacetSets sets = quickConflictsBeyond<D>(more, simplex.sites, farCorners, sites.size());
      for (int k = 0; k <= D; ++k) {
        if ((sets.doubtful >> k & 1U) == 0) {
          ++settled;
          ASSERT_EQ((sets.conflicting >> k & 1U) != 0,
                    exactlyConflicts<D>(more, whole.simplices()[simplex.across[k].simplex()].sites,
                                        sites.size()));
        }
      }
    }
  }
  EXPECT_GT(settled, 500);
}

TEST(Predicates, TellPointsOneUlpFromALineOrACircle) {
  const double ulp = epsilon / 2;
  for (int i = 0; i < 16; ++i) {
    for (int j = 0; j < 16; ++j) {
      Sites<2> sites;
      for (const Vector<2>& point : {Vector<2>(12, 12), {24, 24}, {0.5 + i * ulp, 0.5 + j * ulp}}) {
        sites.add({point, 0}, sites.size());
      }
      EXPECT_EQ(orientation<2>(sites, {0, 1}, 2), (j > i) - (j < i));
    }
  }
  for (const double nudge : {-ulp, ulp}) {
    Sites<2> sites;
    for (const Vector<2>& point :
         {Vector<2>(0.1, 0.3), {0.7, 0.3}, {0.7, 0.9}, {0.1, 0.9 + nudge}}) {
      sites.add({point, 0}, sites.size());
    }
    EXPECT_EQ(conflicts<2>(sites, {0, 1, 2}, 3), nudge < 0);
  }
}

TYPED_TEST(Lifting, ShortIntegersAgreeWithLongOnes) {
  constexpr int D = TypeParam::value;
  int answered = 0;
  for (int trial = 0; trial < 5000 * stress(); ++trial) {
    Random random(trial);
    Sites<D> sites;
    sites.reset(Domain<D>(unitBox<D>()).walls());
    for (const Generator<D>& point : trial % 2 == 0 ? anyGenerators<D>(D + 2, 1, random)
                                                    : tiedGenerators<D>(D + 2, 3, random)) {
      sites.add(point, sites.size());
    }
    const int query = sites.size() - 1;
    std::array<int, D + 1> simplex{};
    Rectangle<Dyadic, D + 1> lifted;
    Rectangle<Dyadic, D> offsets;
    for (int k = 0; k <= D; ++k) {
      simplex[k] = below(6, random) == 0 ? below(2 * D, random) : sites.wallCount() + k;
      lifted[k] = liftedRow<Dyadic>(sites, simplex[k], sites.point(query));
      offsets[std::max(k - 1, 0)] =
          offsetRow<Dyadic>(sites, simplex[k], sites.point(query).position);
    }
    const std::optional<int> height = liftedSignOnGrid<D>(sites, simplex, query);
    const std::optional<int> volume = orientationOnGrid<D>(sites, facetOf<D>(simplex, 0), query);
    ASSERT_TRUE(!height || *height == determinant<Dyadic>(lifted).sign()) << trial;
    ASSERT_TRUE(!volume || *volume == determinant<Dyadic>(offsets).sign()) << trial;
    answered += static_cast<int>(height && volume);
  }
  EXPECT_GT(answered, 4500 * stress());
}

/// The sites all but tie at a point of the wall, by amounts on both sides of the error bounds.
TYPED_TEST(Lifting, ConflictsAtAWallAgreeWithLongIntegers) {
  constexpr int D = TypeParam::value;
  for (int trial = 0; trial < 5000 * stress(); ++trial) {
    Random random(trial);
    const Vector<D> vertex = anyPoint<D>(random);
    const Vector<D> normal = anyPoint<D>(random).array() - 0.5;
    const double reach = std::pow(10, -below(6, random));
    Sites<D> sites;
    sites.reset({{normal, normal.dot(vertex)}});
    for (int k = 0; k <= D; ++k) {
      const Vector<D> position = vertex + reach * anyPoint<D>(random);
      const double miss =
          k == D ? (random.uniform() - 0.5) * std::pow(10, -8 - below(12, random)) : 0;
      sites.add({position, (position - vertex).squaredNorm() + miss * reach}, k);
    }
    std::array<int, D + 1> simplex{};
    std::iota(simplex.begin(), simplex.end(), 0);
    std::swap(simplex[0], simplex[below(D + 1, random)]);
    Rectangle<Dyadic, D + 1> rows;
    for (int k = 0; k <= D; ++k) {
      rows[k] = liftedRow<Dyadic>(sites, simplex[k], sites.point(D + 1));
    }
    const int sign = determinant<Dyadic>(rows).sign() * (D == 2 ? 1 : -1);
    ASSERT_TRUE(sign == 0 || conflicts<D>(sites, simplex, D + 1) == (sign > 0)) << trial;
  }
}

TEST(DualVertex, IsAccurateForASliver) {
  // Four points of a sphere about the origin, by their weights, that are all but in one plane.
  for (const double height : {0x1p-10, 0x1p-20, 0x1p-23}) {
    Sites<3> sites;
    for (const Vector<3>& point :
         {Vector<3>(3, 1, 4), {1, 5, 6}, {-2, 6, 4}, {5, -3, 2 + height}}) {
      sites.add({point, point.squaredNorm()}, sites.size());
    }
    EXPECT_LT(dualVertex<3>(sites, {0, 1, 2, 3}, 1e-14).norm(), 1e-14);
  }
}

TYPED_TEST(Lifting, SpatialOrderStepsToANeighbourEvenInATinyCluster) {
  constexpr int D = TypeParam::value;
  constexpr int side = 16;
  constexpr double step = 0x1p-40;
  Generators<D> points{{Vector<D>::Ones(), 0}};
  for (int code = 0; code < std::pow(side, D); ++code) {
    points.push_back({step * Eigen::Vector3i(code % side, code / side % side, code / side / side)
                                 .head<D>()
                                 .template cast<double>(),
                      0});
  }
  const std::vector<int> order = spatialOrderOf(points);
  for (int k = 2; k < count(points) - 1; ++k) {
    ASSERT_EQ((points[order[k]].position - points[order[k - 1]].position).norm(), step);
  }
}

} // namespace
} // namespace powercells::testing
