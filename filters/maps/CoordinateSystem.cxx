#include "maps/CoordinateSystem.h"

#include "data/Arrays.h"
#include "data/Gathering.h"
#include "support/Error.h"

namespace powercells {
namespace {

constexpr const char* fieldOfSystem = "MAP_PROJECTION";

bool startsWith(const std::string& words, const char* start) {
  return words.rfind(start, 0) == 0;
}

} // namespace

CoordinateSystem CoordinateSystem::writtenIn(const Arrays& fields) {
  const Array* field = fields.find(fieldOfSystem);
  if (field == nullptr || field->size() == 0) {
    return {};
  }
  return {field->type == Type::UInt8 ? std::string(field->data<char>(), field->size())
                                     : textAt(*field, 0)};
}

CoordinateSystem CoordinateSystem::of(const Source& source, const Arrays& fields,
                                      const Ranks& ranks) {
  CoordinateSystem own = writtenIn(fields);
  for (const auto& block : source.blocks) {
    own = own.isKnown() ? own : writtenIn(block->fields);
  }
  const std::string& words = own.isKnown() ? own.definition : source.coordinateSystem;
  const bool isLost =
      source.hasBeenTransformed || startsWith(words, "LOCAL_CS") || startsWith(words, "ENGCRS");
  return {firstAmong(isLost ? "" : words, ranks)};
}

bool CoordinateSystem::isInDegrees() const {
  return startsWith(definition, "GEOGCS") || startsWith(definition, "GEOGCRS") ||
         definition.find("+proj=longlat") != std::string::npos;
}

void CoordinateSystem::writeTo(Arrays& fields, bool asBytes) const {
  if (isKnown() && asBytes) {
    std::copy(definition.begin(), definition.end(),
              addArray<std::uint8_t>(fields, fieldOfSystem, count(definition)));
  } else if (isKnown()) {
    addValue(fields, fieldOfSystem, definition);
  }
}

bool CoordinateSystem::placesAsDoes(const CoordinateSystem& other, const Point& place,
                                    const Context& context) const {
  if (definition == other.definition || (isInDegrees() && other.isInDegrees())) {
    return true;
  }
  const Transform transform =
      context.transformBetween ? context.transformBetween(definition, other.definition) : nullptr;
  Point moved = place;
  if (transform) {
    transform(moved.x(), moved.y());
  }
  return transform && (moved - place).norm() <= 1e-6 * place.norm();
}

bool fitsInDegrees(const Box<3>& bounds) {
  const Point reach = bounds.min().cwiseAbs().cwiseMax(bounds.max().cwiseAbs());
  return reach.y() <= 90 + slackOfDegrees && reach.x() <= 540 &&
         bounds.sizes().x() <= 360 + slackOfDegrees;
}

Reprojection::Reprojection(const CoordinateSystem& from, const CoordinateSystem& to,
                           std::string name, const Context& context)
    : transform_(context.transformBetween ? context.transformBetween(from.definition, to.definition)
                                          : nullptr),
      name_(std::move(name)) {
  if (!transform_) {
    throw InputError(context.transformBetween ? "PROJ cannot" : "There is no PROJ to",
                     " transform ", name_, " from its coordinate system, \"",
                     from.definition.substr(0, 60), "\", to \"", to.definition.substr(0, 60),
                     "\". Convert it first, with ogr2ogr or gdalwarp.");
  }
}

Point Reprojection::operator()(const Point& place) const {
  Point found = place;
  transform_(found.x(), found.y());
  if (!found.head<2>().allFinite()) {
    throw InputError("The point (", place.x(), ", ", place.y(), ") of ", name_,
                     " cannot be transformed between the coordinate systems, since it lies beyond "
                     "one of them. Correct or remove it.");
  }
  return found;
}

std::vector<Point> Reprojection::curveBetween(const Point& from, const Point& to,
                                              double sag) const {
  std::vector<Point> curve;
  // The depth is limited for a line that leaves one side of the map and enters at the other.
  const auto add = [&](const auto& self, const Point& a, const Point& b, int depth) -> void {
    const Point start = (*this)(a);
    const Point end = (*this)(b);
    const Point middle = (a + b) / 2;
    const double bend = ((*this)(middle) - (start + end) / 2).norm();
    if (depth == 8 || bend <= sag * (end - start).norm() + 1e-12 * (start + end).norm()) {
      return curve.push_back(start);
    }
    self(self, a, middle, depth + 1);
    self(self, middle, b, depth + 1);
  };
  add(add, from, to, 0);
  return curve;
}

} // namespace powercells
