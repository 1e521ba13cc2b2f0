#include "results/meshes/VolumeCell.h"

#include "geometry/planar/PlanarRegion.h"
#include "shape/meshing/Bodies.h"

namespace powercells {
namespace {

// Each is a little within checkMesh's limit.
constexpr double mostSkewness = 3.9;
constexpr double mostAspectRatio = 900;

/// Returns whether the mean of its corners sees all its edges, so that the centre is the true one.
bool measureFace(VolumeFace& face, const std::vector<Point>& points) {
  const Loops::Loop loop{face.loop.data(), count(face.loop)};
  const Point mean = meanOf(loop, points);
  face.area = areaOf(loop, points);
  Point moment = Point::Zero();
  double size = 0;
  bool isStarShaped = true;
  for (int k = 0; k < loop.size(); ++k) {
    const Point from = points[loop[k]] - mean;
    const Point to = points[loop.round(k + 1)] - mean;
    const Point area = from.cross(to);
    isStarShaped &= area.dot(face.area) > 0;
    size += area.norm();
    moment += area.norm() * (from + to) / 3;
  }
  face.centre = size > 0 ? Point(mean + moment / size) : mean;
  return isStarShaped;
}

/// Nothing unless they touch, and together have one outline, which as a rule is star-shaped.
std::optional<VolumeFace> unionOf(const std::vector<const VolumeFace*>& parts,
                                  const std::vector<Point>& points, bool mayBeHollow = false) {
  std::vector<Edge> edges;
  for (const VolumeFace* part : parts) {
    const std::vector<Edge> own = edgesRound({part->loop.data(), count(part->loop)});
    edges.insert(edges.end(), own.begin(), own.end());
  }
  cancelOpposites(edges);
  std::sort(edges.begin(), edges.end());
  const auto startAlike = [](const Edge& a, const Edge& b) { return a[0] == b[0]; };
  if (edges.size() < 3 ||
      std::adjacent_find(edges.begin(), edges.end(), startAlike) != edges.end()) {
    return std::nullopt;
  }
  VolumeFace whole{{edges[0][0]}, parts[0]->beyond};
  for (int next = edges[0][1]; next != whole.loop[0];) {
    whole.loop.push_back(next);
    next = (*std::lower_bound(edges.begin(), edges.end(), Edge{next, 0}))[1];
  }
  return whole.loop.size() == edges.size() && (measureFace(whole, points) || mayBeHollow)
             ? std::optional(whole)
             : std::nullopt;
}

bool touch(const VolumeFace& a, const VolumeFace& b) {
  return std::find_first_of(a.loop.begin(), a.loop.end(), b.loop.begin(), b.loop.end()) !=
         a.loop.end();
}

double agreementOf(const VolumeFace& a, const VolumeFace& b) {
  return a.area.normalized().dot(b.area.normalized());
}

/// All at once if it can, and otherwise in pairs.
void mergeAll(std::vector<VolumeFace>& flat, const std::vector<Point>& points) {
  std::vector<const VolumeFace*> all(flat.size());
  std::iota(all.begin(), all.end(), flat.data());
  if (const auto whole = flat.size() > 2 ? unionOf(all, points) : std::nullopt) {
    flat = {*whole};
  }
  for (int grown = 0; grown < count(flat); ++grown) {
    for (int other = grown + 1; other < count(flat); ++other) {
      if (const auto both = touch(flat[grown], flat[other])
                                ? unionOf({&flat[grown], &flat[other]}, points)
                                : std::nullopt) {
        flat[grown] = *both;
        flat.erase(flat.begin() + std::exchange(other, grown));
      }
    }
  }
}

} // namespace

VolumeCell::VolumeCell(std::vector<VolumeFace> polygons, const std::vector<Point>& points,
                       double leastAgreement)
    : faces_(std::move(polygons)) {
  for (VolumeFace& face : faces_) {
    measureFace(face, points);
  }
  mergeFlatFaces(points);
  measure();
  for (std::size_t before = 0; std::exchange(before, faces_.size()) != faces_.size();) {
    for (int own = 0; own < count(faces_); ++own) {
      while (mergeIfSkew(own, leastAgreement, points)) {
      }
    }
    faces_.erase(std::remove_if(faces_.begin(), faces_.end(),
                                [](const VolumeFace& face) { return face.loop.empty(); }),
                 faces_.end());
    measure();
  }
}

void VolumeCell::measure() {
  Point apex = Point::Zero();
  for (const VolumeFace& face : faces_) {
    apex += face.centre / count(faces_);
  }
  Point moment = Point::Zero();
  volume_ = 0;
  for (const VolumeFace& face : faces_) {
    const double cone = face.area.dot(face.centre - apex) / 3;
    volume_ += cone;
    moment += 0.75 * cone * (face.centre - apex);
  }
  centre_ = volume_ > 0 ? Point(apex + moment / volume_) : apex;
}

void VolumeCell::mergeFlatFaces(const std::vector<Point>& points) {
  std::vector<VolumeFace> left = std::exchange(faces_, {});
  std::sort(left.begin(), left.end(), [](const VolumeFace& a, const VolumeFace& b) {
    return std::pair(a.beyond, -a.area.squaredNorm()) < std::pair(b.beyond, -b.area.squaredNorm());
  });
  for (auto first = left.begin(); first != left.end();) {
    const auto alike = std::find_if(
        first, left.end(), [&](const VolumeFace& face) { return face.beyond != first->beyond; });
    const auto end = alike == first + 1
                         ? alike
                         : std::stable_partition(first + 1, alike, [&](const VolumeFace& face) {
                             return agreementOf(face, *first) > 1 - 1e-9;
                           });
    if (end == first + 1) {
      faces_.push_back(std::move(*first));
    } else {
      std::vector<VolumeFace> flat(first, end);
      mergeAll(flat, points);
      faces_.insert(faces_.end(), flat.begin(), flat.end());
    }
    first = end;
  }
}

/// The face that it takes in is left with no corners.
bool VolumeCell::mergeIfSkew(int own, double leastAgreement, const std::vector<Point>& points) {
  VolumeFace& face = faces_[own];
  if (face.beyond != VolumeFace::wall || face.loop.empty() ||
      faultOf(face, std::nullopt, points) == 0) {
    return false;
  }
  std::vector<std::pair<double, int>> beside;
  for (int other = 0; other < count(faces_); ++other) {
    if (other != own && faces_[other].beyond == VolumeFace::wall && touch(face, faces_[other]) &&
        agreementOf(face, faces_[other]) > leastAgreement) {
      beside.emplace_back(-agreementOf(face, faces_[other]), other);
    }
  }
  std::sort(beside.begin(), beside.end());
  for (const auto& [bend, other] : beside) {
    // Where the cell is hidden behind both, a larger face would only spoil the wall.
    const Point area = face.area + faces_[other].area;
    if (const auto both = area.dot(faces_[other].centre - centre_) > 0
                              ? unionOf({&face, &faces_[other]}, points, leastAgreement < 0)
                              : std::nullopt) {
      face = *both;
      faces_[other].loop.clear();
      return true;
    }
  }
  return false;
}

double VolumeCell::faultOf(const VolumeFace& face, const std::optional<Point>& beyond,
                           const std::vector<Point>& points) const {
  const Point normal = face.area.normalized();
  const Point spoke = face.centre - centre_;
  const double height = normal.dot(spoke);
  const double depth = beyond ? normal.dot(*beyond - face.centre) : height;
  if (!(std::min(height, depth) > 1e-6 * spoke.norm())) {
    return 3;
  }
  // A wall is measured against the cell's mirror image.
  const Point step = beyond ? Point(*beyond - centre_) : Point(2 * height * normal);
  const Point miss = spoke - height / (height + depth) * step;
  double scale = 0.2 * step.norm();
  for (const int point : face.loop) {
    scale = std::max(scale, std::abs(miss.normalized().dot(points[point] - face.centre)));
  }
  const double skewness = miss.norm() / scale;
  return skewness > mostSkewness ? 2 - mostSkewness / skewness : 0;
}

double VolumeCell::faults(const std::function<Point(int beyond)>& centreOf,
                          const std::vector<Point>& points) const {
  double sum = 0;
  Point shadows = Point::Zero();
  Point gap = Point::Zero();
  for (const VolumeFace& face : faces_) {
    shadows += face.area.cwiseAbs();
    gap += face.area;
    sum += faultOf(
        face, face.beyond == VolumeFace::wall ? std::nullopt : std::optional(centreOf(face.beyond)),
        points);
  }
  const bool isRound = shadows.maxCoeff() < mostAspectRatio * shadows.minCoeff() &&
                       shadows.sum() < 6 * mostAspectRatio * std::cbrt(volume_ * volume_);
  const bool isClosed = gap.norm() < 5e-7 * shadows.minCoeff();
  return sum + (volume_ > 0 && isRound && isClosed ? 0 : 3);
}

} // namespace powercells
