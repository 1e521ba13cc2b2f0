#include "shape/meshing/Films.h"

#include <set>
#include <tuple>

namespace powercells {
namespace {

std::vector<Edge> turnedOver(std::vector<Edge> edges) {
  for (Edge& edge : edges) {
    std::swap(edge[0], edge[1]);
  }
  return edges;
}

template <int D>
bool isWiderThan(double tolerance, const Face& face, const CellFaces<D>& faces) {
  const Vector<D> first = faces.corner(face, 0);
  if constexpr (D == 2) {
    return (faces.corner(face, 1) - first).norm() > tolerance;
  } else {
    for (int k = 2; k < face.size; ++k) {
      const Vector<D> from = faces.corner(face, k - 1) - first;
      const Vector<D> to = faces.corner(face, k) - first;
      if (from.cross(to).squaredNorm() >
          tolerance * tolerance * std::max(from.squaredNorm(), to.squaredNorm())) {
        return true;
      }
    }
    return false;
  }
}

/// Joins those outlines of one cell that have the same thing beyond them.
void joinAlike(std::vector<Outline>& outlines) {
  const auto isBefore = [](const Outline& a, const Outline& b) {
    return std::tie(a.side, a.beyond) < std::tie(b.side, b.beyond);
  };
  std::stable_sort(outlines.begin(), outlines.end(), isBefore);
  for (Outline& outline : std::exchange(outlines, {})) {
    if (outlines.empty() || isBefore(outlines.back(), outline)) {
      outlines.push_back(std::move(outline));
    } else {
      std::vector<Edge>& edges = outlines.back().edges;
      edges.insert(edges.end(), outline.edges.begin(), outline.edges.end());
    }
  }
}

} // namespace

/// A vertex fixes the plane accurately even where the generators are far away. The faces of no
/// width that a lattice has would make every cell seem tied.
template <int D>
void FilmFinder<D>::goTo(const CellFaces<D>& faces) {
  const PowerDiagram<D>& diagram = faces.diagram();
  tolerance_ = diagram.domain().resolution();
  borders_.clear();
  for (const Face& face : faces) {
    if (!diagram.sites().isWall(face.neighbour) && isWiderThan(tolerance_, face, faces)) {
      borders_.push_back({faces.normalOf(face).normalized(), faces.corner(face, 0),
                          diagram.generatorOf(face.neighbour - diagram.siteOf(0))});
    }
  }
}

template <int D>
bool FilmFinder<D>::hasATie(const FacetPiece<D>& piece) const {
  int before = piece.corners[piece.corners.size() - 1].line;
  for (const PieceCorner<D>& corner : piece.corners) {
    const int makers = (corner.line >= 0 ? 1 : 0) + (D == 3 && before >= 0 ? 1 : 0);
    if (std::count_if(borders_.begin(), borders_.end(),
                      [&](const Border& border) { return liesOn(corner, border); }) > makers) {
      return true;
    }
    before = corner.line;
  }
  return false;
}

template <int D>
int FilmFinder<D>::generatorBehind(const FacetPiece<D>& piece) const {
  for (const Border& border : borders_) {
    const auto isOnBorder = [&](const PieceCorner<D>& corner) { return liesOn(corner, border); };
    if (std::all_of(piece.corners.begin(), piece.corners.end(), isOnBorder) &&
        border.normal.dot(areaVectorOf(facets_.cornersOf(piece.facet))) < 0) {
      return border.beyond;
    }
  }
  return -1;
}

void handOver(const std::vector<Outline>& films, std::vector<std::vector<Outline>>& byGenerator) {
  std::set<int> changed;
  const auto add = [&](int generator, int beyond, int side, const std::vector<Edge>& edges) {
    byGenerator[generator].push_back({generator, beyond, side, edges});
    changed.insert(generator);
  };
  for (const Outline& film : films) {
    const int own = film.generator;
    const int heir = film.beyond;
    add(heir, -1, film.side, film.edges);
    add(std::min(own, heir), std::max(own, heir), -1,
        own < heir ? film.edges : turnedOver(film.edges));
  }
  for (const int generator : changed) {
    joinAlike(byGenerator[generator]);
  }
}

template class FilmFinder<2>;
template class FilmFinder<3>;

} // namespace powercells
