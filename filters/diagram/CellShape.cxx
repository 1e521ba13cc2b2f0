#include "diagram/CellShape.h"

namespace powercells {

template <int D>
Moments<D> shapeOf(const PowerDiagram<D>& diagram, int cell, const std::vector<Face>& faces) {
  if (faces.empty()) {
    return {};
  }
  // The cell is a union of simplices with a common apex. One of its own vertices is a better apex
  // than the generator, which may be far outside: no term is then negative.
  const std::vector<Vector<D>>& vertices = diagram.vertices();
  const Vector<D>& apex = vertices[faces[0].vertices[0]];
  Moments<D> sums;
  double surface = 0;
  const auto add = [&sums](double volume, const Vector<D>& sum, double sumOfSquares) {
    sums += {volume, volume * sum, volume * (sumOfSquares + sum.squaredNorm())};
  };
  for (const Face& face : faces) {
    const Vector<D> a = vertices[face.vertices[0]] - apex;
    Vector<D> b = vertices[face.vertices[1]] - apex;
    if constexpr (D == 2) {
      add(a.x() * b.y() - a.y() * b.x(), a + b, a.squaredNorm() + b.squaredNorm());
      surface += (b - a).template lpNorm<1>();
    } else {
      for (int k = 2; k < face.size; ++k) {
        const Vector<D> c = vertices[face.vertices[k]] - apex;
        const Vector<D> normal = (b - a).cross(c - a);
        add(normal.dot(a), a + b + c, a.squaredNorm() + b.squaredNorm() + c.squaredNorm());
        surface += normal.template lpNorm<1>() / 2;
        b = c;
      }
    }
  }
  constexpr double factorial = D == 2 ? 2 : 6;
  const Moments<D> aboutApex{sums.mass / factorial, sums.first / (factorial * (D + 1)),
                             sums.second / (factorial * (D + 1) * (D + 2))};
  if (aboutApex.mass <= surface * diagram.domain().resolution() / 2) {
    return {};
  }
  return aboutApex.movedBy(diagram.positionOf(cell) - apex);
}

template Moments<2> shapeOf(const PowerDiagram<2>&, int, const std::vector<Face>&);
template Moments<3> shapeOf(const PowerDiagram<3>&, int, const std::vector<Face>&);

} // namespace powercells
