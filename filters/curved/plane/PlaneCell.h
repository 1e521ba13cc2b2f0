#pragma once

#include "curved/CurvedCell.h"
#include "curved/CurvedProblem.h"
#include "curved/Sums.h"
#include "curved/plane/Arc.h"

namespace powercells {

template <>
class CurvedCell<2> {
public:
  CurvedCell() = default;
  /// It is empty if it is thinner than the problem's resolution. A cell that a shape has cut also
  /// gets the contour that it had before.
  CurvedCell(Contour contour, const CurvedProblem<2>& problem, Contour uncut = {});

  /// Takes its mass from a larger cell, which has no more.
  void integrateAs(CurvedCell larger) { wideArcs_ = std::move(larger.arcs_); }

  const Contour& contour() const { return contour_; }
  double volume() const { return volume_; }
  bool hasRim() const { return !contour_.borders.empty() && contour_.borders.back().isRim(); }
  /// They may be somewhat too wide.
  Box<2> bounds() const;
  /// Its geometric centroid.
  Vector<2> centre(const CurvedProblem<2>& problem) const;
  Sums<2> sumsAbout(const Vector<2>& place, const CurvedProblem<2>& problem,
                    double tolerance) const;
  /// With steps from the generator's place.
  std::vector<CurvedFace<2>> faces(const Vector<2>& place, const CurvedProblem<2>& problem) const;
  /// Those with its rivals beyond the gaps of a shape too, without their masses.
  std::vector<CurvedFace<2>> facesBeforeTheCut(const Vector<2>& place,
                                               const CurvedProblem<2>& problem) const;
  /// Some places on its boundary, among them its corners.
  std::vector<Vector<2>> outposts() const;

  /// Start fetching what sumsAbout reads, and what else an assignment writes.
  void prefetchArcs() const { prefetchAll(arcs_); }
  void prefetchContour() const {
    prefetchAll(contour_.borders);
    prefetchAll(contour_.stretches);
  }

private:
  template <typename Item>
  static void prefetchAll(const std::vector<Item>& items) {
    constexpr std::size_t line = 64;
    const auto* bytes = static_cast<const char*>(static_cast<const void*>(items.data()));
    for (std::size_t at = 0; at < items.size() * sizeof(Item); at += line) {
      prefetch(bytes + at);
    }
  }

  Contour contour_;
  Contour uncut_;
  std::vector<Arc> arcs_;
  std::vector<Arc> wideArcs_;
  double volume_ = 0;
};

/// The same for any stretches, which need not be closed.
std::vector<CurvedFace<2>> facesAlong(const Contour& contour, const Vector<2>& place,
                                      const CurvedProblem<2>& problem);

} // namespace powercells
