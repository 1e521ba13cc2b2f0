#pragma once

#include "density/FaceFlux.h"
#include "density/FaceIntegration.h"
#include "diagram/CellFaces.h"

namespace powercells {

/// A sum of fluxes, with the sizes of its terms, which tell how much of it is rounding.
template <int D>
struct FluxSum {
  Moments<D> moments;
  double massTerms = 0;
  double secondTerms = 0;

  void add(const Moments<D>& term) { *this += {term, std::abs(term.mass), std::abs(term.second)}; }

  void operator+=(const FluxSum& other) {
    moments += other.moments;
    massTerms += other.massTerms;
    secondTerms += other.secondTerms;
  }

  /// Running sums carry much of the row, so a light cell far along a heavy row is a small
  /// difference of large fluxes. This allows relative errors of about 1e-11 in mass and 1e-10 in
  /// energy.
  bool isSwamped(double volume, double largestValue) const {
    return massTerms > 1e5 * moments.mass || secondTerms > 1e6 * moments.second ||
           moments.mass < 1e-9 * largestValue * volume;
  }

  /// The same flux for the cell on the other side, whose generator is a step away.
  FluxSum reversed(const Vector<D>& step) const {
    return {moments.movedBy(step) * -1, massTerms, secondTerms + massTerms * step.squaredNorm()};
  }
};

/// Integrates an image, repeated along its domain's periodic axes, over the cells of a diagram.
/// Moments are about the cell's generator. Each thread needs its own.
template <int D>
class CellIntegrator {
public:
  CellIntegrator(const PowerDiagram<D>& diagram, const Domain<D>& domain, const RowSums<D>& rows)
      : diagram_(diagram), domain_(domain), rows_(rows), faces_(diagram) {}

  /// Goes to a cell, which the other functions then work on.
  const CellFaces<D>& enter(int cell) { return faces_.of(cell); }

  /// Where the cell's running sums should start.
  int firstSection() const;

  /// The flux out of a cell through one face. It serves a neighbour that starts at that section
  /// too.
  FluxSum<D> throughFace(const Face& face, int firstSection);

  /// A cell's moments from running sums of its own, which nothing else in the row can swamp. This
  /// costs what the cell's volume costs.
  Moments<D> inIsolation();

  /// Over a face of any cell.
  FaceMoments<D> overFace(const CellFaces<D>& faces, const Face& face);

private:
  void loadFace(const CellFaces<D>& faces, const Face& face, const Image<D>& image,
                const Vector<D>& offset);
  Moments<D> fluxOfLoadedFace(const RowSums<D>& rows, int firstSection, const Vector<D>& offset);
  Wall<D> planeOf(const Face& face) const;

  const PowerDiagram<D>& diagram_;
  const Domain<D>& domain_;
  const RowSums<D>& rows_;
  CellFaces<D> faces_;
  Polygon<D> polygon_;
  VoxelSweep<D> sweep_;
  Execution alone_;
};

} // namespace powercells
