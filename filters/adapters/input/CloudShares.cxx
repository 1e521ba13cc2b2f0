#include "adapters/input/CloudShares.h"

#include "adapters/pipeline/ArrayAllocation.h"
#include "adapters/pipeline/ArrayStacking.h"
#include "adapters/pipeline/BoundingBoxes.h"
#include "adapters/pipeline/Gathering.h"
#include "adapters/pipeline/Packing.h"
#include "adapters/pipeline/RowExchange.h"
#include "support/Route.h"

#include <vtkPointData.h>
#include <vtkPointSet.h>

#include <algorithm>

namespace powercells {
namespace {

/// Whether a process of lower rank has the same part, as when a script gives its data to all.
bool repeatsAnEarlierPart(vtkDataSet* part, const Ranks& ranks) {
  using Glimpse = std::array<double, 4>;
  const vtkIdType size = part->GetNumberOfPoints();
  const Point middle = size > 0 ? Point(part->GetPoint(size / 2)) : Point::Zero();
  const Glimpse own{static_cast<double>(size), middle.x(), middle.y(), middle.z()};
  const std::vector<Glimpse> glimpses = ranks.gather(std::vector{own});
  std::size_t hash = 0;
  if (size > 0 && std::count(glimpses.begin(), glimpses.end(), own) > 1) {
    const std::vector<char> bytes = packed(part);
    hash = std::hash<std::string_view>()({bytes.data(), bytes.size()}) | 1U;
  }
  const std::vector<std::size_t> hashes = ranks.gather(std::vector{hash});
  return hash != 0 && std::count(hashes.begin(), hashes.begin() + ranks.own(), hash) > 0;
}

vtkDataArray* positionsOf(vtkDataSet* cloud) {
  return vtkPointSet::SafeDownCast(cloud)->GetPoints()->GetData();
}

} // namespace

Cloud shareOf(vtkDataSet* part, const Ranks& ranks, std::vector<std::string>& lost) {
  const bool counts = !repeatsAnEarlierPart(part, ranks) && part->GetNumberOfPoints() > 0;
  // The first rows show which arrays the parts have, and with which types.
  const Cloud heads =
      gathered(counts ? std::vector{someOf(part, {0})} : std::vector<Cloud>(), ranks, lost);
  if (!counts) {
    return someOf(heads, {});
  }
  return cloudOf(
      positionsOf(part),
      stacked({{heads->GetPointData(), 0}, {part->GetPointData(), part->GetNumberOfPoints()}},
              lost),
      heads->GetFieldData());
}

Cloud inRangesOf(const char* name, vtkDataSet* share, const Execution& execution) {
  const Ranks& ranks = execution.ranks();
  vtkDataArray* values = share->GetPointData()->GetArray(name);
  const auto size = static_cast<int>(share->GetNumberOfPoints());
  std::vector<double> keys(size);
  const auto positions = newArray<vtkDoubleArray>(size, 3);
  double lowest = infinity;
  double highest = -infinity;
  for (int row = 0; row < size; ++row) {
    share->GetPoint(row, positions->GetPointer(vtkIdType{3} * row));
    keys[row] = values->GetComponent(row, 0);
    lowest = std::min(lowest, keys[row]);
    highest = std::max(highest, keys[row]);
  }
  lowest = -ranks.largestOf(-lowest);
  const double width = (ranks.largestOf(highest) - lowest) / ranks.size();
  const auto rankOf = [&](int row) {
    const double place = (keys[row] - lowest) / width;
    return place > 0 ? static_cast<int>(std::min(place, ranks.size() - 1.0)) : 0;
  };
  const Route route(size, rankOf, ranks, execution);
  Mail<vtkIdType> rows;
  for (const auto& [rank, items] : route.items()) {
    rows[rank].assign(items.begin(), items.end());
  }
  vtkNew<vtkFieldData> places;
  positions->SetName("Positions");
  places->AddArray(positions);
  const auto arrived = exchangedRows(places, rows, ranks);
  return cloudOf(arrived->GetArray(0), exchangedRows(share->GetPointData(), rows, ranks),
                 share->GetFieldData());
}

} // namespace powercells
