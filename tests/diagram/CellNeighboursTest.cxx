#include "diagram/CellNeighbours.h"

#include "Cases.h"
#include "diagram/CellFaces.h"

namespace powercells::testing {
namespace {

TEST(CellNeighbours, AreTheSitesBeyondTheFaces) {
  for (int trial = 0; trial < 20 * stress(); ++trial) {
    Random random(trial);
    PowerDiagram<3> diagram(anyDomain<3>(random));
    diagram.build(generatorsFor<3>(trial, 200, random), Execution());
    CellNeighbours neighbours(diagram);
    CellFaces<3> faces(diagram);
    for (int cell = 0; cell < diagram.cellCount(); ++cell) {
      std::vector<int> found;
      neighbours.appendTo(found, cell);
      std::vector<int> beyond;
      for (const Face& face : faces.of(cell)) {
        if (!diagram.sites().isWall(face.neighbour)) {
          beyond.push_back(face.neighbour);
        }
      }
      ASSERT_TRUE(std::is_permutation(found.begin(), found.end(), beyond.begin(), beyond.end()))
          << trial << ' ' << cell;
    }
  }
}

} // namespace
} // namespace powercells::testing
