#include "shape/boolean/Selection.h"

#include "geometry/SimplexIntegrals.h"
#include "geometry/Welding.h"
#include "geometry/planar/PlanarRegion.h"
#include "shape/boolean/Arrangement.h"
#include "support/Error.h"
#include "support/Random.h"

namespace powercells {
namespace {

template <int D>
Facets<D> perturbed(const Shells<D>& shells, const std::vector<int>& growths, double shift,
                    Random random) {
  std::vector<Vector<D>> normals(shells.points.size(), Vector<D>::Zero());
  for (int facet = 0; facet < shells.size(); ++facet) {
    const Facet<D> at = shells.cornersOf(facet);
    const Vector<D> normal = growths[shells.shellOf[facet]] * areaVectorOf(at).stableNormalized();
    for (int k = 0; k < D; ++k) {
      const double cosine = (at[(k + 1) % D] - at[k])
                                .stableNormalized()
                                .dot((at[(k + D - 1) % D] - at[k]).stableNormalized());
      normals[shells.simplices[facet][k]] +=
          (D == 2 ? 1 : std::acos(std::clamp(cosine, -1.0, 1.0))) * normal;
    }
  }
  Facets<D> moved = shells;
  for (int k = 0; k < count(normals); ++k) {
    const Vector<D> noise = Vector<D>::NullaryExpr([&] { return random.uniform() - 0.5; });
    moved.points[k] += shift * (normals[k].stableNormalized() + 0.2 * noise);
  }
  return moved;
}

/// One try, with one random shift of the points.
template <int D>
class Selector {
public:
  Selector(const Shells<D>& shells, Facets<D> moved, double shift, const SelectionRule& rule,
           const Execution& execution)
      : shells_(shells), rule_(rule), tree_(std::move(moved), execution),
        arrangement_(shells, tree_, shift, execution), moved_(arrangement_.movedPoints()),
        welded_(firstNearEach<D>(arrangement_.points(), 4 * shift, execution)) {}

  /// Nothing if rounding has left some piece open.
  std::optional<Selection<D>> select(const Execution& execution) const {
    std::vector<std::optional<Pieces>> found(shells_.size());
    execution.forEach(shells_.size(), 64, [&](int facet) { found[facet] = piecesOf(facet); });
    Selection<D> all;
    all.points = arrangement_.points();
    for (int facet = 0; facet < shells_.size(); ++facet) {
      const std::optional<Pieces>& own = found[facet];
      if (!own) {
        return std::nullopt;
      }
      all.simplices.insert(all.simplices.end(), own->begin(), own->end());
      all.origins.resize(all.simplices.size(), facet);
    }
    const std::vector<int> net = netMultiplicitiesOf<D>(all);
    Selection<D> kept{{all.points, {}}, {}};
    for (int k = 0; k < all.size(); ++k) {
      std::swap(all.simplices[k][0], all.simplices[k][net[k] < 0 ? 1 : 0]);
      kept.simplices.insert(kept.simplices.end(), std::abs(net[k]), all.simplices[k]);
      kept.origins.resize(kept.simplices.size(), all.origins[k]);
    }
    return kept;
  }

private:
  using Pieces = std::vector<std::array<int, D>>;

  /// At a place on a facet.
  WindingNumbers windingsAhead(int facet, const Vector<D>& place) const {
    const Vector<D> area = areaVectorOf(tree_.facets().cornersOf(facet));
    int axis = 0;
    area.cwiseAbs().maxCoeff(&axis);
    WindingNumbers windings = shells_.windingsAt(place, tree_, axis, facet);
    shells_.cross(facet, area[axis] > 0 ? 0 : -1, windings);
    return windings;
  }

  int verdictOn(int facet, const WindingNumbers& ahead) const {
    WindingNumbers behind = ahead;
    shells_.cross(facet, 1, behind);
    return rule_(facet, behind, ahead);
  }

  std::optional<Pieces> piecesOf(int facet) const {
    Pieces pieces;
    if constexpr (D == 2) {
      const std::vector<int> path = arrangement_.pathAlong(shells_.simplices[facet]);
      for (int k = 1; k < count(path); ++k) {
        const Vector<2> middle = (moved_[path[k - 1]] + moved_[path[k]]) / 2;
        if (const int verdict = verdictOn(facet, windingsAhead(facet, middle)); verdict != 0) {
          pieces.push_back(
              {welded_[path[verdict > 0 ? k - 1 : k]], welded_[path[verdict > 0 ? k : k - 1]]});
        }
      }
    } else {
      const std::array<std::vector<Edge>, 2> outlines = outlinesIn(facet);
      for (const int turned : {0, 1}) {
        if (!addTriangles(facet, outlines[turned], turned == 1, pieces)) {
          return std::nullopt;
        }
      }
    }
    return pieces;
  }

  /// Of what is kept of a triangle as it is, and of what is turned over. One ray gives the winding
  /// numbers at one place, and the cuts on the way from there give those at any other.
  std::array<std::vector<Edge>, 2> outlinesIn(int facet) const {
    const Facet<3> corners = tree_.facets().cornersOf(facet);
    const Projection flat(corners);
    Random random(facet);
    const Vector<3> start = pointAt<3, 3>((anyShares<3>(random).array() + 1).matrix() / 4, corners);
    const WindingNumbers atStart = windingsAhead(facet, start);
    const auto& cuts = arrangement_.cutsOf(facet);
    const auto lineOf = [&](const Edge& ends) {
      return Facet<2>{flat(moved_[ends[0]]), flat(moved_[ends[1]])};
    };
    std::array<std::vector<Edge>, 2> outlines;
    const auto add = [&](const Edge& edge, const WindingNumbers& left) {
      if (const int verdict = verdictOn(facet, left); verdict != 0) {
        outlines[verdict < 0 ? 1 : 0].push_back(edge);
      }
    };
    // The rim comes first, as the lines −3 to −1.
    for (int line = -3; line < count(cuts); ++line) {
      const auto& rim = shells_.simplices[facet];
      const Edge ends = line < 0 ? Edge{rim[line + 3], rim[(line + 4) % 3]} : cuts[line].ends;
      const std::vector<int> path = arrangement_.pathAlong(ends);
      for (int k = 1; k < count(path); ++k) {
        const Facet<2> way{flat(start), flat((moved_[path[k - 1]] + moved_[path[k]]) / 2)};
        WindingNumbers left = atStart;
        for (int cut = 0; cut < count(cuts); ++cut) {
          if (const int step = cut == line ? std::max(sideOf<2>(lineOf(ends), way[0]), 0)
                                           : crossingSignOf(way, lineOf(cuts[cut].ends));
              step != 0) {
            shells_.cross(cuts[cut].other, step, left);
          }
        }
        add({path[k - 1], path[k]}, left);
        if (line >= 0) {
          shells_.cross(cuts[line].other, -1, left);
          add({path[k], path[k - 1]}, left);
        }
      }
    }
    return outlines;
  }

  /// False unless the outline is closed.
  bool addTriangles(int facet, std::vector<Edge> outline, bool isTurned, Pieces& pieces) const {
    const Projection flat(tree_.facets().cornersOf(facet));
    std::map<int, int> indices;
    std::vector<int> ids;
    std::vector<int> surpluses;
    std::vector<Vector<2>> places;
    for (Edge& edge : outline) {
      for (int& point : edge) {
        const auto [entry, isNew] = indices.emplace(welded_[point], count(ids));
        if (isNew) {
          ids.push_back(welded_[point]);
          places.push_back(flat(arrangement_.points()[welded_[point]]));
          surpluses.push_back(0);
        }
        point = entry->second;
      }
      ++surpluses[edge[0]];
      --surpluses[edge[1]];
    }
    if (std::count(surpluses.begin(), surpluses.end(), 0) < count(surpluses)) {
      return false;
    }
    const double rounding = 64 * epsilon * tree_.boxes().nodes()[0].bounds.sizes().norm();
    for (const auto& [a, b, c] : PlanarRegion(std::move(outline), places, rounding).triangles()) {
      pieces.push_back({ids[a], ids[isTurned ? c : b], ids[isTurned ? b : c]});
    }
    return true;
  }

  const Shells<D>& shells_;
  const SelectionRule& rule_;
  FacetTree<D> tree_;
  Arrangement<D> arrangement_;
  const std::vector<Vector<D>>& moved_;
  std::vector<int> welded_;
};

} // namespace

template <int D>
Selection<D> selectPieces(const Shells<D>& shells, const std::vector<int>& growths,
                          const SelectionRule& rule, const Execution& execution) {
  if (shells.size() == 0) {
    return {};
  }
  const Box<D> bounds = shells.bounds();
  const double reach = bounds.min().cwiseAbs().cwiseMax(bounds.max().cwiseAbs()).norm();
  const bool isClosed =
      std::count(shells.multiplicities.begin(), shells.multiplicities.end(), 0) == 0;
  for (int attempt = 0; attempt < 8; ++attempt) {
    const double shift = std::ldexp(reach, attempt - 32);
    std::optional<Selection<D>> found =
        Selector<D>(shells, perturbed(shells, growths, shift, Random(attempt)), shift, rule,
                    execution)
            .select(execution);
    if (found && (!isClosed || unbalancedAmong<D>(*found).empty())) {
      return std::move(*found);
    }
  }
  throw InputError("A boundary crosses itself or `Domain` in more detail than its coordinates can "
                   "resolve. Merge its nearest points with Clean, and a Tolerance of 1e-6.");
}

POWERCELLS_INSTANTIATE(selectPieces);

} // namespace powercells
