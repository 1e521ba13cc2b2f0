#pragma once

#include "data/Frame.h"
#include "settings/Request.h"
#include "support/Ranks.h"

#include <memory>

namespace powercells {

/// A map's coordinate reference system.
struct CoordinateSystem {
  /// As PROJ or well-known text. Empty if it is not known.
  std::string definition;

  static CoordinateSystem degrees() { return {"+proj=longlat +datum=WGS84 +no_defs"}; }
  /// That in the field MAP_PROJECTION, where GDAL's reader of rasters puts it.
  static CoordinateSystem writtenIn(const Arrays& fields);
  /// What an input or its reader says, on any process, unless it has been transformed since. The
  /// fields are those of the points that were read from it.
  static CoordinateSystem of(const Source& source, const Arrays& fields, const Ranks& ranks);

  bool isKnown() const { return !definition.empty(); }
  bool isInDegrees() const;
  /// Whether another is the same in other words, as far as one place shows.
  bool placesAsDoes(const CoordinateSystem& other, const Point& place,
                    const Context& context) const;
  /// As text, or as bytes for a file that may hold no text.
  void writeTo(Arrays& fields, bool asBytes = false) const;
};

/// A raster's sides are often a little off, from a spacing that was stored with few digits.
constexpr double slackOfDegrees = 1e-3;

/// Whether x and y could be longitudes and latitudes.
bool fitsInDegrees(const Box<3>& bounds);

/// Takes places from one system to another, with longitudes before latitudes. It keeps z.
class Reprojection {
public:
  /// Throws InputError, which uses the name, if the caller knows no way between the two.
  Reprojection(const CoordinateSystem& from, const CoordinateSystem& to, std::string name,
               const Context& context);

  /// Throws InputError if the place lies beyond either system.
  Point operator()(const Point& place) const;
  /// The image of a straight line, from its first end and without its last. No chord strays from it
  /// by more than this share of its length. Both ways along the line give the same points.
  std::vector<Point> curveBetween(const Point& from, const Point& to, double sag) const;

private:
  Transform transform_;
  std::string name_;
};

} // namespace powercells
