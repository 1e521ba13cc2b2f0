#include "geometry/tetrahedra/Untangling.h"

#include "geometry/tetrahedra/Hollow.h"

// Each change fills a hollow anew, with whichever apex lowers the *harm* of its tetrahedra most.
// None needs a test of topology: inner faces always cancel, so once all volumes are positive the
// tetrahedra fill just what their boundary encloses.

namespace powercells {
namespace {

namespace harm {

constexpr double gone = -1;
/// Positive, but by less than the usual formula's error. Those that are merely thin have less.
constexpr double swamped = 1;
constexpr double overlapping = 1.5;
/// Those that are well below 0 have more.
constexpr double flat = 2;

double of(const Soundness& soundness, double leastHeight) {
  const double wanted = leastHeight * soundness.base;
  if (soundness.determinant > soundness.error) {
    return soundness.determinant >= wanted ? 0 : swamped - soundness.determinant / wanted / 2;
  }
  if (soundness.determinant > 0) {
    return swamped;
  }
  const double depth = -soundness.determinant - soundness.error;
  return depth > 0 ? flat + depth / wanted / 16 : flat;
}

} // namespace harm

class Untangler {
public:
  Untangler(Tetrahedra& mesh, std::vector<double> harms, double leastHeight)
      : mesh_(mesh), harms_(std::move(harms)), leastHeight_(leastHeight),
        workLeft_(1000000 + std::int64_t{200} * mesh.size()), around_(mesh.points.size()) {
    for (int k = 0; k < mesh.size(); ++k) {
      enter(k);
    }
  }

  /// One pass, in which a border may move by the slack. Returns whether anything changed.
  bool improve(double slack, bool mayLose, const Execution& execution) {
    slack_ = slack;
    bool hasChanged = false;
    for (int k = 0, end = mesh_.size(); k < end && workLeft_ > 0; ++k) {
      if (harms_[k] > 0) {
        execution.checkpoint();
        hasChanged = cancel(k) || replace(k, mayLose) || hasChanged;
      }
    }
    return hasChanged;
  }

  /// Where the solid touches itself, a boundary that has moved may overlap itself.
  void markOverlaps() {
    for (int k = 0; k < mesh_.size(); ++k) {
      if (harms_[k] == harm::overlapping) {
        harms_[k] = harm::of(Soundness(mesh_.cornersOf(k)), leastHeight_);
      }
    }
    for (int point = 0; point < count(around_); ++point) {
      const std::vector<std::pair<Edge, int>> faces = positiveFacesAt(point);
      for (int k = 1; k < count(faces); ++k) {
        if (faces[k].first == faces[k - 1].first) {
          harms_[faces[k].second] = harms_[faces[k - 1].second] = harm::overlapping;
        }
      }
    }
  }

  /// Returns the generators of those that have flaws.
  std::set<int> finish() {
    std::set<int> flaws;
    int kept = 0;
    for (int k = 0; k < mesh_.size(); ++k) {
      if (harms_[k] >= harm::overlapping) {
        flaws.insert(mesh_.generators[k]);
      }
      if (harms_[k] != harm::gone) {
        mesh_.simplices[kept] = mesh_.simplices[k];
        mesh_.generators[kept++] = mesh_.generators[k];
      }
    }
    mesh_.simplices.resize(kept);
    mesh_.generators.resize(kept);
    return flaws;
  }

private:
  struct Apex {
    Vector<3> place;
    /// −1 for a new point.
    int point;
  };

  /// The best so far.
  struct Change {
    double gain;
    const Hollow* hollow = nullptr;
    Apex apex{Vector<3>::Zero(), -1};
  };

  void enter(int k) {
    for (const int point : mesh_.simplices[k]) {
      around_[point].push_back(k);
    }
  }

  void remove(int k) {
    harms_[k] = harm::gone;
    for (const int point : mesh_.simplices[k]) {
      std::vector<int>& own = around_[point];
      own.erase(std::lower_bound(own.begin(), own.end(), k));
    }
  }

  /// The tetrahedra of whichever point has fewest.
  template <typename Ids>
  const std::vector<int>& fewestAround(const Ids& points) const {
    return around_[*std::min_element(points.begin(), points.end(), [&](int a, int b) {
      return around_[a].size() < around_[b].size();
    })];
  }

  /// Each by its other two points, as they are wound, and with its tetrahedron. They are sorted.
  std::vector<std::pair<Edge, int>> positiveFacesAt(int point) const {
    std::vector<std::pair<Edge, int>> faces;
    for (const int k : around_[point]) {
      const std::array<int, 4>& ids = mesh_.simplices[k];
      const auto corner = std::find(ids.begin(), ids.end(), point) - ids.begin();
      const auto [a, b, c] = faceOpposite(static_cast<int>(corner), ids);
      if (harms_[k] < harm::flat) {
        faces.insert(faces.end(), {{{a, b}, k}, {{b, c}, k}, {{c, a}, k}});
      }
    }
    std::sort(faces.begin(), faces.end());
    return faces;
  }

  /// Two that have the same corners and opposite signs add up to nothing.
  bool cancel(int k) {
    std::array<int, 4> own = mesh_.simplices[k];
    const int sign = sortWithSign(own);
    const bool isThin = Soundness(mesh_.cornersOf(k)).isThinnerThan(slack_);
    workLeft_ -= count(fewestAround(own));
    for (const int other : fewestAround(own)) {
      if (std::array<int, 4> ids = mesh_.simplices[other];
          sortWithSign(ids) != sign && ids == own &&
          (isThin || mesh_.generators[other] == mesh_.generators[k])) {
        remove(other);
        remove(k);
        return true;
      }
    }
    return false;
  }

  /// How often a positive tetrahedron would have a face at the apex that another has on that side.
  int overlapCount(const Hollow& hollow, const Apex& apex) const {
    std::vector<Edge> rims;
    for (const auto& [face, generator] : hollow.walls()) {
      if (!hasPoint(face, apex.point) && hollow.coneOver(face, apex.place).determinant > 0) {
        rims.insert(rims.end(), {{face[0], face[1]}, {face[1], face[2]}, {face[2], face[0]}});
      }
    }
    std::sort(rims.begin(), rims.end());
    const auto end = std::unique(rims.begin(), rims.end());
    int found = static_cast<int>(rims.end() - end);
    if (apex.point >= 0) {
      const std::vector<int>& members = hollow.members();
      for (const auto& [rim, k] : positiveFacesAt(apex.point)) {
        found += static_cast<int>(std::binary_search(rims.begin(), end, rim) &&
                                  !std::binary_search(members.begin(), members.end(), k));
      }
    }
    return found;
  }

  void consider(const Hollow& hollow, const Apex& apex, Change& best) const {
    double gain = 0;
    for (const int k : hollow.members()) {
      gain += harms_[k];
    }
    for (const auto& [face, generator] : hollow.walls()) {
      if (!(gain > best.gain)) {
        return;
      }
      if (!hasPoint(face, apex.point)) {
        gain -= harm::of(hollow.coneOver(face, apex.place), leastHeight_);
      }
    }
    if (gain > best.gain && hollow.keepsItsBorders(apex.place, slack_)) {
      gain -= 2 * harm::overlapping * overlapCount(hollow, apex);
      best = gain > best.gain ? Change{gain, &hollow, apex} : best;
    }
  }

  void considerPlacesFrom(Vector<3> place, const Hollow& hollow, Change& best) const {
    for (int round = 0; round < 8; ++round) {
      consider(hollow, {place, -1}, best);
      const Vector<3> step = hollow.stepIntoView(place, leastHeight_);
      if (step.isZero(0)) {
        return;
      }
      place += step;
    }
  }

  /// Rounding swamps the volume of a needle whose corners are strung out along it, but not that of
  /// the parts that a split beside a corner leaves.
  void considerNewPoints(const Hollow& hollow, int k, Change& best) const {
    const std::vector<int>& core = hollow.core();
    const Vector<3>& first = mesh_.points[core[0]];
    Vector<3> span = Vector<3>::Zero();
    for (const int point : core) {
      span += mesh_.points[point] - first;
    }
    considerPlacesFrom(first + span / count(core), hollow, best);
    for (const int point : mesh_.simplices[k]) {
      if (const double along = (mesh_.points[point] - first).dot(span);
          core.size() == 2 && !hasPoint(core, point) && along > 0 && along < span.squaredNorm()) {
        considerPlacesFrom(first + along / span.squaredNorm() * span, hollow, best);
      }
    }
  }

  /// Round a tetrahedron's points, edges and faces, but for those that would take too long.
  std::vector<Hollow> hollowsAt(int k) {
    std::vector<Hollow> hollows;
    for (unsigned subset = 1; subset < 15; ++subset) {
      std::vector<int> core;
      for (unsigned corner = 0; corner < 4; ++corner) {
        if ((subset >> corner & 1U) != 0) {
          core.push_back(mesh_.simplices[k][corner]);
        }
      }
      if (const std::vector<int>& candidates = fewestAround(core); candidates.size() <= 1000) {
        workLeft_ -= count(candidates);
        hollows.emplace_back(mesh_, std::move(core), candidates);
      }
    }
    return hollows;
  }

  void fill(const Hollow& hollow, Apex apex) {
    if (apex.point < 0) {
      apex.point = count(mesh_.points);
      mesh_.points.push_back(apex.place);
      around_.emplace_back();
    }
    for (const int k : hollow.members()) {
      remove(k);
    }
    for (const auto& [face, generator] : hollow.walls()) {
      if (!hasPoint(face, apex.point)) {
        mesh_.add({apex.point, face[0], face[1], face[2]}, generator);
        harms_.push_back(harm::of(hollow.coneOver(face, apex.place), leastHeight_));
        enter(mesh_.size() - 1);
      }
    }
  }

  /// If nothing gains, splitting an edge at a small loss may still open a way.
  bool replace(int k, bool mayLose) {
    const std::vector<Hollow> hollows = hollowsAt(k);
    Change best{0.1};
    for (const Hollow& hollow : hollows) {
      for (const int point : hollow.points()) {
        consider(hollow, {mesh_.points[point], point}, best);
      }
    }
    for (int h = 0; h < count(hollows) && best.hollow == nullptr; ++h) {
      considerNewPoints(hollows[h], k, best);
    }
    if (best.hollow == nullptr && mayLose && harms_[k] >= harm::swamped) {
      best.gain = -2.5 * harm::swamped;
      for (const Hollow& hollow : hollows) {
        if (hollow.core().size() == 2) {
          considerNewPoints(hollow, k, best);
        }
      }
    }
    if (best.hollow != nullptr) {
      fill(*best.hollow, best.apex);
    }
    return best.hollow != nullptr;
  }

  Tetrahedra& mesh_;
  /// For each tetrahedron.
  std::vector<double> harms_;
  double leastHeight_;
  double slack_ = 0;
  /// In tetrahedra looked at, so that a hopeless tangle takes no more than linear time.
  std::int64_t workLeft_;
  /// For each point, its tetrahedra, rising.
  std::vector<std::vector<int>> around_;
};

} // namespace

std::set<int> untangle(Tetrahedra& mesh, double resolution, const Execution& execution) {
  const double leastHeight = resolution / 64;
  std::vector<double> harms(mesh.size());
  execution.forEach(mesh.size(), 1 << 13, [&](int k) {
    const Corners<3, 4> corners = mesh.cornersOf(k);
    harms[k] = isPlainlySound(corners, leastHeight) ? 0 : harm::of(Soundness(corners), leastHeight);
  });
  if (std::all_of(harms.begin(), harms.end(), [](double own) { return own == 0; })) {
    return {};
  }
  Untangler untangler(mesh, std::move(harms), leastHeight);
  for (const double slack : {0.25, 1.0, 4.0, 16.0}) {
    for (int pass = 0; pass < 12; ++pass) {
      if (!untangler.improve(slack * resolution, slack > 4 && pass < 4, execution)) {
        break;
      }
    }
    untangler.markOverlaps();
  }
  return untangler.finish();
}

} // namespace powercells
