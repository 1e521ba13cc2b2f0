#include "data/Gathering.h"

#include "data/Packing.h"
#include "support/Error.h"

namespace powercells {
namespace {

Cloud appended(const std::vector<Cloud>& parts, Names& lost) {
  if (parts.size() < 2) {
    return parts.empty() ? std::make_shared<Data>() : parts[0];
  }
  std::vector<Rows> pointRows;
  std::vector<Rows> cellRows;
  std::vector<Point> points;
  CellList cells;
  for (const Cloud& part : parts) {
    pointRows.push_back({part->pointArrays, pointCountOf(*part)});
    cellRows.push_back({part->cellArrays, cellCountOf(*part)});
    for (Id cell = 0; cell < cellRows.back().count; ++cell) {
      cells.addCopy(*part, cell, static_cast<Id>(points.size()));
    }
    for (Id point = 0; point < pointRows.back().count; ++point) {
      points.push_back(pointOf(*part, point));
    }
  }
  auto all = std::make_shared<Data>(cells.meshOn(arrayOf(std::move(points))));
  all->cellArrays = stacked(cellRows, lost);
  all->pointArrays = stacked(pointRows, lost);
  all->fields = parts[0]->fields;
  return all;
}

} // namespace

bool isADataSet(const Data& block, const char* name) {
  if (block.kind == Data::Kind::Table) {
    throw InputError(name, " is a table, which is no data set. Apply Table To Points first.");
  }
  const Array& points = block.points;
  if ((points.rows > 0 && (points.isText() || points.width < 2 || points.width > 3)) ||
      (block.kind > Data::Kind::Image && points.rows > 0 &&
       (extentOf(block).isEmpty() ||
        points.rows != (extentOf(block).sizes().cast<Id>().array() + 1).prod()))) {
    throw InputError(name, " has ", points.rows, " rows of ", points.width,
                     " values as its points. Give two or three numbers for each point.");
  }
  return pointCountOf(block) > 0;
}

std::vector<const Data*> dataSetsOf(const Source& source) {
  std::vector<const Data*> sets;
  for (const auto& block : source.blocks) {
    sets.insert(sets.end(), isADataSet(*block, source.name) ? 1 : 0, block.get());
  }
  return sets;
}

Cloud gathered(const std::vector<Cloud>& parts, const Ranks& ranks, Names& lost) {
  Cloud own = appended(parts, lost);
  if (ranks.size() == 1) {
    return own;
  }
  const std::vector<std::vector<char>> all =
      ranks.gatherBytes(parts.empty() ? std::vector<char>() : packed(*own));
  std::vector<Cloud> received;
  for (auto bytes = all.begin(); bytes != all.end(); ++bytes) {
    if (!bytes->empty() && std::find(all.begin(), bytes, *bytes) == bytes) {
      received.push_back(std::make_shared<Data>(unpacked(*bytes)));
    }
  }
  return appended(received, lost);
}

Cloud shapeFrom(const Source& source, const Ranks& ranks) {
  std::vector<Cloud> parts;
  for (const Data* set : dataSetsOf(source)) {
    const bool isImage = set->kind == Data::Kind::Image;
    Data& part = *parts.emplace_back(
        std::make_shared<Data>(isImage ? Data::cloud(arrayOf(cornersOfImage(*set))) : *set));
    part.pointArrays = part.cellArrays = part.fields = {};
    if (!isImage && set->cellArrays.has(ghostArray)) {
      part.cellArrays = {set->cellArrays.named(ghostArray)};
    }
  }
  Names lost;
  return gathered(parts, ranks, lost);
}

std::string firstAmong(const std::string& own, const Ranks& ranks) {
  for (const std::vector<char>& letters : ranks.gatherBytes({own.begin(), own.end()})) {
    if (!letters.empty()) {
      return {letters.begin(), letters.end()};
    }
  }
  return {};
}

Arrays exchangedRows(const Arrays& arrays, const Mail<Id>& rows, const Ranks& ranks) {
  // The first has no rows, but shows the arrays if none arrive.
  std::map<int, Data> tables{{-1, Data::table(rowsOf(arrays, {}))}};
  Mail<char> sent;
  for (const auto& [rank, some] : rows) {
    if (rank == ranks.own()) {
      tables[rank] = Data::table(rowsOf(arrays, some));
    } else {
      sent[rank] = packed(Data::table(rowsOf(arrays, some)));
    }
  }
  for (const auto& [rank, bytes] : ranks.exchange(std::move(sent))) {
    tables[rank] = unpacked(bytes);
  }
  std::vector<Rows> parts;
  parts.reserve(tables.size());
  for (const auto& [rank, table] : tables) {
    parts.push_back({table.pointArrays, pointCountOf(table)});
  }
  Names lost;
  return stacked(parts, lost);
}

void fetchRows(const Arrays& from, const Id* rows, int rowCount, Arrays& to,
               const Execution& execution) {
  Arrays wanted;
  std::copy_if(from.begin(), from.end(), std::back_inserter(wanted),
               [&](const Array& array) { return !to.has(array.name); });
  if (wanted.empty()) {
    return;
  }
  activate(wanted, "");
  const Ranks& ranks = execution.owners();
  const std::vector<std::int64_t> starts = ranks.startsOfRuns(wanted[0].rows);
  Mail<Id> asked;
  const Id* next = rows;
  for (int rank = 0; rank < ranks.size(); ++rank) {
    const Id* end = std::lower_bound(next, rows + rowCount, starts[rank + 1]);
    std::transform(next, end, std::back_inserter(asked[rank]),
                   [&](Id row) { return row - starts[rank]; });
    next = end;
  }
  const Arrays fetched = exchangedRows(wanted, ranks.exchange(std::move(asked)), ranks);
  to.insert(to.end(), fetched.begin(), fetched.end());
}

} // namespace powercells
