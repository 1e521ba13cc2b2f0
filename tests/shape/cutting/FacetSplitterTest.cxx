#include "shape/cutting/FacetSplitter.h"

#include "Cases.h"
#include "shape/cutting/DiagramNeighbours.h"
#include "shape/cutting/FacetClipper.h"

#include <map>

namespace powercells::testing {
namespace {

/// The corners of each cell's piece, by the lines that lead to them and on from them.
template <int D>
std::map<std::array<int, 3>, Vector<D>> cornersIn(PieceList<D>& list) {
  list.finish();
  std::map<std::array<int, 3>, Vector<D>> found;
  for (const auto& [corners, facet, cell] : list.pieces()) {
    for (int k = 0; k < corners.size(); ++k) {
      const int before = D == 2 ? k : corners.round(k + corners.size() - 1).line;
      EXPECT_TRUE(found.insert({{cell, before, corners[k].line}, corners[k].position}).second);
    }
  }
  return found;
}

/// Of any size and slenderness, or on a grid that tied generators share but for a little noise.
template <int D>
Facet<D> anyFacet(bool isTied, Random& random) {
  const double size = std::pow(0.5, 1 + below(4, random));
  const double noise = std::pow(0.01, 2 + below(8, random));
  const Vector<D> corner = anyPoint<D>(random);
  Facet<D> facet;
  for (Vector<D>& point : facet) {
    point = corner + size * anyPoint<D>(random);
    if (isTied) {
      point = (12 * point.array()).round() / 12 + noise * anyPoint<D>(random).array();
    }
  }
  if (below(4, random) == 0) {
    facet[0] = facet[1] + std::sqrt(noise) * (facet[0] - facet[1]);
  }
  return facet;
}

/// Returns the number of pieces that it found.
template <int D>
int expectThePiecesOfTheClipper(const Neighbours<D>& neighbours, FacetSplitter<D>& splitter,
                                const Facet<D>& facet) {
  int cell = 0;
  while (neighbours.isKnownEmpty(cell)) {
    ++cell;
  }
  PieceList<D> split;
  if (!splitter.split(facet, 0, cell, split)) {
    EXPECT_TRUE(split.pieces().empty());
    return 0;
  }
  PieceList<D> clipped;
  FacetClipper<D> clipper(neighbours);
  std::vector<int> beyond;
  for (cell = 0; cell < neighbours.cellCount(); ++cell) {
    if (!neighbours.isKnownEmpty(cell)) {
      clipper.clip(facet, 0, cell, clipped, beyond);
    }
  }
  const auto quick = cornersIn(split);
  const auto exact = cornersIn(clipped);
  const auto agree = [](const auto& a, const auto& b) {
    return a.first == b.first && (a.second - b.second).norm() < 1e-12;
  };
  EXPECT_TRUE(std::equal(quick.begin(), quick.end(), exact.begin(), exact.end(), agree));
  return count(split.pieces());
}

template <typename Dimension>
class Splitting : public ::testing::Test {};
TYPED_TEST_SUITE(Splitting, Dimensions);

TYPED_TEST(Splitting, GivesThePiecesThatExactClippingGives) {
  constexpr int D = TypeParam::value;
  std::array<int, 5> facetsWith{};
  for (int trial = 0; trial < 20 * stress(); ++trial) {
    SCOPED_TRACE(trial);
    Random random(trial);
    PowerDiagram<D> diagram(Domain<D>(Box<D>(Vector<D>::Constant(-1), Vector<D>::Constant(2))));
    diagram.build(generatorsFor<D>(trial, 200, random), Execution());
    DiagramNeighbours<D> neighbours(diagram);
    neighbours.update([](const CellFaces<D>& /*faces*/) {}, Execution());
    FacetSplitter<D> splitter(neighbours);
    for (int k = 0; k < 100; ++k) {
      const Facet<D> facet = anyFacet<D>(trial % 2 == 1, random);
      ++facetsWith[std::min(expectThePiecesOfTheClipper<D>(neighbours, splitter, facet), 4)];
    }
  }
  for (const int facetCount : facetsWith) {
    EXPECT_GT(facetCount, 10 * stress());
  }
  EXPECT_LT(facetsWith[0], 700 * stress());
}

} // namespace
} // namespace powercells::testing
