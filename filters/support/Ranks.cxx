#include "support/Ranks.h"

#include "support/System.h"

#include <numeric>

namespace powercells {

std::vector<std::int64_t> Ranks::startsOfRuns(std::int64_t length) const {
  std::vector<std::int64_t> starts = gather(std::vector{length});
  starts.insert(starts.begin(), 0);
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return starts;
}

double Ranks::sumOnHost(double value) const {
  if (size() == 1) {
    return value;
  }
  struct Term {
    std::size_t host;
    double value;
  };
  const std::size_t host = std::hash<std::string>()(hostName());
  double total = 0;
  for (const Term& term : gather(std::vector<Term>{{host, value}})) {
    total += term.host == host ? term.value : 0;
  }
  return total;
}

} // namespace powercells
