#include "support/Ranks.h"

#include "support/System.h"

namespace powercells {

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
