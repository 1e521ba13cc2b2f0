#include "fuzz/Invariants.h"

#include "Cases.h"

#include <filesystem>
#include <fstream>

namespace powercells::testing {
namespace {

TEST(Invariants, HoldForSeededBytes) {
  for (int trial = 0; trial < 500 * stress(); ++trial) {
    Random random(trial);
    std::vector<std::uint8_t> bytes(below(120, random));
    std::generate(bytes.begin(), bytes.end(), [&random] { return below(256, random); });
    EXPECT_NO_THROW(checkInvariants(bytes.data(), bytes.size())) << trial;
  }
}

TEST(Invariants, HoldForTheCasesThatTheFuzzerFound) {
  std::ifstream cases(std::filesystem::path(__FILE__).replace_filename("cases.txt"));
  ASSERT_TRUE(cases.is_open());
  for (std::string line; std::getline(cases, line);) {
    std::vector<std::uint8_t> bytes;
    for (std::size_t at = 0; at + 1 < line.find(' '); at += 2) {
      bytes.push_back(std::stoi(line.substr(at, 2), nullptr, 16));
    }
    EXPECT_NO_THROW(checkInvariants(bytes.data(), bytes.size())) << line;
  }
}

} // namespace
} // namespace powercells::testing
