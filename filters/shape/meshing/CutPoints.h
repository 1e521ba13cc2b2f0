#pragma once

#include "diagram/PowerDiagram.h"
#include "shape/cutting/FacetCut.h"

namespace powercells {

/// Gives the corners of all pieces accurate positions, and the same index in every piece that has
/// them. Returns the points: those of the facets, and then the others.
template <int D>
std::vector<Vector<D>> numberCorners(const FacetCut<D>& cut, const PowerDiagram<D>& diagram,
                                     const Facets<D>& facets, const Execution& execution);

/// Adds a point for each of the diagram's simplices. Returns the index of the first.
template <int D>
int appendVertices(const PowerDiagram<D>& diagram, std::vector<Vector<D>>& points) {
  const int first = count(points);
  const auto& simplices = diagram.triangulation().simplices();
  for (int simplex = 0; simplex < count(simplices); ++simplex) {
    points.push_back(simplices[simplex].isRemoved() ? Vector<D>::Zero()
                                                    : diagram.vertices()[simplex]);
  }
  return first;
}

} // namespace powercells
