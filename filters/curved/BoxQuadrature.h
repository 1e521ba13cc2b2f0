#pragma once

#include "curved/CurvedProblem.h"
#include "curved/NodeBatch.h"
#include "geometry/Quadrature.h"

namespace powercells {

/// Adds up a raster's Sums about one place, over boxes in grid units. The cost is smooth but at the
/// place, unless p is 2, and on the globe opposite it. Boxes are halved towards those, and each
/// gets the order that its distance calls for.
template <int D>
class BoxQuadrature {
public:
  /// For a cell of this size, within this relative error.
  BoxQuadrature(const CurvedProblem<D>& problem, const Vector<D>& place, double size,
                double tolerance);

  Sums<D> sums();
  void addBox(const Box<D>& box);

  struct Plan {
    /// 0 if the box must be halved.
    int order;
    typename Raster<D>::Cut halving;
  };
  /// For what is added next, within a box on which the density is smooth.
  Plan planFor(const Box<D>& box);
  /// With the weights that Raster::weightsOfBlock would give.
  void addBlock(const Box<D>& box, const double* weights);

private:
  /// A node along one axis.
  struct Tick {
    /// From the place. On the globe, the sine of the latitude or of the difference in longitude.
    double offset;
    double cosine;
    double weight;
    int voxel;
    double share;
  };
  struct View {
    /// True lengths, at most.
    Vector<D> halfSides;
    /// From its centre to where the cost is not smooth.
    double distance;
    /// The error allowed in it, relative to the size of a smooth cost within that distance.
    double budget;
  };

  View viewOf(const Box<D>& box) const;
  /// For all voxels of a small box that is far from the place, and otherwise 0.
  int orderOfVoxelsIn(const Box<D>& box);
  bool addAtOnce(const Box<D>& box);
  void addVoxels(const Box<D>& box, int order);
  Tick tickAt(int axis, double coordinate, int voxel, double weight) const;
  void setTicks(int axis, double from, double to, int order);
  /// Of the present ticks, with the raster's values or else with a block's weights.
  void addProduct(const double* weights = nullptr);
  void addLine(const typename Raster<D>::Line& line, const Tick& y, const Tick& z);
  void addOnGlobe(const Tick* x, const Tick& y, const Lanes& weights);

  const TabulatedMetric& metric_;
  const Raster<D>& raster_;
  Vector<D> place_;
  /// On the globe, those of its latitude.
  double sine_ = 0;
  double cosine_ = 1;
  /// The error allowed in a box, relative to its own integral.
  double budget_;
  /// A box that is smaller than this holds less of the mass, and may err by more.
  double grain_;
  /// Added to squared distances in a box that is so small that it may hold the place.
  double softening_ = 0;
  std::array<std::array<Tick, Raster<D>::smallestBlock * GaussRule::highestOrder>, D> ticks_;
  std::array<int, 3> tickCounts_{1, 1, 1};
  NodeBatch<D> nodes_;
  /// On the globe, the same nodes weighted by how much its curvature softens the cost.
  NodeBatch<D> losses_;
};

template <int D>
std::array<Box<D>, 2> halvesOf(const Box<D>& box, const typename Raster<D>::Cut& cut) {
  std::array<Box<D>, 2> halves{box, box};
  halves[0].max()[cut.axis] = halves[1].min()[cut.axis] = cut.at;
  return halves;
}

} // namespace powercells
