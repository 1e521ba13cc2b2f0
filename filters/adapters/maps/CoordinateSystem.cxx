#include "adapters/maps/CoordinateSystem.h"

#include "adapters/maps/VectorReader.h"
#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/pipeline/Gathering.h"
#include "adapters/pipeline/Upstream.h"
#include "support/Error.h"

#include <vtkDataObject.h>
#include <vtkStringArray.h>
#include <vtkUnsignedCharArray.h>
#include <vtk_libproj.h>

namespace powercells {
namespace {

constexpr const char* fieldOfSystem = "MAP_PROJECTION";

bool startsWith(const std::string& words, const char* start) {
  return words.rfind(start, 0) == 0;
}

} // namespace

CoordinateSystem CoordinateSystem::writtenIn(vtkFieldData* fields) {
  vtkAbstractArray* field = fields != nullptr ? fields->GetAbstractArray(fieldOfSystem) : nullptr;
  if (field == nullptr || field->GetNumberOfValues() == 0) {
    return {};
  }
  auto* bytes = vtkUnsignedCharArray::SafeDownCast(field);
  return {bytes != nullptr
              ? std::string(bytes->GetPointer(0), bytes->GetPointer(0) + bytes->GetNumberOfValues())
              : std::string(field->GetVariantValue(0).ToString())};
}

CoordinateSystem CoordinateSystem::of(const Source& source, vtkFieldData* fields,
                                      const Ranks& ranks) {
  CoordinateSystem own = writtenIn(fields);
  for (vtkDataObject* block : blocksOf(source.data)) {
    own = own.isKnown() ? own : writtenIn(block->GetFieldData());
  }
  std::string words = own.isKnown() ? own.definition : VectorReader(source).coordinateSystem();
  if (hasBeenTransformed(source.producer) || startsWith(words, "LOCAL_CS") ||
      startsWith(words, "ENGCRS")) {
    words.clear();
  }
  const std::vector<char> all = ranks.gather(
      std::vector<char>(words.c_str(), words.c_str() + words.size() + (words.empty() ? 0 : 1)));
  return {all.empty() ? "" : all.data()};
}

bool CoordinateSystem::isInDegrees() const {
  return startsWith(definition, "GEOGCS") || startsWith(definition, "GEOGCRS") ||
         definition.find("+proj=longlat") != std::string::npos;
}

void CoordinateSystem::writeTo(vtkFieldData* fields, bool asBytes) const {
  if (isKnown() && asBytes) {
    std::copy(definition.begin(), definition.end(),
              addArray<vtkUnsignedCharArray>(fields, fieldOfSystem, count(definition)));
  } else if (isKnown()) {
    addValue<vtkStringArray>(fields, fieldOfSystem, definition);
  }
}

bool fitsInDegrees(const Box<3>& bounds) {
  const Point reach = bounds.min().cwiseAbs().cwiseMax(bounds.max().cwiseAbs());
  return reach.y() <= 90 + slackOfDegrees && reach.x() <= 540 &&
         bounds.sizes().x() <= 360 + slackOfDegrees;
}

struct Reprojection::Handles {
  std::unique_ptr<PJ_CONTEXT, decltype(&proj_context_destroy)> context{proj_context_create(),
                                                                       proj_context_destroy};
  std::unique_ptr<PJ, decltype(&proj_destroy)> operation{nullptr, proj_destroy};
};

Reprojection::Reprojection(const CoordinateSystem& from, const CoordinateSystem& to,
                           std::string name)
    : handles_(std::make_unique<Handles>()), name_(std::move(name)) {
  auto& [context, operation] = *handles_;
  proj_log_func(context.get(), nullptr, [](void*, int, const char*) {});
  // Where that file is missing, PROJ keeps to its own search.
  proj_context_set_database_path(context.get(), POWERCELLS_PROJ_DATABASE, nullptr, nullptr);
  operation.reset(proj_create_crs_to_crs(context.get(), from.definition.c_str(),
                                         to.definition.c_str(), nullptr));
  if (operation) {
    operation.reset(proj_normalize_for_visualization(context.get(), operation.get()));
  }
  if (!operation) {
    throw InputError("PROJ cannot transform ", name_, " from its coordinate system, \"",
                     from.definition.substr(0, 60), "\", to \"", to.definition.substr(0, 60),
                     "\". Convert it first, with ogr2ogr or gdalwarp.");
  }
}

Reprojection::~Reprojection() = default;

Point Reprojection::operator()(const Point& place) const {
  const PJ_XY found =
      proj_trans(handles_->operation.get(), PJ_FWD, proj_coord(place.x(), place.y(), 0, HUGE_VAL))
          .xy;
  if (!std::isfinite(found.x + found.y)) {
    throw InputError("The point (", place.x(), ", ", place.y(), ") of ", name_,
                     " cannot be transformed between the coordinate systems, since it lies beyond "
                     "one of them. Correct or remove it.");
  }
  return {found.x, found.y, place.z()};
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
