#include "travel/TravelDiagram.h"

#include "support/Buckets.h"

namespace powercells {

void TravelDiagram::march(const Generators<2>& generators, bool keepsRunnersUp,
                          const Execution& execution) {
  // Fronts overlap by up to this share of their times.
  constexpr float slab = 0.12F;
  const int size = count(generators);
  generators_ = generators;
  const Leader none{terrain_.metric().ceiling(), -1};
  leaders_.resize(terrain_.pixelCount());
  runnersUp_.resize(keepsRunnersUp ? leaders_.size() : 0);
  execution.forEach(terrain_.pixelCount(), 1 << 16, [&](int node) { leaders_[node] = none; });
  std::fill(runnersUp_.begin(), runnersUp_.end(), none);
  const Buffer<Leader>& bars = keepsRunnersUp ? runnersUp_ : leaders_;
  fronts_.resize(size);
  execution.forEach(size, 16, [&](int i) { fronts_[i] = {terrain_, generators[i].position}; });

  std::vector<std::vector<std::pair<int, double>>> claims(size);
  for (float until = 0;;) {
    const std::vector<int> moving = execution.itemsWhere(
        size, 1 << 14, [&](int i) { return fronts_[i].nextTime() < HUGE_VALF; });
    if (moving.empty()) {
      return;
    }
    float next = HUGE_VALF;
    for (const int i : moving) {
      next = std::min(next, fronts_[i].nextTime());
    }
    until = std::max(until + std::max(slab * until, 2 * terrain_.leastFriction()), next);
    execution.forEach(count(moving), 1 + count(moving) / 64, [&](int k) {
      const int i = moving[k];
      const double weight = generators[i].weight;
      Front front = std::move(fronts_[i]);
      auto own = std::move(claims[i]);
      own.clear();
      const int before = front.reachedCount();
      front.advance(until, [&](const Pixel& node, float time, float margin) {
        return terrain_.costOf(std::max(time - margin, 0.0F)) - weight <=
               bars[terrain_.indexOf(node)].power;
      });
      for (int at = before; at < front.reachedCount(); ++at) {
        const int node = terrain_.indexOf(front.reachedAt(at));
        if (const double power = terrain_.costOf(front.at(front.reachedAt(at)).time) - weight;
            power <= bars[node].power) {
          own.emplace_back(node, power);
        }
      }
      fronts_[i] = std::move(front);
      claims[i] = std::move(own);
    });
    for (const int i : moving) {
      for (const auto& [node, power] : claims[i]) {
        Leader loser{power, i};
        if (loser.beats(leaders_[node])) {
          std::swap(loser, leaders_[node]);
        }
        if (keepsRunnersUp && loser.beats(runnersUp_[node])) {
          runnersUp_[node] = loser;
        }
      }
    }
  }
}

void TravelDiagram::dividePixels(const Execution& execution) {
  wholePixels_.resize(fronts_.size());
  std::vector<std::vector<Contender>> found(fronts_.size());
  execution.forEach(count(fronts_), 1 + count(fronts_) / 64, [&](int i) {
    const Front& front = fronts_[i];
    std::vector<Pixel> whole = std::move(wholePixels_[i]);
    whole.clear();
    front.forEachInRows([&](const Pixel& pixel) {
      const int index = terrain_.indexOf(pixel);
      if (!terrain_.isOpen(index)) {
        return;
      }
      if (!isContested(index)) {
        whole.insert(whole.end(), leaders_[index].generator == i ? 1 : 0, pixel);
        return;
      }
      Contender own{index, i, {}};
      for (int k = 0; k < 4; ++k) {
        const float time = front.at(pixel + stepsToCorners[k]).time;
        own.powers[k] = time < HUGE_VALF ? terrain_.costOf(time) - generators_[i].weight : infinity;
      }
      if (own.powers.allFinite()) {
        found[i].push_back(own);
      }
    });
    wholePixels_[i] = std::move(whole);
  });
  const std::vector<Contender> all = joined(found);
  contenders_.resize(all.size());
  rowStarts_ = sortIntoBuckets(
      count(all), terrain_.size().y(), [&](int k) { return all[k].pixel / terrain_.size().x(); },
      [&](int k, int at) { contenders_[at] = all[k]; }, execution);
  execution.forEach(terrain_.size().y(), 32, [&](int row) {
    std::sort(contenders_.begin() + rowStarts_[row], contenders_.begin() + rowStarts_[row + 1],
              [](const Contender& a, const Contender& b) {
                return std::tie(a.pixel, a.generator) < std::tie(b.pixel, b.generator);
              });
  });
}

Span<const Contender> TravelDiagram::contendersFor(int pixel) const {
  const auto [first, end] = std::equal_range(
      contenders_.begin(), contenders_.end(), Contender{pixel, 0, Vector<4>::Zero()},
      [](const Contender& a, const Contender& b) { return a.pixel < b.pixel; });
  return {contenders_.data() + (first - contenders_.begin()), static_cast<int>(end - first)};
}

} // namespace powercells
