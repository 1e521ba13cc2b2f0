#pragma once

#include "medium/CellFinder.h"
#include "travel/TravelCell.h"

#include <map>

namespace powercells {

/// What mass costs a search if there is no way to it and no reach: half the way across the map.
double penaltyIn(const Terrain& terrain, const PixelMasses& masses);

/// Every process finds all the cells.
class TravelFinder final : public CellFinder<2> {
public:
  /// The terrain and the masses must outlive it.
  TravelFinder(const Terrain& terrain, const PixelMasses& masses,
               std::shared_ptr<const Distance<2>> distance)
      : terrain_(terrain), masses_(masses), distance_(std::move(distance)), diagram_(terrain) {}

  void measure(State<2>& state, const Execution& execution) override;
  void forget() override {}
  int generatorCount() const override { return diagram_.generatorCount(); }
  /// Only for those that can move, and by one move each.
  void findCentroids(State<2>& state, const Execution& execution) override;
  /// For all, by a few moves each.
  void findBestPlaces(State<2>& state, const Execution& execution) const;
  double transportAfter(const State<2>& state, int i, const Vector<2>& step) const override;
  FaceIntegrals<2> integrateFaces(const FaceOptions& options, const Execution& execution) override;
  void revive(const std::vector<Hidden>& hidden, Generators<2>& generators,
              const Execution& execution) const override;

  const TravelDiagram& diagram() const { return diagram_; }

private:
  TravelCell cellOf(int i) const {
    return {diagram_,
            i,
            masses_,
            {loads_.data() + loadStarts_[i], loadStarts_[i + 1] - loadStarts_[i]}};
  }
  /// Returns the area that each generator has in contested pixels.
  std::vector<double> shareOut(const Execution& execution);
  int generatorOf(const PixelLoad& point) const;
  void countUnserved(DiagramMoments<2>& moments) const;

  const Terrain& terrain_;
  const PixelMasses& masses_;
  std::shared_ptr<const Distance<2>> distance_;
  Generators<2> generators_;
  TravelDiagram diagram_;
  std::vector<PixelLoad> loads_;
  std::vector<int> loadStarts_;
  std::vector<TravelCell::Service> services_;
  /// The places from which no move was found, and the transports of their cells then.
  std::map<SeedId, std::pair<Vector<2>, double>> atRest_;
};

} // namespace powercells
