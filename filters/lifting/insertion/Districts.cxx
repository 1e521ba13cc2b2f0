#include "lifting/insertion/Districts.h"

#include "support/Buckets.h"
#include "support/Random.h"

#include <algorithm>
#include <cmath>

namespace powercells {
namespace {

/// The sorted coordinates of a sample of the points, which give quantiles along each axis.
template <int D>
using Sample = std::array<std::vector<double>, D>;

template <int D>
Sample<D> sampleOf(const Sites<D>& sites, const int* points, int pointCount, double districtCount) {
  Sample<D> sample;
  const int size = 64 * static_cast<int>(std::pow(districtCount, 1.0 / D) + 1);
  for (int axis = 0; axis < D; ++axis) {
    for (int k = 0; k < size; ++k) {
      sample[axis].push_back(sites.point(points[scramble(k) % pointCount]).position[axis]);
    }
    std::sort(sample[axis].begin(), sample[axis].end());
  }
  return sample;
}

/// Districts along each axis, so that they are about as long as wide. Even numbers give each parity
/// the same number.
template <int D>
std::array<int, D> gridSizeFor(const Sample<D>& sample, double districtCount) {
  std::array<int, D> size{};
  size.fill(1);
  for (double total = 1; total < districtCount / 1.5;) {
    const auto width = [&](int axis) {
      const std::vector<double>& values = sample[axis];
      return (values[values.size() * 9 / 10] - values[values.size() / 10]) / size[axis];
    };
    int widest = 0;
    for (int axis = 1; axis < D; ++axis) {
      widest = width(axis) > width(widest) ? axis : widest;
    }
    total /= size[widest];
    size[widest] += size[widest] == 1 ? 1 : 2;
    total *= size[widest];
  }
  return size;
}

} // namespace

template <int D>
std::vector<std::vector<District<D>>>
divideIntoDistricts(const Sites<D>& sites, const Torus<D>& torus, const int* points, int pointCount,
                    double districtCount, const Execution& execution) {
  if (districtCount < fewestDistricts) {
    return {};
  }
  const Sample<D> sample = sampleOf(sites, points, pointCount, districtCount);
  const std::array<int, D> size = gridSizeFor<D>(sample, districtCount);
  const auto cut = [&](int axis, int halves) {
    return halves <= 0 ? -infinity
           : halves >= 2 * size[axis]
               ? infinity
               : sample[axis][sample[axis].size() * halves / (std::size_t{2} * size[axis])];
  };
  std::array<std::vector<double>, D> borders;
  int total = 1;
  for (int axis = 0; axis < D; ++axis) {
    for (int k = 1; k < size[axis]; ++k) {
      borders[axis].push_back(cut(axis, 2 * k));
    }
    total *= size[axis];
  }

  Buffer<int> districts(pointCount);
  execution.forEach(pointCount, 1 << 14, [&](int item) {
    int district = 0;
    for (int axis = D - 1; axis >= 0; --axis) {
      const auto passed = std::upper_bound(borders[axis].begin(), borders[axis].end(),
                                           sites.point(points[item]).position[axis]);
      district = district * size[axis] + static_cast<int>(passed - borders[axis].begin());
    }
    districts[item] = district;
  });
  const auto districtOf = [&](int item) { return districts[item]; };
  Buffer<int> items(pointCount);
  const std::vector<int> starts = sortIntoBuckets(
      pointCount, total, districtOf, [&](int item, int at) { items[at] = item; }, execution);

  std::vector<std::vector<District<D>>> groups(1 << D);
  for (int index = 0; index < total; ++index) {
    District<D> district{{}, {items.begin() + starts[index], items.begin() + starts[index + 1]}};
    int parities = 0;
    for (int axis = 0, rest = index; axis < D; rest /= size[axis++]) {
      const int k = rest % size[axis];
      Territory<D>& territory = district.territory;
      if (const int halves = 2 * size[axis]; torus.period[axis] < infinity && size[axis] > 2) {
        territory.lower[axis] = cut(axis, (2 * k - 1 + halves) % halves);
        territory.upper[axis] = cut(axis, (2 * k + 3) % halves);
        territory.wraps[axis] = k == 0 || k + 1 == size[axis];
      } else {
        // The last of a parity has no rival beyond it.
        territory.lower[axis] = k < 2 ? -infinity : cut(axis, 2 * k - 1);
        territory.upper[axis] = k + 2 >= size[axis] ? infinity : cut(axis, 2 * k + 3);
      }
      parities |= (k % 2) << axis;
    }
    if (!district.items.empty()) {
      groups[parities].push_back(std::move(district));
    }
  }
  return groups;
}

POWERCELLS_INSTANTIATE(divideIntoDistricts);

} // namespace powercells
