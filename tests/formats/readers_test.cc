// What each format means, and what each reader refuses.
#include <vector>

#include "tests/formats/support.h"

namespace trailbound::internal {
namespace {

TEST(Wcsp, ASharedTableBringsItsDefaultCost) {
  const Problem problem = Parsed("p 2 2 2 50 2 2 -1 0 4 1 1 7 1 1 0 -1", "wcsp");
  EXPECT_EQ(CostText(problem, {1, 0}), "11");
  EXPECT_EQ(problem.functions[0].table(), problem.functions[1].table());
}

TEST(Wcsp, EqualTablesShareTheirMemory) {
  const Problem problem =
      Parsed("p 2 9 3 50 9 9 2 0 1 0 1 3 4 7 2 1 0 0 1 3 4 7 2 1 0 0 1 4 3 7", "wcsp");
  EXPECT_EQ(problem.functions[0].table(), problem.functions[1].table());
  EXPECT_EQ(CostText(problem, {3, 4}), "14");
}

TEST(Wcsp, ATopBeyondOursIsLoweredWhenThatChangesNothing) {
  const Problem problem = Parsed(
      "p 2 2 2 9223372036854775807 2 2 1 0 9223372036854775807 1 1 9007199254740993 2 0 1 -1 MST",
      "wcsp");
  EXPECT_EQ(CostText(problem, {1, 1}), "9007199254740993");
  EXPECT_EQ(CostText(problem, {0, 0}), "forbidden");
}

TEST(Wcsp, TheNameMayHoldSpacesAndAccents) {
  EXPECT_EQ(Parsed("café du port 1 2 0 5\n2", "wcsp").name, "café du port");
}

TEST(Cfn, KeysMayComeInAnyOrderAndCostsMayBeNegative) {
  const Problem problem = Parsed(R"({"functions": {
      "f": {"costs": "g", "scope": ["y", "main dish"]},
      "g": {"costs": ["\u00e9", 0, -15e-1, 1, 1, "inf"], "scope": ["main dish", "y"], "defaultcost": 2}},
    "variables": {"main dish": ["é", "b"], "y": 2}, "problem": {"mustbe": "<10.00"}})",
                                 "cfn");
  EXPECT_EQ(problem.variables[0].name, "main dish");
  EXPECT_EQ(CostText(problem, {0, 0}), "-3.00");
  EXPECT_EQ(CostText(problem, {0, 1}), "4.00");
  EXPECT_EQ(CostText(problem, {1, 1}), "forbidden");
}

TEST(Cfn, TheRelaxedSpellingNeedsNoPunctuation) {
  const Problem problem = Parsed(
      "# [\n[problem {name m mustbe >-1.0} variables [x [a b]] // }\n"
      "functions {f {scope [x] costs {-1 2.59}}}]",
      "cfn");
  EXPECT_EQ(CostText(problem, {0}), "forbidden");
  EXPECT_EQ(CostText(problem, {1}), "2.5");
}

TEST(Cfn, ACostPastTheBoundIsAllowedWhenOthersMakeUpForIt) {
  EXPECT_EQ(CostText(Parsed("{{p <5} [1] [{[0] [20]} {[] [-18]}]}", "cfn"), {0}), "2");
}

TEST(Cfn, ADenseTableOfFourVariablesCountsOnce) {
  EXPECT_EQ(CostText(Parsed("{{p <99} [1 1 1 2] [{[0 1 2 3] [5 7]}]}", "cfn"), {0, 0, 0, 0}), "5");
}

TEST(Cfn, AQuotedNumberIsAName) {
  EXPECT_EQ(CostText(Parsed(R"({{p <9} {x ["1" "0"]} [{[x] 0 ["1" 4]}]})", "cfn"), {0}), "4");
}

TEST(Uai, ACostIsMinusTheLogarithm) {
  const Problem problem = Parsed("MARKOV 1 4 1 1 0 4 0.5 0 2E0 1e-400", "uai");
  EXPECT_EQ(CostText(problem, {0}), "0.6931472");
  EXPECT_EQ(CostText(problem, {1}), "forbidden");
  EXPECT_EQ(CostText(problem, {2}), "-0.6931472");
  EXPECT_EQ(CostText(problem, {3}), "921.0340372");
  const Problem logarithms = Parsed("BAYES 1 2 1 1 0 2 -1.25 -inf\n", "LG");
  EXPECT_EQ(CostText(logarithms, {0}), "1.2500000");
  EXPECT_EQ(CostText(logarithms, {1}), "forbidden");
}

TEST(Dimacs, TheCostIsTheWeightOfTheFalsifiedClauses) {
  for (const char* text :
       {"p wcnf 2 4 9\n9 1 2 0\nc 7 1 0\n3 -1\nc\n-1 0\n4 -2 0\n2 1 -1 0\n",
        "h 1 2 0\n3 -1 0\n4 -2 0",
        "p wcnf 2 3 18446744073709551615\n18446744073709551615 1 2 0 3 -1 0 4 -2 0"}) {
    const Problem problem = Parsed(text, "wcnf");
    EXPECT_EQ(CostText(problem, {0, 0}), "forbidden");
    EXPECT_EQ(CostText(problem, {1, 0}), "3");
    EXPECT_EQ(CostText(problem, {1, 1}), "7");
  }
  EXPECT_EQ(CostText(Parsed("p cnf 2 3\n1 0\n0\n-1 0\n%\n0\n", "cnf"), {0, 0}), "2");
}

TEST(Dimacs, ALongClauseCostsAsAShortOne) {
  std::string text = "5";
  for (int x = 1; x <= 40; ++x) text += " " + std::to_string(x);
  const Problem problem = Parsed(text + " 0", "wcnf");
  Assignment assignment(40);
  EXPECT_EQ(CostText(problem, assignment), "5");
  assignment[33] = 1;
  EXPECT_EQ(CostText(problem, assignment), "0");
}

TEST(Opb, ReadsProductsNegationsAndDecimals) {
  const Problem problem =
      Parsed("* c\nmax: +1.5 b ~a -2 a +3;\n* c\n+1 a+1 b>=1;\n+1 a b <= 0;", "opb");
  ASSERT_EQ(problem.num_variables(), 3);
  EXPECT_EQ(problem.variables[2].name, "b*a");
  EXPECT_EQ(CostText(problem, {1, 0, 0}), "4.5");
  EXPECT_EQ(CostText(problem, {0, 1, 0}), "1.0");
  EXPECT_EQ(CostText(problem, {0, 0, 0}), "forbidden");
  EXPECT_EQ(CostText(problem, {1, 1, 0}), "forbidden");
}

TEST(Qpbo, SignsInTheHeaderChooseTheDomainAndTheDirection) {
  EXPECT_EQ(CostText(Parsed("2 2\n1 1 5\n1 2 3", "qpbo"), {1, 1}), "11");
  const Problem spins = Parsed("-2 -2\n1 1 5\n1 2 0.25", "qpbo");
  EXPECT_TRUE(spins.units.maximize);
  EXPECT_EQ(CostText(spins, {1, 0}), "-5.5");
}

TEST(Solution, TakesIndicesNamesAndPairs) {
  const Problem problem = {.variables = {{2, "x", {"no", "yes"}}, {3, "y"}}};
  for (const char* text : {"1 2\n", "yes 2", "y=2 x=yes"}) {
    EXPECT_EQ(ParseSolution(problem, text).value_or(Assignment()), (Assignment{1, 2})) << text;
  }
  EXPECT_TRUE(Says(ParseSolution(problem, "1").status(), "1 values, but the model has 2"));
  EXPECT_TRUE(Says(ParseSolution(problem, "1\n3").status(), ":2: a value"));
  EXPECT_TRUE(Says(ParseSolution(problem, "1 1 1").status(), "the end of the file"));
}

TEST(Readers, NameTheLineAndTheCauseOfAFault) {
  struct Refusal {
    const char* format;
    std::string text;
    const char* message;
  };
  const std::string wcsp = "p 2 2 1 9\n2 2\n";
  const std::string cfn = "{{p <9} {x [a b]}\n";
  std::string nested;
  for (int i = 0; i < 40; ++i) nested += "p 1 1 1 9 1 1 0 -1 wcsp 0 1 0 0 ";
  const std::vector<Refusal> refusals = {
      {"wcsp", "", ":1: the file ends"},
      {"wcsp", wcsp + "2 0 2", ":3: a variable is '2'"},
      {"wcsp", wcsp + "1 0 0 1\r\r2 5", ":5: a tuple's value is '2'"},
      {"wcsp", wcsp + "1 0 0 999999999\n0 1", ":4: the file ends"},
      {"wcsp", wcsp + "1 0 0 1\n0 1.5", ":4: expected a tuple's cost, found '1.5'"},
      {"wcsp", wcsp + "1 0 0 1\n0 -3", ":4: a tuple's cost is '-3'"},
      {"wcsp", wcsp + "1 0 0 0\n1 1 0 0", ":4: expected the end of the file"},
      {"wcsp", wcsp + "1 0 0 -1", "shared table 1 has not been defined"},
      {"wcsp", wcsp + "1 0 -1 nope", ":3: unknown keyword 'nope'"},
      {"wcsp", wcsp + "1 0 -1 salldiff val 1", "one of: var, dec, decbi"},
      {"wcsp", wcsp + "1 0 -1 knapsackv 1 1 1 0 1", "variable 1 is not in the scope"},
      {"wcsp", wcsp + "1 0 -1 sregular var 1 2000000", "from 0 to 1000000"},
      {"wcsp", "p 2000000000 2 0 9", "from 0 to 10000000"},
      {"wcsp", "p 1 2 0 9 0", "a domain is empty"},
      {"wcsp", "p 2 9999 1 9 9999 9999 2 0 1 -1 woverlap lin 1 < 1", "limit of 20000000"},
      {"wcsp", "p 1 1 1 4000000000000000000 1 0 2000000000000000000 0", "limit of 10^18"},
      {"wcsp", nested, "nest past the limit of 32"},
      {"wcsp", std::string(20'000, 'x'), "longer than the limit"},
      {"cfn", cfn + "[{[x] [1 2]}\n", ":2: the file ends before"},
      {"cfn", cfn + "[{[x] [1]}]}", ":2: the table has 1 costs"},
      {"cfn", cfn + "[{[x] 0 [\nc 1]}]}", ":3: variable 'x' has no value named 'c'"},
      {"cfn", cfn + "[{[z] [1 2]}]}", "no variable is named 'z'"},
      {"cfn", cfn + "[{[x] other}]}", "no table is named 'other'"},
      {"cfn", cfn + "[{scope: [x] default: 1 costs: [1 2]}]}", "the key 'default' is unknown"},
      {"cfn", cfn + "[{[x] salldiff [var -1]}]}", "cannot be negative"},
      {"cfn", cfn + "[{[x] [1 1e30]}]}", "limit of 2^63"},
      {"cfn", cfn + "[]} {}", "expected the end of the file"},
      {"cfn", "{{p <9} {x [1 0]} [{[x] 0 [1 4]}]}", "both a name and another's index"},
      {"cfn", "{{p <9} {x 2 x 2} []}", "two variables are named 'x'"},
      {"cfn", "{{p <9} {caf\xE9 2} []}", "is not UTF-8"},
      {"cfn", std::string(99, '['), "nest past the limit of 32"},
      {"uai", "MARKOV 1 2 1 1 0\n3 1 1 1", ":2: the table has 3 entries"},
      {"uai", "MARKOV 1 2 1 1 0 2\n1 -1", ":2: an entry is negative"},
      {"uai", "MARKOV 1 2 1 1 0 2 0,5 1", "found '0,5'"},
      {"uai", "MARKOV 1 2 1 1 0 2 nan 1", "found 'nan'"},
      {"wcnf", "p wcnf 1 2\n1 1 0", "counts 2 clauses, but the file holds 1"},
      {"wcnf", "p cnf 1 1\n2 0", ":2: a literal is '2'"},
      {"wcnf", "3 1 2", "the file ends"},
      {"opb", "+1 x >= 1\n+1 y >= 1;", ":2: expected ';'"},
      {"opb", "+1 x > 1;", "expected '>=', '<=' or '='"},
      {"qpbo", "2 1\n3 1 1", ":2: a row is '3'"},
  };
  for (const Refusal& refusal : refusals) {
    EXPECT_TRUE(Says(ParseProblem(refusal.text, refusal.format).status(), refusal.message));
  }
}

}  // namespace
}  // namespace trailbound::internal
