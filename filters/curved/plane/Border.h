#pragma once

#include "curved/Sums.h"

namespace powercells {

/// A generator, or a periodic copy of one.
struct BorderSite {
  Copy<2> copy;
  Vector<3> spot;
  double weight;
};

struct Waypoint {
  Vector<2> place;
  Vector<3> spot;
};

/// Where two sites have the same power, as seen from one of them.
///
/// It is always one simple curve, and both sides give it the same parameter. In the plane, a cost
/// is convex, so the curve is a graph over the sites' bisector, along which the parameter runs. On
/// the globe it is closed, and each ray from the heavier site meets it once: the parameter is the
/// angle of that ray. It is 0 on the line from the heavier site to the lighter. Between equal
/// weights it is the angle along their great circle, since for near sites that circle lies on
/// nearly one ray.
///
/// A *rim* is the circle at which a site's reach ends. Its parameter is the angle round the site.
class Border {
public:
  /// Nearer sites than the resolution are at one place. The metric must outlive it.
  Border(const TabulatedMetric& metric, const BorderSite& own, const BorderSite& rival,
         double resolution);

  static Border rimRound(const TabulatedMetric& metric, const Vector<3>& spot, double radius);

  bool isRim() const { return rival_.cell == beyondReach; }
  bool isClosed() const { return isRim() || metric_->isOnGlobe(); }
  /// Of a rim, in a straight line from its site.
  double radius() const { return separation_; }
  const Copy<2>& rival() const { return rival_; }
  /// Otherwise the heavier site wins everywhere, or the earlier if they weigh the same.
  bool exists() const { return exists_; }
  bool isOwnHeavier() const { return isOwnHeavier_; }
  /// The own side is on the left where the parameter goes this way.
  double direction() const { return isOwnHeavier_ ? 1 : -1; }
  bool isStraight() const { return lack_ == 0 && !isClosed(); }
  bool isBent() const { return lack_ > 0; }
  const Vector<3>& lighter() const { return lighter_; }
  const Vector<3>& heavier() const { return heavier_; }
  const Vector<3>& ownSpot() const { return isOwnHeavier_ ? heavier_ : lighter_; }
  const Vector<3>& rivalSpot() const { return isOwnHeavier_ ? lighter_ : heavier_; }

  /// The part of the margin that is linear in the spot, and the length of its gradient.
  double linearAt(const Vector<3>& spot) const {
    return -direction() * steepness() * heightOf(spot);
  }
  double steepness() const { return 2 * separation_; }
  /// At this squared chord from the lighter site.
  double surplusAt(double squaredChord) const {
    return metric_->isOnGlobe() ? metric_->surplusOfChord(squaredChord, lack_).value
                                : metric_->surplusAt(squaredChord, lack_);
  }

  /// The least and the most that the surplus adds to the margin between two squared chords.
  std::pair<double, double> gainsBetween(double nearest, double farthest) const {
    const auto [least, most] =
        isBent() ? metric_->surplusesBetween(nearest, farthest, lack_) : std::pair(0.0, 0.0);
    return isOwnHeavier_ ? std::pair(least, most) : std::pair(-most, -least);
  }

  struct Probe {
    /// Positive where the own site wins.
    double margin;
    double surplus;
  };
  Probe probe(const Vector<3>& spot) const {
    const double squaredChord = (spot - lighter_).squaredNorm();
    if (isRim()) {
      return {radius() * radius() - squaredChord, 0};
    }
    const double surplus = surplusAt(squaredChord);
    return {linearAt(spot) + direction() * surplus, surplus};
  }

  /// From the bisector towards the lighter site.
  double heightOf(const Vector<3>& spot) const { return (spot - middle_).dot(axis_); }
  double parameterOf(const Vector<3>& spot) const;
  /// The search starts from a spot that is likely to be near.
  Waypoint at(double parameter, const Vector<3>& guess) const;

  static constexpr int batchSize = 6;
  using Batch = std::array<double, batchSize>;
  /// The places at some shares of the way between two of its waypoints, which have these
  /// parameters, to about a length. That is far quicker than one by one.
  std::array<Vector<2>, batchSize> placesBetween(const Waypoint& from, double start,
                                                 const Waypoint& to, double end,
                                                 const Batch& shares, double accuracy) const;

private:
  /// A batch that fills its lanes.
  using Column = std::array<double, 8>;
  /// Returns false if some did not converge.
  bool improveHeights(const Column& parameters, double accuracy, Column& heights) const;
  /// The same for places, which it seeks to the side of the chord.
  bool findOnGlobe(const Waypoint& from, const Waypoint& to, const Batch& shares, double accuracy,
                   std::array<Vector<2>, batchSize>& places) const;
  /// For p = 1, or for equal weights.
  double heightOfHyperbolaAt(double parameter) const;
  double heightAt(double parameter, double guess) const;
  Waypoint onRimAt(double parameter) const;
  Waypoint onGlobeAt(double parameter, const Vector<3>& guess) const;

  const TabulatedMetric* metric_;
  Copy<2> rival_;
  bool isOwnHeavier_;
  bool exists_;
  Vector<3> heavier_;
  Vector<3> lighter_;
  Vector<3> middle_;
  double separation_;
  double lack_;
  Vector<3> axis_;
  /// Where the parameter rises from 0.
  Vector<3> across_;
  /// On the globe, the ray whose parameter is 0.
  Vector<3> ahead_;
};

} // namespace powercells
