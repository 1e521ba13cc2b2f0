#include "support/Memory.h"

#include "support/Error.h"
#include "support/System.h"

#include <algorithm>
#include <iomanip>

namespace powercells {

void requireMemory(double bytes, double sharers, const std::string& purpose, const char* remedy) {
  // Asking takes longer than a small problem does.
  if (bytes * sharers < 1e8) {
    return;
  }
  if (const double available = availableMemory(sharers); bytes > available) {
    throw InputError("There is not enough memory for ", purpose, ": it takes at least ",
                     std::setprecision(3), bytes / 1e9, " GB, and ", std::max(available, 0.0) / 1e9,
                     " GB is free",
                     sharers > 1 ? " for each of the ranks that share this host. " : ". ", remedy);
  }
}

} // namespace powercells
