#include "diagram/CellShape.h"

namespace powercells {

template <int D>
Moments<D> shapeOf(const CellFaces<D>& faces) {
  if (faces.begin() == faces.end()) {
    return {};
  }
  // The cell is a union of simplices with a common apex. One of its own vertices is a better apex
  // than the generator, which may be far outside: no term is then negative.
  const PowerDiagram<D>& diagram = faces.diagram();
  const Vector<D> apex = faces.corner(*faces.begin(), 0);
  Moments<D> sums;
  double surface = 0;
  const auto add = [&sums](double volume, const Vector<D>& sum, double sumOfSquares) {
    sums += {volume, volume * sum, volume * (sumOfSquares + sum.squaredNorm())};
  };
  for (const Face& face : faces) {
    const Vector<D> a = faces.corner(face, 0) - apex;
    Vector<D> b = faces.corner(face, 1) - apex;
    if constexpr (D == 2) {
      add(a.x() * b.y() - a.y() * b.x(), a + b, a.squaredNorm() + b.squaredNorm());
      surface += (b - a).template lpNorm<1>();
    } else {
      for (int k = 2; k < face.size; ++k) {
        const Vector<D> c = faces.corner(face, k) - apex;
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
  return aboutApex.movedBy(diagram.positionOf(faces.cell()) - apex);
}

POWERCELLS_INSTANTIATE(shapeOf);

} // namespace powercells
