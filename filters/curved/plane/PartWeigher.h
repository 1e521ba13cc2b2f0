#pragma once

#include "curved/plane/BoxedPart.h"

namespace powercells {

/// Makes a block of a cell's part of a box: weights at Gauss's nodes in the box, which integrate
/// the density over that part times any polynomial of degree 7 along each axis.
///
/// By Green's theorem, its moments are integrals round its boundary of sums along the rows of
/// pixels. So a pixel within costs a few additions, and the cost is evaluated at the nodes alone.
/// It keeps its memory.
class PartWeigher {
public:
  static constexpr int order = Raster<2>::blockOrder;

  /// It must outlive the weigher.
  explicit PartWeigher(const Raster<2>& raster) : raster_(raster) {}

  /// As Raster::weightsOfBlock gives them, or null if the part has no mass. Its box must be within
  /// the image. They last until the next call.
  const double* weightsOf(const BoxedPart& part, double tolerance);

private:
  /// A piece of the boundary within one pixel.
  struct Fragment {
    int row;
    int column;
    /// Null on the box's right side, where the parameter is y.
    const Arc* arc;
    double start;
    double end;
    double rise;
    /// The one to its right in the row, or −1.
    int next = -1;
  };

  /// A number for each power of a coordinate, which runs from −1 to 1 across the box.
  using Powers = std::array<double, order>;
  /// Those of an edge of a pixel, u^(a+1), and their integrals against x.
  struct Edge {
    Powers plain;
    Powers sloped;
  };

  void add(Fragment fragment);
  void addFragmentsOf(Leg leg, int axis);
  void addRim(double low, double high);
  void tabulateEdges();
  void sweep();
  void addRow(int first);
  void addPixels(int row, int from, int to);
  void addFragment(const Fragment& fragment);
  void addNodes(int row, int column, const Lanes& x, const Lanes& y, const Lanes& heights);
  void convert();

  const Raster<2>& raster_;
  double tolerance_ = 0;

  // Of the present part.
  Box<2> box_;
  Vector<2> centre_;
  Vector<2> perHalf_;
  std::vector<Fragment> fragments_;
  /// The leftmost fragment of each row, or −1.
  std::vector<int> rowStarts_;
  int firstRow_ = 0;
  int firstColumn_ = 0;
  int lastColumn_ = 0;
  /// The left edge of each column, or the box's.
  std::vector<Edge> edges_;
  /// Along the present row, from where the part last began. Point data has a pair, for the lower
  /// and the upper side of the row.
  std::array<Powers, 2> sums_;
  bool areSumsZero_ = true;
  bool hasMass_ = false;
  /// Each is the sum of its lanes.
  std::array<std::array<Lanes, order>, order> moments_;
  std::array<double, Raster<2>::blockNodeCount> weights_;
};

} // namespace powercells
