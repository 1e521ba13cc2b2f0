#include "curved/plane/ContourClipper.h"

#include "curved/plane/Window.h"

#include <algorithm>

namespace powercells {
namespace {

constexpr int deepestSpan = 60;

bool isEarlierCrossing(const std::pair<double, Waypoint>& a, const std::pair<double, Waypoint>& b) {
  return a.first < b.first;
}

double distanceToChord(const Stretch& stretch, const Vector<3>& spot) {
  const Vector<3> along = stretch.to.spot - stretch.from.spot;
  const Vector<3> spoke = spot - stretch.from.spot;
  const double ahead = spoke.dot(along);
  const double share = ahead > 0 ? std::min(ahead / along.squaredNorm(), 1.0) : 0;
  return (spoke - share * along).norm();
}

/// A border's surplus is smooth but at the lighter site, unless p is 2, and on the globe opposite
/// it.
double smoothLengthAt(const Stretch& stretch, const Border& border, const Metric& metric) {
  const double near =
      metric.exponent() == 2 ? radiusOfGlobe : distanceToChord(stretch, border.lighter());
  if (!metric.isOnGlobe()) {
    return near;
  }
  const double sag = stretch.length() * stretch.length() / (4 * radiusOfGlobe);
  return std::max(std::min(near, distanceToChord(stretch, -border.lighter())) - sag, 0.0);
}

} // namespace

void ContourClipper::start(const Box<2>& box, const Solid<2>* solid) {
  box_ = box;
  solid_ = solid;
  contour_.borders.clear();
  kept_.clear();
  Waypoint last{box.min(), metric_.spotOf(box.min())};
  for (const auto& [from, to] : solid != nullptr ? partWithin(box, *solid) : sidesOf(box)) {
    const Waypoint first = from == last.place ? last : Waypoint{from, metric_.spotOf(from)};
    last = {to, metric_.spotOf(to)};
    addSpans({first, last}, stretchCount_++, 0);
  }
  std::swap(spans_, kept_);
}

/// In the plane, a border's height above the bisector is monotonic on either side of its apex.
ContourClipper::Span ContourClipper::spanOf(const Stretch& stretch, int number) const {
  const bool isOnGlobe = metric_.isOnGlobe();
  Span span{stretch, number, 0, 0};
  if (isOnGlobe && stretch.border < 0) {
    // From a bound on the second derivative of its spot.
    const Vector<2> angles = (stretch.to.place - stretch.from.place).cwiseAbs() * radiansPerDegree;
    const double width = stretch.from.spot.head<2>().norm() + radiusOfGlobe * angles.y();
    span.sway = (radiusOfGlobe * angles.y() * (angles.y() + 2 * angles.x()) +
                 width * angles.x() * angles.x()) /
                8;
  } else if (isOnGlobe) {
    span.sway = 2 * distanceToChord(stretch, contour_.pointOn(stretch, 0.5, metric_).spot);
  }
  if (stretch.border < 0 || !contour_.borders[stretch.border].isBent() ||
      stretch.start == stretch.end) {
    return span;
  }
  const Border& border = contour_.borders[stretch.border];
  const double length = stretch.length();
  span.roughness = length / (smoothLengthAt(stretch, border, metric_) + 1e-9 * border.steepness());
  if (isOnGlobe) {
    const double bend = metric_.exponent() == 2 ? 12 : span.roughness;
    span.sway += 0.02 * length * std::min(1.0, bend * span.roughness);
  } else {
    const double share = std::abs(stretch.end - stretch.start) /
                         std::max(std::abs(stretch.start), std::abs(stretch.end));
    span.sway = std::abs(border.heightOf(stretch.to.spot) - border.heightOf(stretch.from.spot)) *
                std::min(1.0, (0.25 + metric_.exponent() / 8) * share);
  }
  return span;
}

void ContourClipper::addSpans(const Stretch& stretch, int number, int depth) {
  if (contour_.isOnRim(stretch)) {
    return kept_.push_back({stretch, number, 2 * borders()[stretch.border].radius(), 0});
  }
  const bool isOnGlobe = metric_.isOnGlobe();
  std::optional<double> share =
      contour_.isStraight(stretch) ? std::nullopt : apexOf(stretch, isOnGlobe);
  if (isOnGlobe && !share && depth < deepestSpan &&
      (stretch.border < 0 ? (stretch.to.place - stretch.from.place).norm() > 50
                          : std::abs(stretch.end - stretch.start) > 1.2 ||
                                stretch.length() > 0.8 * radiusOfGlobe)) {
    share = 0.5;
  }
  if (!share) {
    kept_.push_back(spanOf(stretch, number));
    return;
  }
  for (const Stretch& half : contour_.split(stretch, *share, metric_)) {
    addSpans(half, number, depth + 1);
  }
}

/// On the globe, a region so near holds no point at which the linear part is least.
std::pair<double, double> ContourClipper::gainsOf(const Border& border) const {
  double farthest = 0;
  double sway = 0;
  for (const Span& span : spans_) {
    farthest = std::max(farthest, (span.stretch.to.spot - border.lighter()).squaredNorm());
    sway = std::max(sway, span.sway);
  }
  const double reach = std::sqrt(farthest) + sway;
  return border.isRim() ||
                 (metric_.isOnGlobe() && reach + border.steepness() / 2 > 1.3 * radiusOfGlobe)
             ? std::pair(-infinity, infinity)
             : border.gainsBetween(0, reach * reach);
}

/// Whether the border crosses the span only if its ends lie on two sides, and then just once.
bool ContourClipper::doEndsTell(const Span& span, const Probe& first, const Probe& last,
                                const Border& border) const {
  const Stretch& stretch = span.stretch;
  const double length = stretch.length();
  // How far the margin may be from linear.
  double doubt = border.steepness() * span.sway;
  double roughness = span.roughness;
  double scale = (stretch.from.spot - border.lighter()).norm();
  if (border.isBent()) {
    Vector<3> middle = (stretch.from.spot + stretch.to.spot) / 2;
    middle *= metric_.isOnGlobe() ? radiusOfGlobe / middle.norm() : 1;
    const double q = (middle - border.lighter()).squaredNorm();
    const double surplus = border.surplusAt(q);
    const double variation = std::abs(first.surplus - surplus) + std::abs(last.surplus - surplus);
    scale = smoothLengthAt(stretch, border, metric_) + 1e-9 * border.steepness();
    const double ratio = length / scale;
    roughness = std::max(roughness, ratio);
    if (ratio < 1 && span.sway < scale / 4) {
      doubt += std::abs(first.surplus + last.surplus - 2 * surplus) + variation * ratio * ratio +
               std::max(1.0, metric_.exponent() - 2) * std::abs(surplus) * span.sway / scale;
    } else {
      const double reach = length / 2 + span.sway;
      const double nearest = std::max(std::sqrt(q) - reach, 0.0);
      const double farthest = std::sqrt(q) + reach;
      doubt += variation + std::abs(border.surplusAt(nearest * nearest) - surplus) +
               std::abs(border.surplusAt(farthest * farthest) - surplus);
    }
  }
  const bool isClear = first.margin * last.margin > 0 &&
                       std::min(std::abs(first.margin), std::abs(last.margin)) > doubt;
  const bool isMonotonic =
      std::abs(last.margin - first.margin) > 5 * doubt * std::max(1.0, roughness);
  const bool isNegligible = doubt <= 1e-3 * problem_.tolerance * border.steepness() *
                                         std::min(scale, border.steepness()) ||
                            length < problem_.resolution() ||
                            (roughness < 1e-3 && length < 1e-3 * scale);
  return isClear || isMonotonic || isNegligible;
}

bool ContourClipper::doEndsTellOfRim(const Span& span, const Border& rim) const {
  const Stretch& stretch = span.stretch;
  const auto [nearer, farther] = std::minmax(
      {(stretch.from.spot - rim.ownSpot()).norm(), (stretch.to.spot - rim.ownSpot()).norm()});
  const double nearest = distanceToChord(stretch, rim.ownSpot());
  const double doubt = span.sway + stretch.length() * stretch.length() / (8 * nearest);
  return farther + span.sway < rim.radius() || nearest - span.sway > rim.radius() ||
         farther - nearer > 5 * doubt * std::max(1.0, span.roughness) ||
         doubt < 1e-3 * problem_.tolerance * rim.radius() ||
         stretch.length() < problem_.resolution();
}

/// By false position, as Anderson and Björck (1973) speed it up.
std::pair<double, Waypoint> ContourClipper::crossingOn(const Stretch& stretch, double first,
                                                       double last, const Border& border) const {
  if (first == 0 || last == 0) {
    return first == 0 ? std::pair(0.0, stretch.from) : std::pair(1.0, stretch.to);
  }
  // The newest point, and the end of the bracket that is older.
  std::pair<double, Waypoint> newest{1, stretch.to};
  std::pair<double, Waypoint> older{0, stretch.from};
  const double precision =
      1e-14 * std::min(stretch.length(), border.steepness()) * border.steepness();
  for (int round = 0; round < 100; ++round) {
    const double part = last / (last - first);
    const double share = newest.first + part * (older.first - newest.first);
    const Vector<3> guess = newest.second.spot + part * (older.second.spot - newest.second.spot);
    const Waypoint point = stretch.border < 0
                               ? contour_.pointOn(stretch, share, metric_)
                               : contour_.borders[stretch.border].at(
                                     stretch.start + share * (stretch.end - stretch.start), guess);
    const double margin = border.probe(point.spot).margin;
    const double noise = 4 * epsilon * border.steepness() * point.spot.lpNorm<1>();
    if (std::abs(margin) <= precision + noise || std::abs(share - newest.first) <= 4 * epsilon) {
      return {share, point};
    }
    if ((margin < 0) != (last < 0)) {
      older = newest;
      first = last;
    } else {
      first *= margin / last < 1 ? 1 - margin / last : 0.5;
    }
    newest = {share, point};
    last = margin;
  }
  return newest;
}

void ContourClipper::cutSpan(const Span& span, const Probe& first, const Probe& last,
                             const Border& border, int depth) {
  if (depth < deepestSpan &&
      !(border.isRim() ? doEndsTellOfRim(span, border) : doEndsTell(span, first, last, border))) {
    const auto [before, after] = contour_.split(span.stretch, 0.5, metric_);
    const Probe middle = border.probe(before.to.spot);
    const std::size_t size = kept_.size();
    const int losses = lossCount_;
    cutSpan(spanOf(before, span.number), first, middle, border, depth + 1);
    cutSpan(spanOf(after, span.number), middle, last, border, depth + 1);
    // Few spans make the next cut quick.
    if (lossCount_ == losses) {
      kept_.resize(size);
      kept_.push_back(span);
    }
    return;
  }
  const bool startsInside = first.margin >= 0;
  const bool endsInside = last.margin >= 0;
  lossCount_ += startsInside && endsInside ? 0 : 1;
  if (startsInside && endsInside) {
    kept_.push_back(span);
  } else if (startsInside || endsInside) {
    const auto [share, point] = crossingOn(span.stretch, first.margin, last.margin, border);
    kept_.push_back(spanOf(span.stretch.splitAt(share, point)[startsInside ? 0 : 1], span.number));
    (startsInside ? exits_ : entries_)
        .emplace_back(border.direction() * border.parameterOf(point.spot), point);
  }
}

bool ContourClipper::holds(const Waypoint& point) const {
  return box_.contains(point.place) &&
         std::all_of(borders().begin(), borders().end(),
                     [&](const Border& border) { return border.probe(point.spot).margin >= 0; }) &&
         (solid_ == nullptr || solid_->contains(point.place));
}

/// A closed border has no first crossing. This opens it in the widest gap between them, where it is
/// clearest whether the border is within the region.
void ContourClipper::unwindCrossings(const Border& border) {
  std::vector<double> ways;
  for (int k = 0; k < count(exits_); ++k) {
    ways.insert(ways.end(), {exits_[k].first, entries_[k].first});
  }
  std::sort(ways.begin(), ways.end());
  double opening = 0;
  double widest = 0;
  for (int k = 0; k < count(ways); ++k) {
    const double gap = (k + 1 < count(ways) ? ways[k + 1] : ways[0] + 2 * halfTurn) - ways[k];
    // Its very middle is often a pole, or a point of the opposite meridian.
    opening = gap > widest ? ways[k] + 0.4371 * gap : opening;
    widest = std::max(widest, gap);
  }
  for (std::vector<Crossing>* crossings : {&exits_, &entries_}) {
    for (Crossing& crossing : *crossings) {
      crossing.first += 2 * halfTurn * std::ceil((opening - crossing.first) / (2 * halfTurn));
    }
  }
  const Waypoint point = border.at(border.direction() * opening, border.lighter());
  if (!holds(point)) {
    return;
  }
  if (exits_.empty()) {
    exits_.emplace_back(opening, point);
    entries_.emplace_back(opening, point);
  }
  std::min_element(entries_.begin(), entries_.end(), isEarlierCrossing)->first += 2 * halfTurn;
}

bool ContourClipper::cutBy(const Border& border) {
  if (!border.exists()) {
    spans_.resize(border.isOwnHeavier() ? spans_.size() : 0);
    return !border.isOwnHeavier();
  }
  const std::pair<double, double> gains = gainsOf(border);
  // 1 if all of a span is kept, −1 if all is lost, and 0 if only probes can tell.
  const auto fateOf = [&](const Span& span) {
    const double first = border.linearAt(span.stretch.from.spot);
    const double last = border.linearAt(span.stretch.to.spot);
    const double doubt = border.steepness() * (span.sway + problem_.resolution());
    return std::min(first, last) + gains.first > doubt     ? 1
           : std::max(first, last) + gains.second < -doubt ? -1
                                                           : 0;
  };
  const auto isKept = [&](const Span& span) { return fateOf(span) > 0; };
  if (std::all_of(spans_.begin(), spans_.end(), isKept)) {
    return false;
  }
  kept_.clear();
  exits_.clear();
  entries_.clear();
  lossCount_ = 0;
  for (const Span& span : spans_) {
    if (const int fate = fateOf(span); fate > 0) {
      kept_.push_back(span);
    } else if (fate < 0) {
      ++lossCount_;
    } else {
      cutSpan(span, border.probe(span.stretch.from.spot), border.probe(span.stretch.to.spot),
              border, 0);
    }
  }
  if (border.isClosed()) {
    unwindCrossings(border);
  }
  if (lossCount_ == 0 && exits_.empty()) {
    return false;
  }
  std::sort(exits_.begin(), exits_.end(), isEarlierCrossing);
  std::sort(entries_.begin(), entries_.end(), isEarlierCrossing);
  contour_.borders.push_back(border);
  for (int k = 0; k < count(exits_); ++k) {
    addSpans({exits_[k].second, entries_[k].second, border.direction() * exits_[k].first,
              border.direction() * entries_[k].first, count(borders()) - 1},
             stretchCount_++, 0);
  }
  std::swap(spans_, kept_);
  return true;
}

Box<3> ContourClipper::boundsOfSpots() const {
  Box<3> bounds;
  for (const Span& span : spans_) {
    for (const Vector<3>& spot : {span.stretch.from.spot, span.stretch.to.spot}) {
      bounds.extend(Box<3>(spot.array() - span.sway, spot.array() + span.sway));
    }
  }
  return bounds;
}

double ContourClipper::reachFrom(const Vector<3>& spot) const {
  double reach = 0;
  for (const Span& span : spans_) {
    const double squared = std::max((span.stretch.from.spot - spot).squaredNorm(),
                                    (span.stretch.to.spot - spot).squaredNorm());
    reach = std::max(reach, std::sqrt(squared) + span.sway);
  }
  // A region that holds the antipode has a pole or the seam on its boundary, and so is wide.
  return metric_.isOnGlobe() && reach > 1.3 * radiusOfGlobe
             ? halfTurn * radiusOfGlobe
             : std::sqrt(metric_.squaredLengthOf(reach * reach));
}

Contour ContourClipper::contour() const {
  Contour whole = contour_;
  whole.stretches.reserve(spans_.size());
  for (int k = 0; k < count(spans_); ++k) {
    const Stretch& stretch = spans_[k].stretch;
    if (k > 0 && spans_[k].number == spans_[k - 1].number &&
        stretch.start == whole.stretches.back().end) {
      whole.stretches.back().to = stretch.to;
      whole.stretches.back().end = stretch.end;
    } else {
      whole.stretches.push_back(stretch);
    }
  }
  return whole;
}

} // namespace powercells
