#include "problem/MeanInput.h"

#include "data/Cells.h"
#include "data/Gathering.h"
#include "medium/Integrand.h"
#include "problem/FieldInput.h"
#include "problem/InputDensity.h"
#include "support/Error.h"

#include <set>

namespace powercells {
namespace {

DensitySettings settingsForMeanOf(const std::string& name, Reading reading, int component) {
  return {reading, "name in `MeanArrays`", {name}, component};
}

/// Of the input's cells, on all processes.
int highestDimensionIn(const Source& input, const Ranks& ranks) {
  int highest = 0;
  for (const Data* block : dataSetsOf(input)) {
    highest = std::max(highest, cellDimensionOf(*block));
  }
  const std::vector<int> all = ranks.gather(std::vector{highest});
  return *std::max_element(all.begin(), all.end());
}

} // namespace

template <int D>
MeanInput<D>::MeanInput(const Request& request, DataByRole inputs, Frame frame, int cellDimension,
                        const Ranks& ranks)
    : request_(request), inputs_(std::move(inputs)), frame_(std::move(frame)) {
  if (inputs_.masses == nullptr &&
      (inputs_.points != nullptr || highestDimensionIn(request.input, ranks) < cellDimension)) {
    throw InputError("`MeanArrays` has \"", request.MeanArrays[0], "\", but the input has no ",
                     cellDimension,
                     "D cells for it to lie on. Give an image or a mesh that fills the domain or, "
                     "for the mean over points, turn on `PointsAreDensity`.");
  }
  for (const std::string& name : std::set(request.MeanArrays.begin(), request.MeanArrays.end())) {
    arrays_.push_back(describe(name, ranks));
  }
}

template <int D>
typename MeanInput<D>::Averaged MeanInput<D>::describe(const std::string& name,
                                                       const Ranks& ranks) const {
  const DensitySettings settings = settingsForMeanOf(name, Reading::Plain, 0);
  const int highest = inputs_.masses != nullptr ? 0 : highestDimensionIn(request_.input, ranks);
  std::vector<std::array<int, 3>> kinds;
  for (const Data* block : inputs_.masses != nullptr
                               ? std::vector<const Data*>{inputs_.masses.get()}
                               : dataSetsOf(request_.input)) {
    if (cellDimensionOf(*block) >= highest) {
      const DensityArray array = *findDensityArray(*block, settings);
      const bool isSigned = array.values->withNumbers(
          [](auto* all) { return std::is_signed_v<std::decay_t<decltype(*all)>>; });
      kinds.push_back({array.componentCount(), array.holdsColours(), isSigned});
    }
  }
  kinds = ranks.gather(std::move(kinds));
  if (!std::equal(kinds.begin() + 1, kinds.end(), kinds.begin())) {
    throw InputError("`MeanArrays` has \"", name,
                     "\", which is not alike in all blocks of the input. "
                     "Give it to each, with one type.");
  }
  return {name, kinds[0][0], kinds[0][1] != 0, kinds[0][2] != 0};
}

template <int D>
Integrand<D> MeanInput<D>::integrandOf(const DensitySettings& settings,
                                       const OutputMedium<D>& medium, Warnings& warnings,
                                       const Execution& execution) const {
  const bool isSurface = medium.dimension() < D && inputs_.masses == nullptr;
  std::optional<PointValues> points;
  std::optional<InputMesh> mesh;
  const bool isOnImage = inputs_.image && inputs_.masses == nullptr && !isSurface;
  if (inputs_.masses != nullptr) {
    points.emplace(*inputs_.masses, settings, warnings, execution);
  } else if (!isOnImage) {
    mesh.emplace(request_.input, "the input", &settings, warnings, execution);
  }
  if (!isSurface) {
    std::optional<DensitySource> image =
        isOnImage ? findDensity(*inputs_.image, settings, execution.ranks()) : std::nullopt;
    if (image && (request_.DomainMode != DomainModes::Shape || inputs_.domain != nullptr)) {
      image = withoutHiddenCells(*image);
    }
    return {InputDensity<D>(image, mesh, points, settings, frame_, warnings, execution)
                .on(medium.domain(), {}, execution),
            {}};
  }
  // A corner may belong to several triangles that differ there, but the centre has only one.
  return {
      nullptr, [field = fieldOf(*mesh, execution), frame = frame_](const Corners<D, 3>& corners) {
        const Point centre = frame.toWorld<D>(centreOf<D, 3>(corners));
        const auto [value, gradient] = field->at(centre);
        std::array<double, 3> values{};
        for (int k = 0; k < 3; ++k) {
          values[k] = std::max(value + gradient.dot(frame.toWorld<D>(corners[k]) - centre), 0.0);
        }
        return values;
      }};
}

template <int D>
Eigen::MatrixXd MeanInput<D>::meansOf(const Averaged& array, const OutputMedium<D>& medium,
                                      const State<D>& state, Warnings& warnings,
                                      const Execution& execution) const {
  const auto integralsOf = [&](Reading reading, int component) {
    Integrand<D> integrand =
        integrandOf(settingsForMeanOf(array.name, reading, component), medium, warnings, execution);
    Eigen::RowVectorXd integrals = Eigen::RowVectorXd::Zero(state.size());
    if (!integrand.inVolume || !integrand.inVolume->levels().empty()) {
      const State<D> measured =
          medium.measuredWith(std::move(integrand), state.withoutMoments(), execution);
      for (int i = 0; i < state.size(); ++i) {
        integrals[i] = measured.cell(i).mass;
      }
    }
    return integrals;
  };
  const Eigen::RowVectorXd sizes = integralsOf(Reading::Presence, 0);
  Eigen::MatrixXd means(array.componentCount, state.size());
  for (int component = 0; component < array.componentCount; ++component) {
    Eigen::RowVectorXd sums = integralsOf(Reading::Positive, component);
    if (array.mayBeNegative) {
      sums -= integralsOf(Reading::Negative, component);
    }
    means.row(component) = (sizes.array() > 0).select(sums.cwiseQuotient(sizes), std::nan(""));
  }
  return means;
}

template class MeanInput<2>;
template class MeanInput<3>;

} // namespace powercells
