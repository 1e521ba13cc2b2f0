#include "data/Lines.h"

#include "data/Cells.h"

#include <algorithm>

namespace powercells {
namespace {

bool comesBefore(const Point& a, const Point& b) {
  return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
}

} // namespace

std::vector<Polyline> linesOf(const Data& data) {
  std::vector<Polyline> lines;
  const Mask mask(data);
  std::vector<Id> ids;
  for (Id cell = 0; cell < cellCountOf(data); ++cell) {
    if (const CellType type = typeOfCell(data, cell);
        (type != CellType::Line && type != CellType::PolyLine) || !mask.counts(cell)) {
      continue;
    }
    pointsOfCell(data, cell, ids);
    Polyline line;
    for (const Id point : ids) {
      line.push_back(pointOf(data, point));
    }
    if (line.size() > 1 && std::all_of(line.begin(), line.end(),
                                       [](const Point& point) { return point.allFinite(); })) {
      lines.push_back(std::move(line));
    }
  }
  return lines;
}

std::vector<std::array<Point, 2>> distinctSegmentsOf(const std::vector<Polyline>& lines) {
  std::vector<std::array<Point, 2>> segments;
  for (const Polyline& line : lines) {
    for (int k = 1; k < count(line); ++k) {
      if (const auto [low, high] = std::minmax(line[k - 1], line[k], comesBefore); low != high) {
        segments.push_back({low, high});
      }
    }
  }
  std::sort(segments.begin(), segments.end(), [](const auto& a, const auto& b) {
    return a[0] != b[0] ? comesBefore(a[0], b[0]) : comesBefore(a[1], b[1]);
  });
  segments.erase(std::unique(segments.begin(), segments.end()), segments.end());
  return segments;
}

bool areClosed(const std::vector<Polyline>& lines) {
  std::vector<Point> ends;
  for (const Polyline& line : lines) {
    ends.insert(ends.end(), {line.front(), line.back()});
  }
  std::sort(ends.begin(), ends.end(), comesBefore);
  for (int k = 0; k < count(ends); k += 2) {
    if (ends[k] != ends[k + 1]) {
      return false;
    }
  }
  return !lines.empty();
}

} // namespace powercells
