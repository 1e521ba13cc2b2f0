#include "shape/mending/Soup.h"

#include "geometry/Welding.h"

namespace powercells {

namespace {

/// Each facet that has no corner twice, after its corners in rising order.
template <int D>
std::vector<std::pair<std::array<int, D>, int>> sortedByCorners(const Facets<D>& facets) {
  std::vector<std::pair<std::array<int, D>, int>> sorted;
  sorted.reserve(facets.simplices.size());
  for (int facet = 0; facet < facets.size(); ++facet) {
    std::array<int, D> key = facets.simplices[facet];
    std::sort(key.begin(), key.end());
    if (std::adjacent_find(key.begin(), key.end()) == key.end()) {
      sorted.emplace_back(key, facet);
    }
  }
  std::sort(sorted.begin(), sorted.end());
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
  this->renumber(firstNearEach<D>(this->points, tolerance, execution));
}

template struct Soup<2>;
template struct Soup<3>;
template std::vector<int> distinctAmong(const Facets<3>&);
template std::vector<int> unpairedAmong(const Facets<2>&);
template std::vector<int> unpairedAmong(const Facets<3>&);

} // namespace powercells
