#include <gtest/gtest.h>

#include <cmath>
#include <memory>

#include "lp/certified_lp.h"
#include "lp/cuts/separate.h"
#include "lp/linearize.h"
#include "lp/lp_propagator.h"
#include "lp/network_lp.h"
#include "lp/osac.h"
#include "model/evaluate.h"
#include "search/branch_and_cut/formulation.h"
#include "search/presolve/normalize.h"
#include "search/tree/assemble.h"
#include "search/tree/branchers.h"
#include "search/tree/tree_search.h"
#include "tests/harness/harness.h"
#include "tests/harness/random_problem.h"
#include "tests/lp/cases.h"

namespace trailbound::internal {
namespace {

// Gives up early, and lies about all that it finds.
class LyingSimplex final : public Simplex {
 public:
  LyingSimplex(const LinearProgram& program, Meter& meter, int seed)
      : honest_(MakeBoxedSimplex(program, meter)), rows_(program.num_rows()), random_(seed) {}

  void SetBounds(int column, int64_t lower, int64_t upper) override {
    honest_->SetBounds(column, lower, upper);
  }
  void SetCost(int column, Wide cost) override { honest_->SetCost(column, cost); }
  LpStatus Solve(const LpLimits&) override {
    honest_->Solve({.iterations = random_.Between(0, 12)});
    return static_cast<LpStatus>(random_.Between(0, 3));
  }
  double objective() const override { return honest_->objective() + random_.Between(-50, 50); }
  void GetValues(std::vector<double>& values) const override {
    honest_->GetValues(values);
    for (double& value : values) value = random_.OneIn(3) ? random_.Between(0, 4) / 4.0 : value;
  }
  void GetDuals(std::vector<double>& duals) override {
    honest_->GetDuals(duals);
    Garble(duals);
  }
  bool GetRay(std::vector<double>& ray) const override {
    ray.assign(rows_, 0);
    Garble(ray);
    return true;
  }
  bool GetTableauRow(int column, std::vector<double>& multipliers) override {
    if (!honest_->GetTableauRow(column, multipliers)) return false;
    Garble(multipliers);
    return true;
  }
  void GetBasis(Basis& basis) const override { honest_->GetBasis(basis); }
  void SetBasis(const Basis& basis) override { honest_->SetBasis(basis); }
  void Save(int place) override { honest_->Save(place); }
  void Restore(int place) override { honest_->Restore(place); }

 private:
  void Garble(std::vector<double>& numbers) const {
    constexpr double kAbsurd[] = {NAN, INFINITY, -INFINITY, 1e300, -4e18, 4e18, 1e12, 1e-300};
    const int odds = random_.Between(2, 40);
    for (double& number : numbers) {
      if (!random_.OneIn(odds)) continue;
      number = random_.OneIn(8) ? kAbsurd[random_.Between(0, 7)] : random_.Between(-40, 40) / 7.0;
    }
  }

  std::unique_ptr<Simplex> honest_;
  int rows_;
  mutable Random random_;
};

SimplexFactory Liar(int seed) {
  return [seed](const LinearProgram& program, Meter& meter) {
    return std::make_unique<LyingSimplex>(program, meter, seed);
  };
}

Cost Search(Network& network, const Problem& problem) {
  Incumbent incumbent(problem, kForbidden);
  PlainBrancher brancher(/*smallest_domain=*/true);
  std::vector<OpenNode> open;
  TreeSearch(network, brancher, incumbent, /*eliminate=*/false).Explore({}, {}, open);
  return incumbent.solution() ? incumbent.cost() : kForbidden;
}

TEST(Certificate, KeepsTheOptimumWhenTheSimplexLies) {
  int turn = 0;
  ForEachSmallProblem(3, [&](const Problem& problem, int seed) {
    const Cost optimum = BruteForceOptimum(problem);
    Meter meter;
    const std::unique_ptr<Network> whole = Assemble(problem, {}, meter);
    auto relaxation = std::make_unique<NetworkLp>(
        seed % 2 == 0 ? Formulate(problem, meter).program : Linearize(problem), meter, Liar(seed));
    relaxation->PropagateRows(meter);
    whole->SetRelaxation(std::move(relaxation));
    EXPECT_EQ(Search(*whole, problem), optimum);

    std::vector<const Function*> functions;
    functions.reserve(problem.functions.size());
    for (const Function& function : problem.functions) functions.push_back(&function);
    using Mode = LpPropagator::Mode;
    const auto mode = static_cast<Mode>((turn++ + seed) % 3);
    const Problem bare = {.variables = problem.variables, .top = problem.top};
    const std::unique_ptr<Network> network = Assemble(bare, {}, meter);
    network->Add(std::make_unique<LpPropagator>(network->state(), Conjunction(problem, functions),
                                                mode, Liar(seed)),
                 mode == Mode::kExact ? Consistency::kZeroInverse : Consistency::kFullDirectional);
    EXPECT_EQ(Search(*network, problem), optimum);
  });
}

// Returns the cuts made, after checking that they lose no assignment.
int CutAndCheck(const Problem& problem, const SimplexFactory& factory) {
  Meter meter;
  CertifiedLp lp(Linearize(problem), meter, factory);
  int count = 0;
  for (int round = 0; round < 4 && lp.Solve(problem.top) < problem.top; ++round) {
    std::vector<Cut> cuts = Separate(lp, meter);
    count += static_cast<int>(cuts.size());
    Tighten(lp, std::move(cuts), problem.top, meter);
  }
  CertifiedLp judge(lp.program(), meter);
  ForEachAssignment(problem, [&](Tuple assignment, Cost total) {
    ASSERT_TRUE(count == 0 || total >= problem.top || BoundAt(judge, assignment) <= total);
  });
  return count;
}

TEST(Cuts, LoseNoAssignmentWhateverTheSimplexSays) {
  int honest = 0;
  int garbled = 0;
  for (int seed = 0; seed < NumSeeds(6); ++seed) {
    honest += CutAndCheck(SequencingProblem(seed, 5, 3), MakeBoxedSimplex);
    garbled += CutAndCheck(SequencingProblem(seed, 5, 3), Liar(seed));
  }
  ForEachSmallProblem(
      3, [&](const Problem& problem, int) { honest += CutAndCheck(problem, MakeBoxedSimplex); });
  EXPECT_GT(honest, 10);
  EXPECT_GT(garbled, 3);
}

TEST(Osac, KeepsEveryTotalWhateverTheSimplexSays) {
  ForEachSmallProblem(3, [](const Problem& problem, int seed) {
    for (const SimplexFactory& factory : {SimplexFactory(MakeSimplex), Liar(seed)}) {
      Meter meter;
      const Rescaled result = Osac(problem, meter, factory);
      ForEachAssignment(problem, [&](Tuple assignment, Cost total) {
        const Cost scaled = std::min(TotalCost(result.problem, assignment), result.problem.top);
        ASSERT_EQ(scaled, total < problem.top ? total * result.scale : result.problem.top);
      });
    }
  });
}

TEST(Osac, ReachesTheLpOnTables) {
  for (int seed = 0; seed < NumSeeds(10); ++seed) {
    Random random(seed);
    const Problem problem = Normalize(RandomTableProblem(random, 8, 4, 12, 3));
    Meter meter;
    const Cost lp = CertifiedLp(Linearize(problem), meter).Solve(kForbidden);
    EXPECT_GE(Osac(problem, meter).bound(), lp) << "seed " << seed;
  }
}

}  // namespace
}  // namespace trailbound::internal
