#include "curved/tensors/TensorIntegrals.h"

#include "density/points/PointMasses.h"
#include "geometry/Clipping.h"

namespace powercells {
namespace {

template <int D>
struct TensorPiece {
  int site;
  Corners<D, D + 1> corners;
};

template <int D>
struct TensorBox {
  Box<D> box;
  Entrants entrants;
};

/// Divides boxes into simplices that each lie in one cell.
template <int D>
class TensorDivider {
public:
  struct Sizes {
    /// The most that the quadratic part of a border's equation may be of its linear part.
    double bend;
    double longest;
    double shortest;
    double resolution;
  };

  TensorDivider(const TensorLevels<D>& levels, const Sizes& sizes)
      : levels_(levels), sizes_(sizes) {}

  /// Leaves those that are still waiting after so many halvings.
  void add(const Box<D>& box, const Entrants& outer, int halvings) {
    Entrants entrants;
    levels_.narrow(box, outer, entrants, sizes_.resolution);
    int axis = 0;
    const double side = box.sizes().maxCoeff(&axis);
    if (entrants.sites.empty()) {
      return;
    }
    if (halvings == 0) {
      waiting.push_back({box, std::move(entrants)});
    } else if (side > sizes_.shortest && (side > sizes_.longest || !isPlain(box, entrants))) {
      for (int k = 0; k < 2; ++k) {
        Box<D> half = box;
        (k == 0 ? half.max() : half.min())[axis] = box.center()[axis];
        add(half, entrants, halvings - 1);
      }
    } else {
      std::array<int, D> axes{};
      std::iota(axes.begin(), axes.end(), 0);
      do {
        divideSimplex(box, axes, entrants);
      } while (std::next_permutation(axes.begin(), axes.end()));
    }
  }

  std::vector<TensorBox<D>> waiting;
  std::vector<TensorPiece<D>> pieces;

private:
  using Values = Vector<D + 1>;

  bool isPlain(const Box<D>& box, const Entrants& entrants) const {
    const TensorSites<D>& sites = levels_.sites();
    const TensorSite<D>& leader = sites[leaderAt<D>(sites, entrants.sites, box.center())];
    return count(entrants.sites) <= 1 << D &&
           std::all_of(entrants.sites.begin(), entrants.sites.end(), [&](int k) {
             const Excess excess = excessIn(box, sites[k], leader);
             return excess.quadratic <= sizes_.bend * excess.linear;
           });
  }

  /// Of the linear function that is nearest to a site's power. One through its values at the
  /// corners would always be too high.
  Values levelsOn(const Corners<D, D + 1>& corners, const TensorSite<D>& site) const {
    Values values;
    double excess = 0;
    for (int k = 0; k <= D; ++k) {
      values[k] = site.powerAt(corners[k]);
      for (int other = 0; other < k; ++other) {
        const Vector<D> edge = corners[k] - corners[other];
        excess += edge.dot(site.tensor * edge);
      }
    }
    return values.array() - excess / ((D + 1) * (D + 2));
  }

  /// Kuhn's simplex, whose edges run along the axes in this order.
  void divideSimplex(const Box<D>& box, const std::array<int, D>& axes, const Entrants& entrants) {
    Corners<D, D + 1> corners;
    corners[0] = box.min();
    for (int k = 0; k < D; ++k) {
      corners[k + 1] = corners[k];
      corners[k + 1][axes[k]] = box.max()[axes[k]];
    }
    values_.clear();
    for (const int site : entrants.sites) {
      values_.push_back(levelsOn(corners, levels_.sites()[site]));
    }
    for (int own = 0; own < count(values_); ++own) {
      const auto beatsIt = [&](const Values& other) {
        return &other < &values_[own] ? (other.array() <= values_[own].array()).all()
                                      : (other.array() < values_[own].array()).all();
      };
      if (std::any_of(values_.begin(), values_.end(), beatsIt)) {
        continue;
      }
      clipped_.reset(relativeTo<D, D + 1>(box.min(), corners));
      for (const Values& other : values_) {
        if (const Values excess = values_[own] - other; excess.maxCoeff() > 0) {
          Wall<D> border{Vector<D>::Zero(), -excess[0]};
          for (int k = 0; k < D; ++k) {
            border.normal[axes[k]] = (excess[k + 1] - excess[k]) / box.sizes()[axes[k]];
          }
          clipped_.clip(border);
        }
      }
      for (const int k : entrants.walls) {
        const auto& [normal, offset] = levels_.walls()[k];
        clipped_.clip({normal, offset - normal.dot(box.min())});
      }
      clipped_.forEachSimplex([&](const Corners<D, D + 1>& part) {
        pieces.push_back({entrants.sites[own], relativeTo<D, D + 1>(-box.min(), part)});
      });
    }
  }

  const TensorLevels<D>& levels_;
  Sizes sizes_;
  std::vector<Values> values_;
  ClippedSimplex<D, D + 1> clipped_;
};

/// The mean of a quadratic form over a simplex, about its centre.
template <int D>
double spreadOf(const Corners<D, D + 1>& corners, const Vector<D>& centre, const Tensor<D>& form) {
  double sum = 0;
  for (const Vector<D>& corner : corners) {
    sum += (corner - centre).dot(form * (corner - centre));
  }
  return sum / ((D + 1) * (D + 2));
}

/// About their centres.
template <int D>
std::vector<Moments<D>> massesOf(const std::vector<TensorPiece<D>>& pieces,
                                 const Density<D>& density, const Execution& execution) {
  const auto fill = [&](int /*worker*/, int k, Region<D>& region) {
    Corners<D, D + 1> corners = pieces[k].corners;
    if (measureOf<D, D + 1>(corners) < 0) {
      std::swap(corners[0], corners[1]);
    }
    region.about = centreOf<D, D + 1>(pieces[k].corners);
    for (const std::array<int, D>& indices : facetCorners<D>) {
      std::transform(indices.begin(), indices.end(), region.facets.emplace_back().begin(),
                     [&](int corner) { return corners[corner]; });
    }
  };
  return density.integrateInside({count(pieces), fill}, execution);
}

/// A density's moments tell nothing of the directions of its spread, which are taken from the
/// piece's shape.
template <int D>
void addPieceTo(TensorCell<D>& cell, const TensorPiece<D>& piece, const TensorSite<D>& site,
                const Moments<D>* density) {
  const double volume = std::abs(measureOf<D, D + 1>(piece.corners));
  const Vector<D> centre = centreOf<D, D + 1>(piece.corners);
  const double spread = spreadOf<D>(piece.corners, centre, site.tensor);
  const auto momentsOf = [&](double mass, const Vector<D>& step, double share) {
    return Moments<D>{mass, mass * step, mass * (step.dot(site.tensor * step) + share * spread)};
  };
  const Moments<D> shape = momentsOf(volume, centre - site.place, 1);
  cell.shape += shape;
  if (density == nullptr) {
    cell.mass += shape;
  } else if (density->mass > 0 && volume > 0) {
    const Vector<D> shift = density->first / density->mass;
    const double share = (density->second / density->mass - shift.squaredNorm()) /
                         spreadOf<D>(piece.corners, centre, Tensor<D>::Identity());
    cell.mass += momentsOf(density->mass, centre + shift - site.place, std::clamp(share, 0.0, 9.0));
  }
  if (volume > cell.volumeThere) {
    cell.volumeThere = volume;
    cell.inside = centre;
  }
}

/// In place of the cells' masses. A point on the domain's boundary would be inside no piece.
template <int D>
void weighPoints(const std::vector<Lump<D>>& points, const TensorSites<D>& sites,
                 std::vector<TensorCell<D>>& cells, const Execution& execution) {
  std::vector<Vector<D>> places(points.size());
  std::transform(points.begin(), points.end(), places.begin(), std::mem_fn(&Lump<D>::centre));
  const std::vector<int> winners = PointGroups<D>(places, execution).winners(sites, execution);
  for (TensorCell<D>& cell : cells) {
    cell.mass = {};
  }
  for (int k = 0; k < count(points); ++k) {
    const TensorSite<D>& site = sites[winners[k]];
    const Vector<D> step = places[k] - site.place;
    cells[winners[k]].mass += Moments<D>{1, step, step.dot(site.tensor * step)} * points[k].mass;
  }
}

} // namespace

template <int D>
std::vector<TensorCell<D>> integrateTensorCells(const TensorLevels<D>& levels,
                                                const Density<D>& density, double tolerance,
                                                const Execution& execution) {
  const Box<D>& bounds = density.domain().bounds();
  const double usual = std::pow(bounds.volume() / (levels.sites().back().generator + 1), 1.0 / D);
  const PointMasses<D>* points = density.pointMasses();
  const bool isSpread = !density.isOne() && points == nullptr;
  const double bend = 3 * std::sqrt(tolerance);
  const typename TensorDivider<D>::Sizes sizes{bend, isSpread ? usual / 4 : HUGE_VAL,
                                               usual * bend / 32, density.domain().resolution()};
  TensorDivider<D> top(levels, {0, 0, 0, sizes.resolution});
  top.add(bounds, levels.everyone(), 2 * D + static_cast<int>(std::log2(levels.siteCount())));

  std::vector<TensorCell<D>> cells(levels.siteCount());
  constexpr int boxesAtOnce = 256;
  for (int first = 0; first < count(top.waiting); first += boxesAtOnce) {
    std::vector<std::vector<TensorPiece<D>>> found(
        std::min(boxesAtOnce, count(top.waiting) - first));
    execution.forEach(count(found), 1, [&](int k) {
      TensorDivider<D> divider(levels, sizes);
      divider.add(top.waiting[first + k].box, top.waiting[first + k].entrants, -1);
      found[k] = std::move(divider.pieces);
    });
    const std::vector<TensorPiece<D>> pieces = joined(found);
    const std::vector<Moments<D>> masses =
        isSpread ? massesOf(pieces, density, execution) : std::vector<Moments<D>>();
    for (int k = 0; k < count(pieces); ++k) {
      const int site = pieces[k].site;
      addPieceTo(cells[site], pieces[k], levels.sites()[site],
                 masses.empty() ? nullptr : &masses[k]);
    }
  }
  if (points != nullptr) {
    weighPoints(points->points(), levels.sites(), cells, execution);
  }
  return cells;
}

POWERCELLS_INSTANTIATE(integrateTensorCells);

} // namespace powercells
