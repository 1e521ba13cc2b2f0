#pragma once

#include "data/Frame.h"
#include "problem/DataByRole.h"
#include "problem/values/ImageGeometry.h"

#include <vector>

namespace powercells {

/// What a request starts from, before the density's hull or the Domain input cuts it.
struct UncutDomain {
  Frame frame;
  /// The domain is the convex hull of these, in local coordinates.
  std::vector<Point> points;
  /// Whether it is only the bounding box of some points, grown.
  bool isGuessed = false;
  /// Whether it is a tilted box. Its points are then its corners, with x running fastest.
  bool isTilted = false;

  /// As Frame::stretch. The domain stays where it is in the world.
  void stretch(const Point& ratios);
};

/// That of some points, in the plane that they lie in, if any. Unless `mayBeTilted`, that is one of
/// the world's own. Throws InputError, which uses the name, if they lie on a line.
UncutDomain uncutDomainOfPoints(std::vector<Point> points, bool mayBeTilted, const char* name);

/// Of some points in the world, along the axes of an image and in its plane, if it has one.
UncutDomain uncutDomainOnImage(std::vector<Point> points, const ImageGeometry& image);

/// Settles the dimension, the coordinates and the uncut domain. An image or a mesh that gives
/// the density also gives the axes. Throws InputError if the uncut domain is neither 2D nor 3D.
UncutDomain uncutDomainOf(const DataByRole& inputs, const Request& request, bool inputGivesDensity);

} // namespace powercells
