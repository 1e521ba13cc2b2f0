#include "results/meshes/VolumeMesh.h"

#include "shape/meshing/BodyShape.h"
#include "support/Error.h"
#include "support/Random.h"

namespace powercells {
namespace {

constexpr int mostRounds = 100;
/// A cell with less than this share of its seed's volume.
constexpr double crumb = 0.1;
/// So that nothing is changed for no gain.
constexpr double costOfACell = 0.05;
/// Less than a face that is seen from behind costs. Joins that left those would grow without end.
constexpr double mostAfterAJoin = 2.9;
constexpr double leastGain = 1e-3;

/// The connected parts of both halves.
std::vector<Body> partsOf(Bodies& bodies, const Body& body, const Wall<3>& plane) {
  std::vector<Body> parts;
  for (Body& half : bodies.split(body, plane)) {
    const std::vector<Body> shells = BodyShape(bodies, half).shells();
    const bool hasCavity = std::any_of(shells.begin(), shells.end(), [&](const Body& shell) {
      return BodyShape(bodies, shell).volume() <= 0;
    });
    parts.insert(parts.end(), hasCavity ? &half : shells.data(),
                 hasCavity ? &half + 1 : shells.data() + shells.size());
  }
  return parts;
}

template <typename BeyondOf>
VolumeCell volumeCellOf(const Bodies& bodies, Body& body, double leastAgreement,
                        const BeyondOf& beyondOf) {
  const Loops polygons = bodies.polygonsOf(body);
  std::vector<VolumeFace> faces;
  faces.reserve(polygons.size());
  for (int k = 0; k < polygons.size(); ++k) {
    faces.push_back({{polygons[k].begin(), polygons[k].end()}, beyondOf(body[k])});
  }
  return {std::move(faces), bodies.points(), leastAgreement};
}

} // namespace

VolumeMesh::VolumeMesh(const LoopMesh& mesh, const Periods& periods, Point up,
                       const Execution& execution)
    : up_(std::move(up)), sides_(mesh.size()), cells_(mesh.size()), seedIds_(mesh.seedIds),
      isPeriodicPoint_(mesh.points.size()) {
  const std::vector<int> opposites = oppositesOf(mesh.loops);
  std::vector<int> sideOfLoop(opposites.size());
  std::vector<int> outer;
  Loops faces;
  for (int cell = 0; cell < mesh.size(); ++cell) {
    wholeVolumes_[seedIds_[cell]] += mesh.volumeOf(cell);
    for (int loop = mesh.starts[cell]; loop < mesh.starts[cell + 1]; ++loop) {
      const int other = opposites[loop];
      sideOfLoop[loop] = other >= 0 && other < loop ? sideOfLoop[other] + 1 : 2 * faces.size();
      if (other < 0) {
        outer.push_back(faces.size());
      }
      if (sideOfLoop[loop] % 2 == 0) {
        faces.add(mesh.loops[loop]);
        owners_.insert(owners_.end(), {cell, VolumeFace::wall});
      }
      owners_[sides_[cell].emplace_back(sideOfLoop[loop])] = cell;
    }
  }
  const std::vector<int> twins = periods.twinsAmong(outer, faces, mesh.points, execution);
  for (int k = 0; k < count(outer); ++k) {
    if (twins[k] > k) {
      const int first = VolumeFace::firstPeriodic - count(periodic_);
      const std::array pair{outer[k], outer[twins[k]]};
      const Point step = periods.stepOf(periods.shiftIn(meanOf(faces[pair[1]], mesh.points) -
                                                        meanOf(faces[pair[0]], mesh.points)));
      periodic_.insert(periodic_.end(),
                       {{2 * pair[0], first - 1, step}, {2 * pair[1], first, -step}});
      for (const int end : {0, 1}) {
        owners_[2 * pair[end] + 1] = first - end;
        std::for_each(faces[pair[end]].begin(), faces[pair[end]].end(),
                      [this](int point) { isPeriodicPoint_[point] = true; });
      }
    }
  }
  bodies_.emplace(mesh.points, std::move(faces), periods.tolerance());
}

int VolumeMesh::beyondOf(int side) const {
  return owners_[side ^ 1];
}

Point VolumeMesh::centreBeyond(int beyond) const {
  if (beyond >= 0) {
    return cells_[beyond].centre();
  }
  const PeriodicFace& face = periodicFace(beyond);
  return cells_[owners_[periodicFace(face.twin).side]].centre() - face.step;
}

std::vector<int> VolumeMesh::neighboursOf(int cell) const {
  std::set<int> found;
  for (const int side : sides_[cell]) {
    found.insert(beyondOf(side));
  }
  return {found.lower_bound(0), found.end()};
}

VolumeCell VolumeMesh::cellOf(Body body) const {
  return volumeCellOf(*bodies_, body, leastAgreement_, [this](int side) { return beyondOf(side); });
}

Body VolumeMesh::unionOf(int cell, int partner) const {
  Body both;
  for (const auto& [own, other] : {std::pair(cell, partner), {partner, cell}}) {
    std::copy_if(sides_[own].begin(), sides_[own].end(), std::back_inserter(both),
                 [this, other = other](int side) { return beyondOf(side) != other; });
  }
  return both;
}

double VolumeMesh::faultsOf(const VolumeCell& cell, const std::function<Point(int)>& centreOf,
                            const std::vector<Point>& points) const {
  // A prism must have one face at each end.
  const auto isAnEnd = [this](const VolumeFace& face) {
    return std::abs(face.area.normalized().dot(up_)) > 0.5;
  };
  const auto ends = std::count_if(cell.faces().begin(), cell.faces().end(), isAnEnd);
  return cell.faults(centreOf, points) + (ends > 2 ? 1 : 0);
}

double VolumeMesh::faultsOf(int cell) const {
  return sides_[cell].empty()
             ? 0
             : faultsOf(
                   cells_[cell], [this](int beyond) { return centreBeyond(beyond); }, points());
}

/// A crumb would shorten a solver's steps in time, and many cells joined are hard to mend.
double VolumeMesh::costOfSize(double volume, Id seedId) const {
  const double share = volume / wholeVolumes_.at(seedId);
  return costOfACell + 0.5 * std::max(0.0, 1 - share / crumb) + 3 * std::max(0.0, share - 1.3);
}

bool VolumeMesh::isACrumb(int cell) const {
  return !sides_[cell].empty() && cells_[cell].volume() < crumb * wholeVolumes_.at(seedIds_[cell]);
}

std::vector<Wall<3>> VolumeMesh::planesThrough(const Body& body, const VolumeCell& cell,
                                               int round) const {
  std::vector<Wall<3>> planes;
  const auto add = [&](Point normal, const Point& through) {
    normal -= normal.dot(up_) * up_;
    if (normal.norm() > 1e-6) {
      planes.push_back({normal.normalized(), normal.normalized().dot(through)});
    }
  };
  if (const std::optional<Wall<3>> notch = BodyShape(*bodies_, body).planeThroughANotch()) {
    add(notch->normal, notch->offset * notch->normal);
  }
  Random random = Random(round).fork(body[0]);
  const auto anyDirection = [&] {
    return Point(Point::NullaryExpr([&] { return random.normal(); }).normalized());
  };
  std::vector<const VolumeFace*> unsound;
  for (const VolumeFace& face : cell.faces()) {
    const bool isWall = face.beyond == VolumeFace::wall;
    if (cell.faultOf(face, isWall ? std::nullopt : std::optional(centreBeyond(face.beyond)),
                     points()) > 0) {
      unsound.push_back(&face);
    }
  }
  // A part that lies right behind such a face has its centre in the best place for it.
  for (int k = 0; k < std::min(12 + 2 * round, 48); ++k) {
    const VolumeFace& face = unsound.empty()
                                 ? cell.faces()[0]
                                 : *unsound[static_cast<int>(random.uniform() * count(unsound))];
    const Point spoke = face.centre - cell.centre();
    const Point normal = face.area.normalized();
    const Point across = (spoke - spoke.dot(normal) * normal).normalized();
    add(k % 4 == 3 ? anyDirection() : (k % 4 == 2 ? normal : across) + 0.4 * anyDirection(),
        cell.centre() + 1.05 * random.uniform() * spoke);
  }
  return planes;
}

/// It works on a copy, so that the neighbours get no cuts from a trial.
double VolumeMesh::costOfSplit(Body body, const Wall<3>& plane, Id seedId) const {
  const Loops polygons = bodies_->polygonsOf(body);
  std::map<int, int> indices;
  std::vector<Point> places;
  Loops faces;
  Body whole;
  Box<1> periodicHeights;
  for (int k = 0; k < polygons.size(); ++k) {
    std::vector<int> loop;
    for (const int point : polygons[k]) {
      loop.push_back(indices.emplace(point, count(indices)).first->second);
      places.resize(indices.size(), points()[point]);
      if (point < count(isPeriodicPoint_) && isPeriodicPoint_[point]) {
        periodicHeights.extend(Vector<1>(plane.normal.dot(points()[point])));
      }
    }
    faces.add(loop);
    whole.push_back(2 * k);
  }
  // A periodic face must stay like its copy.
  if (periodicHeights.contains(Vector<1>(plane.offset))) {
    return infinity;
  }
  Bodies copy(std::move(places), std::move(faces), bodies_->tolerance());
  std::vector<Body> parts = partsOf(copy, whole, plane);
  std::map<int, int> owners;
  for (int part = 0; part < count(parts); ++part) {
    for (const int side : parts[part]) {
      owners[side] = count(cells_) + part;
    }
  }
  std::vector<VolumeCell> cells;
  cells.reserve(parts.size());
  for (Body& part : parts) {
    cells.push_back(volumeCellOf(copy, part, leastAgreement_, [&](int side) {
      const int origin = copy.originOf(side / 2);
      return origin >= 0 ? beyondOf(body[origin]) : owners.at(side ^ 1);
    }));
  }
  const auto centreOf = [&](int beyond) {
    return beyond < count(cells_) ? centreBeyond(beyond) : cells[beyond - count(cells_)].centre();
  };
  double cost = 0;
  for (const VolumeCell& cell : cells) {
    cost += faultsOf(cell, centreOf, copy.points()) + costOfSize(cell.volume(), seedId);
  }
  return parts.size() < 2 ? HUGE_VAL : cost;
}

/// A split, a join, or a join that is split anew.
VolumeMesh::Change VolumeMesh::bestChangeOf(int cell, int round) const {
  const auto costOf = [this](int own) {
    return faultsOf(own) + costOfSize(cells_[own].volume(), seedIds_[own]);
  };
  Change best;
  const auto offer = [&](const Change& change) { best = change.gain > best.gain ? change : best; };
  const double own = costOf(cell);
  const bool isSound = faultsOf(cell) == 0;
  const auto trySplits = [&](const Body& body, const VolumeCell& shape, int partner,
                             double before) {
    for (const Wall<3>& plane : planesThrough(body, shape, round)) {
      if (isSound || best.gain >= own - 3 * costOfACell) {
        return;
      }
      if (const double cost = costOfSplit(body, plane, seedIds_[cell]);
          partner < 0 || cost < mostAfterAJoin) {
        offer({before - cost, partner, plane});
      }
    }
  };
  trySplits(sides_[cell], cells_[cell], -1, own);
  const Change split = best;
  std::vector<std::pair<double, int>> joins;
  for (const int partner : neighboursOf(cell)) {
    const Body body = unionOf(cell, partner);
    const VolumeCell both = cellOf(body);
    const Id seedId = seedIds_[cells_[partner].volume() > cells_[cell].volume() ? partner : cell];
    // A seed should keep a cell of its own.
    const bool losesSeed = seedIds_[partner] != seedIds_[cell] && !isACrumb(cell);
    const double faults = faultsOf(
        both, [this](int beyond) { return centreBeyond(beyond); }, points());
    const double gain = own + costOf(partner) - (losesSeed ? 4 * costOfACell : 0) -
                        costOfSize(both.volume(), seedId) - faults;
    if (faults < mostAfterAJoin) {
      offer({gain, partner});
    }
    joins.emplace_back(-gain, partner);
  }
  std::sort(joins.begin(), joins.end());
  for (int k = 0; round >= 4 && best.gain <= 0 && k < std::min(count(joins), 2); ++k) {
    const int partner = joins[k == 0 ? 0 : 1 + round % (count(joins) - 1)].second;
    const Body body = unionOf(cell, partner);
    trySplits(body, cellOf(body), partner, own + costOf(partner));
  }
  // A hollow cell may need several splits, so it gets one even at a loss. Now and then a skew one
  // does too.
  const std::vector<VolumeFace>& faces = cells_[cell].faces();
  const bool isHollow = std::any_of(faces.begin(), faces.end(), [&](const VolumeFace& face) {
    return face.area.dot(face.centre - cells_[cell].centre()) <= 0;
  });
  if (best.gain <= leastGain && (isHollow || (round % 8 == 7 && own < mostAfterAJoin)) &&
      split.plane) {
    best = split;
    best.gain = 2 * leastGain;
  }
  return best;
}

void VolumeMesh::setBody(int cell, Body body) {
  bodies_->polygonsOf(body);
  for (const int side : body) {
    owners_.resize(std::max(count(owners_), (side | 1) + 1), VolumeFace::wall);
    owners_[side] = cell;
  }
  sides_[cell] = std::move(body);
}

void VolumeMesh::apply(int cell, const Change& change) {
  std::vector<int> changed = neighboursOf(cell);
  if (const int partner = change.partner; partner >= 0) {
    const std::vector<int> more = neighboursOf(partner);
    changed.insert(changed.end(), more.begin(), more.end());
    seedIds_[cell] = seedIds_[cells_[partner].volume() > cells_[cell].volume() ? partner : cell];
    setBody(cell, unionOf(cell, partner));
    sides_[partner].clear();
  }
  changed.push_back(cell);
  if (change.plane) {
    std::vector<Body> parts = partsOf(*bodies_, sides_[cell], *change.plane);
    sides_[cell] = std::move(parts[0]);
    for (int part = 1; part < count(parts); ++part) {
      changed.push_back(count(cells_));
      sides_.push_back(std::move(parts[part]));
      seedIds_.push_back(seedIds_[cell]);
      cells_.emplace_back();
    }
  }
  for (const int one : changed) {
    setBody(one, sides_[one]);
  }
  for (const int one : changed) {
    cells_[one] = cellOf(sides_[one]);
  }
}

void VolumeMesh::mend(const Execution& execution) {
  const auto measureAll = [&] {
    execution.forEach(count(cells_), 256,
                      [this](int cell) { cells_[cell] = cellOf(sides_[cell]); });
  };
  const auto findUnsound = [&](bool withCrumbs) {
    return execution.itemsWhere(count(cells_), 256, [&](int cell) {
      return faultsOf(cell) > 0 || (withCrumbs && isACrumb(cell));
    });
  };
  for (int round = 0;; ++round) {
    // What resists for long lies at the shape's slivers, where merging more costs it little.
    if (const double agreement = round < 8    ? 0.866
                                 : round < 16 ? 0.5
                                              : -0.5;
        agreement != leastAgreement_) {
      leastAgreement_ = agreement;
      measureAll();
    }
    std::vector<int> unsound = findUnsound(round < 3);
    if (unsound.empty() && round > 0) {
      // A cell that touches a split one only along an edge has yet to get the new points.
      measureAll();
      unsound = findUnsound(false);
    }
    if (unsound.empty()) {
      return;
    }
    if (round == mostRounds) {
      const Point& place = cells_[unsound[0]].centre();
      throw InputError("", unsound.size(),
                       " cells stay too skew, thin or hollow for finite volumes. The "
                       "first has the SeedId ",
                       seedIds_[unsound[0]], ", at (", place.x(), ", ", place.y(), ", ", place.z(),
                       "). Use more seeds or rounder cells there, or ",
                       "remove the shape's slivers.");
    }
    std::vector<Change> changes(unsound.size());
    execution.forEach(count(unsound), 1,
                      [&](int k) { changes[k] = bestChangeOf(unsound[k], round); });
    // A change was judged among its neighbours as they were, so those wait for the next round.
    std::set<int> waiting;
    for (int k = 0; k < count(unsound); ++k) {
      const int cell = unsound[k];
      if (changes[k].gain > leastGain && waiting.count(cell) == 0 &&
          waiting.count(changes[k].partner) == 0) {
        const std::vector<int> near = neighboursOf(cell);
        waiting.insert(near.begin(), near.end());
        waiting.insert(cell);
        apply(cell, changes[k]);
      }
    }
  }
}

} // namespace powercells
