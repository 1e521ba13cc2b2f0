#pragma once

#include "curved/balls/BallCell.h"
#include "medium/CellFinder.h"

namespace powercells {

/// Measures power cells of density 1 within balls, whose squared radii are the weights plus the
/// ceiling.
class BallFinder final : public CellFinder<3> {
public:
  BallFinder(const Domain<3>& domain, const Metric& metric, double totalVolume)
      : diagram_(domain), distance_(std::make_shared<MetricDistance<3>>(metric)),
        totalVolume_(totalVolume) {}

  void measure(State<3>& state, const Execution& execution) override;
  /// The same with a diagram that is built afresh. It also calls visit(generator, cell) on any
  /// thread, for each that is not empty.
  using Visit = std::function<void(int, const BallCell&)>;
  void measureAfresh(State<3>& state, const Visit& visit, const Execution& execution);

  void forget() override { diagram_.forget(); }
  int generatorCount() const override { return diagram_.generatorCount(); }
  FaceIntegrals<3> integrateFaces(const FaceOptions& options, const Execution& execution) override;
  void revive(const std::vector<Hidden>& hidden, Generators<3>& generators,
              const Execution& execution) const override;

  const PowerDiagram<3>& diagram() const { return diagram_; }
  /// Whether a contact is more than rounding.
  bool counts(const Contact& contact, const BallCell& cell) const {
    return contact.area > diagram_.domain().resolution() * std::cbrt(cell.moments().mass);
  }
  /// The generator beyond a contact, or −1 − the number of its wall.
  int beyond(const Contact& contact) const;
  /// Of the two sides of a contact, one is the first.
  bool isFirstSide(int generator, const Contact& contact) const;

private:
  template <typename Body>
  void forEachCell(const Body& body, const Execution& execution) const;
  void measureCells(State<3>& state, const Visit& visit, const Execution& execution);

  PowerDiagram<3> diagram_;
  std::shared_ptr<const Distance<3>> distance_;
  double totalVolume_;
  std::vector<double> squaredRadii_;
};

} // namespace powercells
