#include "Contestants.h"

#include "../ThreadRanks.h"
#include "blocks/BlockDiagram.h"
#include "medium/divided/DividedMedium.h"
#include "solver/descent/Descent.h"

namespace {

using namespace powercells;

double* writeTraffic(const testing::Traffic& traffic, double times, double* counts) {
  *counts++ = count(traffic.partners);
  for (const std::int64_t total : {traffic.messages, traffic.bytes, traffic.exchanges,
                                   traffic.collectives, traffic.collectiveBytes}) {
    *counts++ = static_cast<double>(total) / times;
  }
  return counts;
}

} // namespace

void countInBlocks(int blockCount, int seedsPerBlock, int stepCount, double* counts) {
  const Domain<3> domain(Box<3>(Vector<3>::Zero(), Vector<3>::Ones()), {true, true, true});
  testing::ThreadRanks::run(blockCount, [&](const auto& ranks, const Execution& execution) {
    DividedMedium<3> medium(domain);
    std::vector<SeedId> ids(seedsPerBlock);
    std::iota(ids.begin(), ids.end(), SeedId{seedsPerBlock} * ranks.own());
    Generators<3> seeds;
    for (const Vector<3>& place : medium.sampleFor(ids, 0, Random(0), execution)) {
      seeds.push_back({place, 0});
    }
    medium.deal(seeds, ids, execution);

    double* next = counts + std::ptrdiff_t{countsOfABlock} * ranks.own();
    ranks.takeTraffic();
    {
      BlockDiagram<3> block(domain);
      block.build(seeds, ids, execution);
      *next++ = count(seeds);
      *next++ = block.ghostCount();
      *next++ = block.roundCount();
      next = writeTraffic(ranks.takeTraffic(), 1, next);
    }
    if (stepCount == 0) {
      return;
    }
    State<3> start(std::move(seeds));
    start.takeIds(ids, ranks);
    const Cost none;
    Descent<3> descent(medium, none, std::move(start), Method::Lloyd, Random(0), execution);
    ranks.takeTraffic();
    for (int step = 0; step < stepCount; ++step) {
      descent.step(0);
    }
    writeTraffic(ranks.takeTraffic(), stepCount, next);
  });
}
