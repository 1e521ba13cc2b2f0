#include "problem/Cloud.h"

#include "data/Packing.h"
#include "support/Error.h"
#include "support/Route.h"

namespace powercells {
namespace {

/// Whether a process of lower rank has the same part, as when a script gives its data to all.
bool repeatsAnEarlierPart(const Data& part, const Ranks& ranks) {
  using Glimpse = std::array<double, 4>;
  const Id size = pointCountOf(part);
  const Point middle = size > 0 ? pointOf(part, size / 2) : Point::Zero();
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

} // namespace

Cloud cloudOf(const Array& positions, const Arrays& arrays, const Arrays& fields) {
  auto cloud = std::make_shared<Data>(Data::cloud(positions));
  for (const Array& array : arrays) {
    if (array.rows < positions.rows) {
      throw InputError("The seeds' array \"", array.name, "\" has ", array.rows, " values for ",
                       positions.rows, " seeds. Correct it, or drop it with Pass Arrays.");
    }
    if (!array.name.empty()) {
      cloud->pointArrays.push_back(array);
      cloud->pointArrays.back().rows = positions.rows;
    }
  }
  cloud->fields = fields;
  return cloud;
}

Arrays rowsOfCells(const Data& data, const std::vector<Id>& cells) {
  Arrays complete;
  std::copy_if(data.cellArrays.begin(), data.cellArrays.end(), std::back_inserter(complete),
               [&](const Array& array) { return array.rows == cellCountOf(data); });
  return rowsOf(complete, cells);
}

Cloud someOf(const Data& data, const std::vector<Id>& rows) {
  std::vector<Point> points(rows.size());
  std::transform(rows.begin(), rows.end(), points.begin(),
                 [&](Id row) { return pointOf(data, row); });
  return cloudOf(arrayOf(std::move(points)), rowsOf(data.pointArrays, rows), data.fields);
}

Cloud shareOf(const Data& part, const Ranks& ranks, Names& lost) {
  const bool counts = !repeatsAnEarlierPart(part, ranks) && pointCountOf(part) > 0;
  // The first rows show which arrays the parts have, and with which types.
  const Cloud heads =
      gathered(counts ? std::vector{someOf(part, {0})} : std::vector<Cloud>(), ranks, lost);
  return counts ? cloudOf(part.points,
                          stacked({{heads->pointArrays, 0}, {part.pointArrays, part.points.rows}},
                                  lost),
                          heads->fields)
                : someOf(*heads, {});
}

Cloud inRangesOf(const char* name, const Data& share, const Execution& execution) {
  const Ranks& ranks = execution.ranks();
  const Array& keys = share.pointArrays.named(name);
  const auto size = static_cast<int>(share.points.rows);
  double lowest = infinity;
  double highest = -infinity;
  for (int row = 0; row < size; ++row) {
    lowest = std::min(lowest, keys(row));
    highest = std::max(highest, keys(row));
  }
  lowest = -ranks.largestOf(-lowest);
  const double width = (ranks.largestOf(highest) - lowest) / ranks.size();
  const auto rankOf = [&](int row) {
    const double place = (keys(row) - lowest) / width;
    return place > 0 ? static_cast<int>(std::min(place, ranks.size() - 1.0)) : 0;
  };
  const Route route(size, rankOf, ranks, execution);
  Mail<Id> rows;
  for (const auto& [rank, items] : route.items()) {
    rows[rank].assign(items.begin(), items.end());
  }
  Arrays places{arrayOf(pointsOf(share, "the seeds"))};
  places[0].name = "Positions";
  places = exchangedRows(places, rows, ranks);
  return cloudOf(places[0], exchangedRows(share.pointArrays, rows, ranks), share.fields);
}

} // namespace powercells
