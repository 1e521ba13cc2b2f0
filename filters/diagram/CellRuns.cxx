#include "diagram/CellRuns.h"

#include <algorithm>

namespace powercells {

CellRuns::CellRuns(const PowerDiagram<3>& diagram, Ranks::Share cells, const Execution& execution)
    : cells_(cells) {
  // Long runs share fewer simplices, and short ones keep their cells in the cache.
  const int wanted =
      execution.threads() * std::clamp(cells.size() / (8000 * execution.threads()), 1, 64);
  length_ = std::max(blockCount(cells.size(), wanted), 256);
  runCount_ = blockCount(cells.size(), length_);

  const Simplices<3>& simplices = diagram.triangulation().simplices();
  const int blockSize = std::max(1 << 13, count(simplices) / 128);
  listsPerRun_ = blockCount(count(simplices), blockSize);
  lists_.resize(static_cast<std::size_t>(runCount_) * listsPerRun_);
  const int firstSite = diagram.siteOf(cells.begin);
  execution.forEachBlock(count(simplices), blockSize, [&](const Block& block) {
    std::vector<std::vector<int>> lists(runCount_);
    for (int index = block.begin, run = 0; index < block.end; ++index) {
      const std::array<int, 4>& sites = simplices[index].sites;
      const int start = firstSite + run * length_;
      const auto length = static_cast<unsigned>(cellsOf(run).size());
      const auto isInRun = [&](int k) { return static_cast<unsigned>(sites[k] - start) < length; };
      if (runCount_ == 0 || simplices[index].isRemoved()) {
        continue;
      }
      if (isInRun(0) && isInRun(1) && isInRun(2) && isInRun(3)) {
        lists[run].push_back(index);
        continue;
      }
      for (const int site : sites) {
        if (site >= firstSite && site - firstSite < cells.size()) {
          run = (site - firstSite) / length_;
          if (lists[run].empty() || lists[run].back() != index) {
            lists[run].push_back(index);
          }
        }
      }
    }
    for (int run = 0; run < runCount_; ++run) {
      lists[run].shrink_to_fit();
      lists_[static_cast<std::size_t>(run) * listsPerRun_ + block.index] = std::move(lists[run]);
    }
  });
}

} // namespace powercells
