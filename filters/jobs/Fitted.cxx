#include "data/Cells.h"
#include "jobs/Jobs.h"
#include "problem/LabelInput.h"
#include "support/Error.h"

namespace powercells {
namespace {

struct FittedSeeds {
  Data cloud;
  double matchedFraction;
};

template <int D>
FittedSeeds seedsFittedTo(const LabelledImage& image, bool isAnisotropic, const Call& call) {
  const GrainMap<D> map = image.map<D>();
  Fingerprint key;
  key.add(D, isAnisotropic, map.spacing[0], map.spacing[1], map.spacing[D - 1]);
  const auto addVoxel = [&](Fingerprint& item, int k) {
    item.add(map.places[k][0], map.places[k][1], map.places[k][D - 1], map.grains[k]);
  };
  key.addEach(count(map.grains), addVoxel, call.execution);
  const auto& fitted = call.memo.recall<FittedCells<D>>(
      key, call.execution.ranks(), [&] { return fitToLabels(map, isAnisotropic, call.execution); });

  const Eigen::Matrix3d axes = image.frame().localAxes();
  std::vector<Point> places;
  std::vector<double> weights;
  std::vector<double> tensors;
  for (const TensorSite<D>& site : fitted.sites) {
    places.push_back(image.frame().toWorld<D>(site.place));
    weights.push_back(site.weight);
    Tensor<3> a = Tensor<3>::Identity();
    a.topLeftCorner<D, D>() = site.tensor;
    a = axes * a * axes.transpose();
    tensors.insert(tensors.end(), {a(0, 0), a(1, 1), a(2, 2), a(0, 1), a(1, 2), a(0, 2)});
  }
  Data cloud =
      Data::cloud(arrayOf(std::move(places)), {{"Weight", weights}, {"Label", image.labels()}});
  if (isAnisotropic) {
    cloud.pointArrays.emplace_back("Tensor", tensors, 6);
  }
  return {cloud, fitted.matchedFraction};
}

} // namespace

Diagram run(const Input& input, const FittedOptions& options, const Call& call) {
  const LabelledImage image({input, "`Input`"}, options.LabelArray, call.execution);
  const FittedSeeds seeds = image.frame().dimension() == 2
                                ? seedsFittedTo<2>(image, options.Anisotropic, call)
                                : seedsFittedTo<3>(image, options.Anisotropic, call);
  PowerDiagramOptions plain;
  plain.Seeds = call.execution.ranks().own() == 0 ? Input(seeds.cloud) : Input();
  plain.TensorArray = options.Anisotropic ? "Tensor" : "";
  plain.UniformDensity = true;
  plain.DomainMode = DomainModes::Input;
  plain.Geographic = GeographicModes::No;
  plain.OutputType = options.OutputType;
  // Its warnings would be about seeds that the user never gave.
  Warnings ofSeeds;
  Diagram diagram = run(input, plain, {call.context, call.execution, ofSeeds, call.memo});
  for (Data* output : {&diagram.cells, &diagram.generators}) {
    addValue<double>(output->fields, "MatchedFraction", seeds.matchedFraction);
  }
  if (const double lost = diagram.generators.fields.named("NumberOfRemovedSeeds")[0]; lost > 0) {
    call.warnings.push_back(text(lost, " of the ", image.labels().size(),
                                 " labels have no cell, since their neighbours' cover them. With "
                                 "`Anisotropic`, each keeps one."));
  }
  return diagram;
}

} // namespace powercells
