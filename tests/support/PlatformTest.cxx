#include "support/Compiler.h"
#include "support/File.h"
#include "support/Int128.h"
#include "support/Lanes.h"
#include "support/Random.h"
#include "support/Spool.h"
#include "support/Text.h"

#include <gtest/gtest.h>

#include <array>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <numeric>

namespace powercells {
namespace {

TEST(Platform, CountsTrailingZeros) {
  for (int zeros = 0; zeros < 64; ++zeros) {
    EXPECT_EQ(trailingZeros((scramble(zeros) | 1U) << zeros), zeros);
  }
}

#ifdef __SIZEOF_INT128__
template <typename Native, bool IsSigned>
void expectTheArithmeticOf() {
  using Own = TwoWords<IsSigned>;
  const auto expectSame = [](Own own, Native native) {
    EXPECT_EQ(static_cast<std::uint64_t>(own), static_cast<std::uint64_t>(native));
    EXPECT_EQ(static_cast<std::uint64_t>(own >> 64), static_cast<std::uint64_t>(native >> 64));
  };
  for (std::uint64_t trial = 0; trial < 10'000; ++trial) {
    const auto sample = [&](int k) {
      return static_cast<std::int64_t>(scramble(4 * trial + k)) >> (1 + scramble(trial + k) % 63);
    };
    const Own a = Own{sample(0)} * sample(1);
    const Own b = Own{sample(2)} * sample(3);
    const Native x = static_cast<Native>(sample(0)) * sample(1);
    const Native y = static_cast<Native>(sample(2)) * sample(3);
    const int bits = static_cast<int>(trial % 64);
    expectSame(a + b, x + y);
    expectSame(a - b, x - y);
    expectSame(a * b, static_cast<Native>(static_cast<__uint128_t>(x) * y));
    expectSame(a << bits, static_cast<Native>(static_cast<__uint128_t>(x) << bits));
    expectSame(a >> (bits + 1), x >> (bits + 1));
    EXPECT_EQ(a < b, x < y);
    const double real =
        std::ldexp(static_cast<double>(IsSigned ? sample(0) : std::abs(sample(0))), bits - 4);
    expectSame(Own(real), static_cast<Native>(real));
    EXPECT_EQ(static_cast<double>(Own(real)), std::trunc(real));
  }
}

TEST(Platform, TwoWordsCountAsTheCompilersIntegersDo) {
  expectTheArithmeticOf<__int128_t, true>();
  expectTheArithmeticOf<__uint128_t, false>();
}
#endif

TEST(Platform, LanesWorkApart) {
  const Lanes a(1, -2, 3, -4);
  Lanes b = max(a, 0) * 10 + min(a, 0) / 2 - abs(a);
  b += a;
  EXPECT_EQ((std::array{b[0], b[1], b[2], b[3]}), (std::array<double, 4>{10, -5, 30, -10}));
}

TEST(Platform, TakesADecimalAndLeavesTheRest) {
  struct Case {
    std::string_view text;
    std::optional<double> value;
    std::string_view rest;
  };
  for (auto [text, value, rest] :
       std::vector<Case>{{"0.1", 0.1, ""},
                         {"-.5e1x", -5, "x"},
                         {"7.e", 7, "e"},
                         {"1e+", 1, "e+"},
                         {"1E-2.5", 0.01, ".5"},
                         {"1,5", 1, ",5"},
                         {"0x10", 0, "x10"},
                         {"-Infinity", -HUGE_VAL, ""},
                         {"info", HUGE_VAL, "o"},
                         {"9007199254740993.0000001", 9007199254740994.0, ""},
                         {"0e999", 0, ""},
                         {"", {}, ""},
                         {"-", {}, "-"},
                         {".e1", {}, ".e1"},
                         {"+1", {}, "+1"},
                         {" 1", {}, " 1"},
                         {"1e999", {}, "1e999"},
                         {"1e-999", 0, ""}}) {
    SCOPED_TRACE(std::string(text));
    EXPECT_EQ(takeDecimal(text), value);
    EXPECT_EQ(text, rest);
  }
}

TEST(Platform, ReadsBackEveryDoubleThatIsPrinted) {
  Random random(1);
  for (int trial = 0; trial < 1000; ++trial) {
    const double value = std::ldexp(random.normal(), 2 * trial - 1000);
    std::array<char, 32> printed{};
    std::snprintf(printed.data(), printed.size(), "%.17g", value);
    std::string_view text = printed.data();
    EXPECT_EQ(takeDecimal(text), value);
  }
}

TEST(Platform, ReadsAFileWhoseNameIsInAnyScript) {
  const std::string name = "семена 種.csv";
  const std::string bytes("a\r\n\0\x1a.", 6);
  std::ofstream(std::filesystem::u8path(name), std::ios::binary) << bytes;
  EXPECT_EQ(bytesOfFile(name), bytes);
  std::filesystem::remove(std::filesystem::u8path(name));
  EXPECT_EQ(bytesOfFile(name), "");
  EXPECT_EQ(bytesOfFile("."), "");
}

TEST(Platform, ASpoolReadsBackFromMemoryAndFromDisk) {
  std::vector<int> block(1 << 18);
  const std::size_t length = block.size() * sizeof(int);
  Spool spool;
  // A rank that has no generators records rows of no length.
  ASSERT_TRUE(spool.append(block.data(), 0));
  ASSERT_TRUE(spool.read(0, block.data(), 0));
  for (int k = 0; k < 8; ++k) {
    std::iota(block.begin(), block.end(), k);
    ASSERT_TRUE(spool.append(block.data(), length));
    ASSERT_TRUE(spool.read(3 * k / 4 * length, block.data(), length));
    EXPECT_EQ(block.back(), 3 * k / 4 + (1 << 18) - 1);
  }
}

} // namespace
} // namespace powercells
