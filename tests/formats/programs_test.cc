// The .lp and .mps readers.
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "formats/programs/number.h"
#include "tests/formats/support.h"

namespace trailbound::internal {
namespace {

using CostsByPoint = std::map<std::vector<int64_t>, std::string>;

CostsByPoint FeasiblePoints(const std::string& text, std::string_view format) {
  const absl::StatusOr<IntegerProblem> read = ParseIntegerProblem(text, format);
  EXPECT_TRUE(read.ok()) << read.status();
  CostsByPoint points;
  if (!read.ok()) return points;
  std::vector<int> sizes;
  for (const Numbering& numbers : read->numbers) sizes.push_back(static_cast<int>(numbers.size));
  Assignment assignment(sizes.size());
  do {
    std::vector<int64_t> point;
    point.reserve(sizes.size());
    for (size_t x = 0; x < sizes.size(); ++x) point.push_back(read->numbers[x][assignment[x]]);
    const std::string cost = CostText(read->problem, assignment);
    if (cost != "forbidden") points[point] = cost;
  } while (NextTuple(sizes, assignment));
  return points;
}

TEST(Programs, BothFormatsGiveTheStatedPointsAndCosts) {
  CostsByPoint wanted;
  for (int64_t x = -2; x <= 3; ++x) {
    for (int64_t y = 0; y <= 20; ++y) {
      for (const int64_t b : {0, 1}) {
        if (5 * x + 25 * y > 76 || x + y - b < 1 || x + y - b > 4 || x - 2 * b > 2) continue;
        if (x + b < -1 || y + b > 3) continue;
        wanted[{x, y, b}] = FormatDecimal(15 * x - 20 * y + 10 * b + 70, 1);
      }
    }
  }
  ASSERT_GT(wanted.size(), 10);
  const std::string folder = "tests/formats/fuzz/corpus/";
  for (const std::string format : {"lp", "mps"}) {
    EXPECT_EQ(FeasiblePoints(Contents(folder + format + "/mixed"), format), wanted) << format;
    EXPECT_EQ(FeasiblePoints(Contents(folder + format + "/mixed"), ""), wanted) << format;
  }
}

TEST(Programs, DecimalsInARowAreExact) {
  EXPECT_EQ(FeasiblePoints("min\nst\n 0.1x+0.2y=0.3\nbin\n x y\nend", "lp"),
            (CostsByPoint{{{1, 1}, "0"}}));
}

TEST(Programs, AMarkedColumnWithoutBoundsIsBinary) {
  EXPECT_EQ(FeasiblePoints("ROWS\n N c\nCOLUMNS\n m 'MARKER' 'INTORG'\n x c 2\nENDATA", "mps"),
            (CostsByPoint{{{0}, "0"}, {{1}, "2"}}));
}

TEST(Numbers, AreTheFractionsThatWereMeant) {
  for (const auto& [word, numerator, denominator] :
       std::vector<std::tuple<const char*, Wide, Wide>>{
           {"0.10000000000000001", 1, 10},
           {"0.30000000000000004", 3, 10},
           {"-0.33333333333333331", -1, 3},
           {"3.333333333333e-01", 1, 3},
           {"0.142857142857", 1, 7},
           {"1234.5678900000001", 123456789, 100000},
           {"0.3333", 3333, 10000},
           {"1234567890.12", 30864197253, 25},
           {"9007199254740993", 9007199254740993, 1}}) {
    const Number number = Number::Parse(word);
    EXPECT_TRUE(number.numerator() == numerator && number.denominator() == denominator) << word;
  }
  EXPECT_FALSE(Number::Parse("1.4142135623730951").is_exact());
  EXPECT_FALSE(Number::Parse("1e30").is_finite());
}

std::string Mps(const std::string& columns, const std::string& rest, const std::string& head = "") {
  return head + "NAME t\nROWS\n N c\n L r\nCOLUMNS\n m 'MARKER' 'INTORG'\n" + columns + "\n" +
         rest + "\nENDATA\n";
}

TEST(Programs, AnLpMeansWhatItSays) {
  const CostsByPoint either = {{{0, 1}, "2"}, {{1, 0}, "1"}};
  for (const char* text : {
           "min\n x + 2 y\nst\n 1 <= 2 x + y <= 2\nbin\n x y\nend",
           "min\n x + 2 y\nst\n -1 >= - 2 x - y >= -2\n 0 <= 5\nbin\n x y\nend",
           "min\n #x + 2 y # why\nst\n #r: #x + y = 1\nbin\n #x y\nend",
           "min\n user + 2\n max\nst\n user + max = 1\nbin\nuser\nmax\nend",
           "min\n gen + 2 end\nst\n end + gen = 1\nbin\n gen\n end\ngen\nend",
           "min\n x + 2 y\nst\n 0.33333333333333331 x + 0.333333333333 y = 0.3333333333333333\n"
           "bin\n x y\nend",
           "min\n x + 2 y\nst\n x + y = 1\nbounds\n y free\nbin\n x\nend",
           "min\n 0 x + 0 y + 2 z\nst\n z - 0.5 x - y = 0\n x + y + h = 1.5\n 2 h = 1\n"
           "bounds\n z free\nbin\n x y\nend",
       }) {
    EXPECT_EQ(FeasiblePoints(text, "lp"), either) << text;
  }
}

TEST(Programs, AnMpsMeansWhatItSays) {
  const CostsByPoint wanted = {{{0}, "0"}, {{1}, "2"}, {{2}, "4"}};
  for (const std::string& text : {
           Mps(" *x c 2 r 1", "RHS\n b r 0.2D1\nBOUNDS\n UP b *x 9"),
           Mps(" #x c 2 r 1 $ why\n * why", "RHS\n b r 2\n other r 1\nBOUNDS\n PL b #x"),
           Mps(" RHS c 2 r 1", "RHS\n RHS r 2\nBOUNDS\n LO b RHS 0", "OBJSENSE\n MIN\n"),
       }) {
    EXPECT_EQ(FeasiblePoints(text, "mps"), wanted) << text;
  }
  EXPECT_TRUE(FeasiblePoints(Mps(" x r -1", "BOUNDS\n UP b x -2\n LO b x 0"), "mps").empty());
  EXPECT_TRUE(Parsed(Mps(" x c 1", "", "*SENSE:Maximize\n"), "").units.maximize);
  EXPECT_TRUE(Parsed(Mps(" x c 1", "", "OBJSENSE\n MAX\n"), "").units.maximize);
}

TEST(Programs, ContinuousStartsThatAreBestWholeBecomeIntegers) {
  const absl::StatusOr<IntegerProblem> read = ParseIntegerProblem(
      "min\n t\nst\n t - s + 9 b >= 3\n s >= 2\nbounds\n s <= 4\n t <= 9\nbin\n b\nend", "lp");
  ASSERT_TRUE(read.ok()) << read.status();
  EXPECT_EQ(read->problem.num_variables(), 3);
  EXPECT_FALSE(read->caveats.is_whole);
}

TEST(Programs, ARefusalNamesThePlaceAndTheCause) {
  ExpectRefusals("lp", {{"max\n x\nst\n 2 x <= 3\nend", ":2: 'x' is continuous"},
                        {"max\n x\ngen\n x\nend", ":2: 'x' needs an upper bound"},
                        {"min\n x + [ x^2 ]/2\nend", "quadratic"},
                        {"min\n x\nst\n x + y\nend", ":5: expected <=, >= or ="},
                        {"min\n x\nst\n x <= 2 y\n - x >= 1\nend", ":4: only a number"},
                        {"min\n x\nst\n x <= y\nend", ":4: only a number"},
                        {"min\n x\nst\n 1 <= x >= 0\nend", ":4: the two relations"},
                        {"min\n x\nst\n b = 1 -> x >= 1\nend", ":4: indicator"},
                        {"min\n x\nsos\n s1: S1:: x:1\nend", "'sos' is not supported"},
                        {"min\n x\nbin\n x", "the file ends"},
                        {"max: 3x;", "lp_solve"}});
  ExpectRefusals(
      "mps", {{"ROWS\n N c\nCOLUMNS\n x d 1\nENDATA", ":4: there is no row 'd'"},
              {"ROWS\n N c\nCOLUMNS\n x c 1\nBOUNDS\n UP b x .5\nENDATA", ":4: 'x' is continuous"},
              {"ROWS\n N c\n L c\nENDATA", "declared twice"},
              {Mps(" x r 1\n x r 1", ""), ":8: 'x' has two entries"},
              {Mps(" x r 1", "RHS\n b r 1 r 2"), ":9: RHS has two entries"},
              {Mps(" x r 1", "", "OBJNAME\n cost\n"), ":2: OBJNAME names 'cost'"},
              {"ROWS\n N c\nQUADOBJ\nENDATA", "QUADOBJ is not supported"},
              {"ROWS\n N c\nBOUNDS\n UP b x 1\nENDATA", "there is no column 'x'"},
              {"ROWS\n N c\n", "ENDATA"}});
}

}  // namespace
}  // namespace trailbound::internal
