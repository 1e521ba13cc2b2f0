#include "problem/Combinations.h"

#include "density/Density.h"
#include "solver/energy/Expression.h"

namespace powercells {
namespace {

struct Feature {
  bool isThere;
  const char* name;
  /// What to do if another does not go with it.
  const char* remedy = "";
};

/// What only the medium and the cost show.
struct Geometry {
  bool isVolume = false;
  bool isSurface = false;
  bool isConcaveShape = false;
  bool isTilted = false;
  bool hasMeshValues = false;
  bool hasDensity = false;
  bool isFlat = false;
  bool hasConvexCost = false;
};

void refuse(const Request& request, const Geometry& geometry) {
  const bool dependsOnPlace = request.CostFunction == CostFunctions::Expression &&
                              Expression(request.CostExpression).dependsOnPlace();
  const Feature placeCost{dependsOnPlace, "a `CostExpression` that depends on place"};
  const Feature limits{request.limits.exist(), "`MinimumMass`, `MaximumMass` or `CapacityArray`"};
  const Feature points{request.PointsAreDensity, "`PointsAreDensity`"};
  const Feature curved{request.DistanceExponent != 2 || request.isGeographic,
                       "curved cells, from `DistanceExponent` or `Geographic`"};
  const Feature reach{request.hasReach(), "`Reach` or `ProbeRadius`"};
  const Feature friction{request.frictionInput.isGiven(), "`Friction`"};
  const Feature tilted{geometry.isTilted, "a tilted box",
                       ". Set `BoxTilt` to 0, and `DomainMode` to Bounds."};
  const Feature meshValues{geometry.hasMeshValues && (geometry.isVolume || request.isPeriodic()),
                           "an array of a 3D or periodic mesh as `DensityArray` or in `MeanArrays`",
                           ". Apply Resample To Image first, and give the mesh as `Domain`."};
  const Feature candidates{request.candidatesInput.isGiven(), "`Candidates`"};
  const Feature convex{geometry.hasConvexCost, "a cost that is not concave"};
  const Feature stretched{request.AspectRatio != unitRatio, "`AspectRatio`"};
  const Feature surface{geometry.isSurface, "a surface"};
  const Feature globe{request.isGeographic, "`Geographic`"};
  const Feature concave{geometry.isVolume && geometry.isConcaveShape, "a solid that is not convex",
                        ". Set `DomainMode` to Input for its convex hull."};
  const char* reachDoes = request.Reach > 0 ? "`Reach` does" : "`ProbeRadius` does";
  const std::vector withoutHessian{curved, reach,     friction,   points,
                                   limits, placeCost, candidates, convex};

  const std::initializer_list<std::pair<Feature, std::vector<Feature>>> table{
      {{request.isNewton, "The Newton method does", ". Choose Accelerated."}, withoutHessian},
      {{request.findsModes, "`NumberOfModes` does", ". Set it to 0."}, withoutHessian},
      {{stretched.isThere, "`AspectRatio` does", ". Set it to 1, 1, 1."},
       {globe, friction, surface, {request.findsModes, "`NumberOfModes`"}}},
      {{request.MinimumEdgeLength > 0, "`MinimumEdgeLength` does", ". Set it to 0."},
       {curved, reach, friction, surface}},
      {{request.ValuesAreSizes, "`ValuesAreSizes` does", ". Turn one of them off."},
       {points,
        globe,
        friction,
        {request.ValuesAreTotals, "`ValuesAreTotals`"},
        {request.InvertDensity, "`InvertDensity`"}}},
      {{request.seeds.areCentroids, "`FitCentroids` does",
        ", since the centroids of points move in jumps. Turn one of them off."},
       {points}},
      {{request.PointsAreDensity, "`PointsAreDensity` does"},
       {{request.DomainMode == DomainModes::DensitySupport, "the `DomainMode` Density Support",
         ", since points fill no area. Choose Density Hull or Input, or Shape with a `Domain`."}}},
      {{request.isGeographic, "`Geographic` does"},
       {{geometry.isVolume, "a 3D problem",
         ". Give a flat map of longitudes and latitudes, or set `Geographic` to No."}}},
      {{request.CountFaceEdges, "`CountFaceEdges` does", ". Turn it off."},
       {curved,
        reach,
        surface,
        {geometry.isFlat, "a 2D problem", " There, NumberOfNeighbors counts a cell's edges."}}},
      {{request.hasTensors(), "Seeds with tensors do"},
       {{geometry.isConcaveShape, "a shape that is not convex, or has many sides",
         ". Set `DomainMode` to Input for its convex hull."}}},
      {{request.hasTensors(), "Seeds with tensors do",
        ". Leave that out, or the tensors: clear `TensorArray`, and drop a result's array Tensor."},
       {curved,
        reach,
        friction,
        stretched,
        surface,
        {request.MinimumEdgeLength > 0, "`MinimumEdgeLength`"},
        {request.CountFaceEdges, "`CountFaceEdges`"}}},
      {{request.seeds.probeRadius.has_value(), "`ProbeRadius` does", ". Set it to -1."},
       {{request.Reach > 0, "`Reach`"}, friction, stretched}},
      {{reach.isThere, reachDoes},
       {{geometry.isSurface, "a surface", ". Flatten it, or give a solid."},
        {request.prescribesMasses, "prescribed masses",
         ", which share out all the mass. Give capacities to Centroidal Power Diagram."}}},
      {{reach.isThere && geometry.isFlat, reachDoes}, {tilted, meshValues}},
      {{reach.isThere && geometry.isVolume, reachDoes},
       {{geometry.hasDensity, "a density in 3D", ". Turn on `UniformDensity`, or give a flat map."},
        {!request.MeanArrays.empty(), "`MeanArrays` in 3D", ". Clear that."},
        {request.DistanceExponent != 2, "another `DistanceExponent` than 2 in 3D",
         ". Set it to 2."},
        {request.OutputType == OutputTypes::Simplices, "Simplices in 3D",
         ". Choose another `OutputType`."},
        concave}},
      {{friction.isThere, "`Friction` does"},
       {{geometry.isVolume, "a 3D problem or a surface", ". Give a flat map."},
        {request.isPeriodic(), "`Periodic`", ". Turn that off."},
        {request.seeds.areCentroids, "`FitCentroids`", ". Turn that off."}}},
      {{curved.isThere, "Curved cells, from `DistanceExponent` or `Geographic`, do"},
       {{geometry.isSurface, "a surface", ". Flatten it, or give a solid."},
        concave,
        tilted,
        meshValues}}};
  for (const auto& [first, others] : table) {
    for (const Feature& second : others) {
      if (first.isThere && second.isThere) {
        throw InputError(first.name, " not go with ", second.name, first.remedy, second.remedy);
      }
    }
  }
}

} // namespace

void refuseCombinations(const Request& request) {
  refuse(request, {});
}

void refuseCombinations(const Request& request, const Cost& cost) {
  Geometry known;
  known.hasConvexCost = !cost.isConcave();
  refuse(request, known);
}

template <int D>
void refuseCombinations(const Request& request, const OutputMedium<D>& flat, bool averagesAMesh) {
  const auto [density, solid, points, holdsAllMass, hasFriction] = flat.contents();
  const bool isOnAMesh = density != nullptr && !density->isOne() && density->images().empty();
  refuse(request, {D == 3, density == nullptr, solid != nullptr,
                   flat.domain().isTile() && !flat.domain().isBox(),
                   points == nullptr && (isOnAMesh || averagesAMesh),
                   density != nullptr && !density->isOne(), D == 2});
}

POWERCELLS_INSTANTIATE(refuseCombinations);

} // namespace powercells
