#pragma once

#include "curved/QuadraticModel.h"
#include "travel/PixelMasses.h"
#include "travel/TravelDiagram.h"

namespace powercells {

/// A generator's mass on a terrain, and the search for a better place to serve it from.
///
/// A place is taken for the vector of the time to it and the way in which that leaves the
/// generator. Near the generator, times are about the distances between those vectors. That gives
/// Newton's step, which a true march must then confirm.
class TravelCell {
public:
  /// A move that gains a smaller share of the transport is lost in the errors of marching.
  static constexpr double leastGain = 2e-5;

  /// All must outlive it. The loads are its points, and its parts of contested pixels.
  TravelCell(const TravelDiagram& diagram, int generator, const PixelMasses& masses,
             Span<const PixelLoad> loads)
      : terrain_(diagram.terrain()), front_(diagram.frontOf(generator)),
        wholePixels_(diagram.wholePixelsOf(generator)), masses_(masses), loads_(loads) {}

  struct Service {
    /// In the terrain's own times.
    Sums<2> sums;
    /// In true units. Infinite if some mass is not reached.
    double transport = 0;
  };
  Service service() const { return serviceBy(front_); }
  /// By ways that stay where the generator's own front came.
  double transportFrom(const Vector<2>& place) const {
    return serviceBy(frontFrom(place)).transport;
  }

  /// Where Newton's step leads. The cell has mass.
  Vector<2> guessOfBestPlace(const Service& now) const;
  /// After up to so many moves that gain. Nothing if the first is not found.
  std::optional<Vector<2>> betterPlace(Service now, int mostMoves) const;

private:
  Front frontFrom(const Vector<2>& place) const;
  Service serviceBy(const Front& front) const;
  Vector<2> placeAfter(const Vector<2>& step, const Front& front) const;

  const Terrain& terrain_;
  const Front& front_;
  const std::vector<Pixel>& wholePixels_;
  const PixelMasses& masses_;
  Span<const PixelLoad> loads_;
};

} // namespace powercells
