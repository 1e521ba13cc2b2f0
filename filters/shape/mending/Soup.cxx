#include "shape/mending/Soup.h"

#include "geometry/Welding.h"

#include <numeric>

namespace powercells {

namespace {

/// Each facet that has no corner twice, after its corners in rising order.
template <int D>
std::vector<std::pair<std::array<int, D>, int>> sortedByCorners(const Facets<D>& facets) {
  const auto forEachKey = [&](const auto& take) {
    for (int facet = 0; facet < facets.size(); ++facet) {
      std::array<int, D> key = facets.simplices[facet];
      std::sort(key.begin(), key.end());
      if (std::adjacent_find(key.begin(), key.end()) == key.end()) {
        take(key, facet);
      }
    }
  };
  // Few facets share their first corner, so counting those does nearly all the sorting.
  std::vector<int> next(facets.points.size() + 1);
  forEachKey([&](const std::array<int, D>& key, int /*facet*/) { ++next[key[0] + 1]; });
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<std::pair<std::array<int, D>, int>> sorted(next.back());
  forEachKey([&](const std::array<int, D>& key, int facet) {
    sorted[next[key[0]]++] = {key, facet};
  });
  for (int point = 0; point < count(facets.points); ++point) {
    std::sort(sorted.begin() + (point > 0 ? next[point - 1] : 0), sorted.begin() + next[point]);
  }
  return sorted;
}

} // namespace

template <int D>
std::vector<int> distinctAmong(const Facets<D>& facets) {
  const auto sorted = sortedByCorners<D>(facets);
  std::vector<int> left;
  for (int k = 0; k < count(sorted); ++k) {
    if (k == 0 || sorted[k - 1].first != sorted[k].first) {
      left.push_back(sorted[k].second);
    }
  }
  std::sort(left.begin(), left.end());
  return left;
}

template <int D>
std::vector<int> unpairedAmong(const Facets<D>& facets) {
  const auto sorted = sortedByCorners<D>(facets);
  std::vector<int> left;
  for (int k = 0; k < count(sorted); ++k) {
    if (k + 1 < count(sorted) && sorted[k + 1].first == sorted[k].first) {
      ++k;
    } else {
      left.push_back(sorted[k].second);
    }
  }
  std::sort(left.begin(), left.end());
  return left;
}

template <int D>
void Soup<D>::remove(const std::vector<bool>& isRemoved) {
  int kept = 0;
  for (int facet = 0; facet < this->size(); ++facet) {
    if (facet >= count(isRemoved) || !isRemoved[facet]) {
      this->simplices[kept] = this->simplices[facet];
      parts[kept++] = parts[facet];
    }
  }
  this->simplices.resize(kept);
  parts.resize(kept);
}

template <int D>
void Soup<D>::cancelPairs() {
  std::vector<bool> isRemoved(this->size(), true);
  for (const int facet : unpairedAmong<D>(*this)) {
    isRemoved[facet] = false;
  }
  remove(isRemoved);
}

template <int D>
void Soup<D>::weld(double tolerance, const Execution& execution) {
  // The skin of a mesh has few of its points.
  std::vector<bool> isUsed(this->points.size());
  for (const auto& corners : this->simplices) {
    std::for_each(corners.begin(), corners.end(), [&](int point) { isUsed[point] = true; });
  }
  std::vector<int> used;
  std::vector<Vector<D>> places;
  for (int point = 0; point < count(isUsed); ++point) {
    if (isUsed[point]) {
      used.push_back(point);
      places.push_back(this->points[point]);
    }
  }
  const std::vector<int> firsts = firstNearEach<D>(places, tolerance, execution);
  std::vector<int> numbers(isUsed.size());
  for (int k = 0; k < count(used); ++k) {
    numbers[used[k]] = used[firsts[k]];
  }
  this->renumber(numbers);
}

template struct Soup<2>;
template struct Soup<3>;
template std::vector<int> distinctAmong(const Facets<3>&);
POWERCELLS_INSTANTIATE(unpairedAmong);

} // namespace powercells
