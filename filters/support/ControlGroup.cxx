#include "support/ControlGroup.h"

#include <algorithm>
#include <cmath>
#include <fstream>

namespace powercells {
namespace {

/// The least of limitIn(folder) over this process's group for a controller, and those above it.
/// Version 2 has one tree, whose controller has no name.
template <typename LimitIn>
double tightestLimit(const std::string& root, const std::string& controller,
                     const LimitIn& limitIn) {
  double tightest = HUGE_VAL;
  const std::string tree = root + "/sys/fs/cgroup/" + controller;
  const std::string wanted = ',' + controller + ',';
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string number, names, group; std::getline(groups, number, ':') &&
                                         std::getline(groups, names, ':') &&
                                         std::getline(groups, group);) {
    // A container has its own group at the top of the tree, whatever its name.
    for (bool goesOn = (',' + names + ',').find(wanted) != std::string::npos; goesOn;) {
      tightest = std::min(tightest, limitIn(tree + group));
      goesOn = group.find('/') != std::string::npos;
      group.erase(goesOn ? group.rfind('/') : 0);
    }
  }
  return tightest;
}

} // namespace

double memoryLeftInGroup(const std::string& root) {
  const auto leftBy = [&](const char* controller, const char* limit, const char* use) {
    return tightestLimit(root, controller, [&](const std::string& folder) {
      return numberInFile(folder + limit, "", HUGE_VAL) -
             numberInFile(folder + "/memory.stat", use, 0);
    });
  };
  return std::min(leftBy("memory", "/memory.limit_in_bytes", "total_rss"),
                  leftBy("", "/memory.max", "anon"));
}

double coreQuotaOfGroup(const std::string& root) {
  const auto inVersion1 = [](const std::string& folder) {
    const double quota = numberInFile(folder + "/cpu.cfs_quota_us", "", -1);
    return quota > 0 ? quota / numberInFile(folder + "/cpu.cfs_period_us", "", 1e5) : HUGE_VAL;
  };
  const auto inVersion2 = [](const std::string& folder) {
    double quota = 0;
    double period = 0;
    return std::ifstream(folder + "/cpu.max") >> quota >> period ? quota / period : HUGE_VAL;
  };
  return std::min(tightestLimit(root, "cpu", inVersion1), tightestLimit(root, "", inVersion2));
}

double numberInFile(const std::string& path, const std::string& word, double otherwise) {
  std::ifstream file(path);
  for (std::string seen; seen != word && file >> seen;) {
  }
  double number = 0;
  return file >> number ? number : otherwise;
}

} // namespace powercells
