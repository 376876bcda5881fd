#include <gtest/gtest.h>

#include <cmath>
#include <memory>

#include "lp/certified_lp.h"
#include "lp/first_order.h"
#include "lp/linearize.h"
#include "lp/network_lp.h"
#include "lp/simplex/reduced_simplex.h"
#include "model/evaluate.h"
#include "search/catalogue.h"
#include "search/presolve/dual_ascent.h"
#include "search/presolve/normalize.h"
#include "tests/harness/harness.h"
#include "tests/harness/random_problem.h"
#include "tests/lp/cases.h"

namespace trailbound::internal {
namespace {

TEST(Simplex, OursAgreesWithClpAsDomainsChange) {
  for (int seed = 0; seed < NumSeeds(4); ++seed) {
    Random random(seed);
    const Problem problem =
        seed % 2 == 0 ? SequencingProblem(seed, 25, 5) : RandomTableProblem(random, 12, 5, 20, 2);
    Meter meter;
    CertifiedLp ours(Linearize(problem), meter, MakeBoxedSimplex);
    CertifiedLp clp(Linearize(problem), meter, MakeClpSimplex);
    for (int step = 0; step < 40; ++step) {
      const Cost bound = ours.Solve(kForbidden);
      ASSERT_EQ(bound, clp.Solve(kForbidden)) << "seed " << seed << ", step " << step;
      ASSERT_TRUE(bound == kForbidden || std::abs(ours.objective() - clp.objective()) < 0.01);
      const int indicator = random.Between(0, ours.program().num_indicators() - 1);
      for (CertifiedLp* lp : {&ours, &clp}) {
        if (step == 0) lp->simplex().Save(0);
        if (step % 10 == 9) lp->Restore(0);
        for (int j = 0; bound == kForbidden && j < lp->program().num_indicators(); ++j) {
          lp->Allow(j, true);
        }
        lp->Allow(indicator, false);
      }
    }
  }
}

TEST(Simplex, LazyRowsGiveTheWholeProgramsBound) {
  for (int seed = 0; seed < NumSeeds(12); ++seed) {
    Random random(seed);
    const Problem problem = seed % 3 == 0   ? SpinGlassProblem(seed, 15)
                            : seed % 3 == 1 ? ConflictProblem(seed, 15, 3)
                                            : KnapsackProblem(seed, 20, 3);
    Parameters parameters;
    ASSERT_TRUE(SetParameter(parameters, "lp.min_lazy_rows=0").ok());
    ASSERT_TRUE(SetParameter(parameters, "lp.max_boxed_rows", seed % 2 * 1000).ok());
    Meter meter;
    meter.Configure(parameters);
    const LinearProgram program = Linearize(problem, AllFunctions(problem), /*compact=*/true);
    CertifiedLp whole(program, meter, MakeBoxedSimplex);
    CertifiedLp lazy(program, meter, MakeReducedSimplex);
    for (int step = 0; step < 30; ++step) {
      const Cost bound = whole.Solve(kForbidden);
      ASSERT_EQ(lazy.Solve(kForbidden), bound) << "seed " << seed << ", step " << step;
      const int indicator = random.Between(0, program.num_indicators() - 1);
      for (CertifiedLp* lp : {&whole, &lazy}) {
        if (step == 0) lp->simplex().Save(0);
        if (step % 10 == 9) lp->Restore(0);
        for (int j = 0; bound == kForbidden && j < program.num_indicators(); ++j) {
          lp->Allow(j, true);
        }
        lp->Allow(indicator, false);
      }
    }
  }
}

TEST(FirstOrder, ClimbsToTheSimplexsBound) {
  for (int seed = 0; seed < NumSeeds(6); ++seed) {
    const Problem problem =
        seed % 2 == 0 ? SequencingProblem(seed, 25, 5) : KnapsackProblem(seed, 30, 3);
    Meter meter;
    CertifiedLp lp(Linearize(problem), meter);
    const Cost best = lp.Solve(kForbidden);
    FirstOrder method(lp.program(), meter);
    method.Run(10'000'000);
    Certificate certificate(lp.program());
    certificate.Compute(method.Duals(), lp.uppers());
    EXPECT_LE(certificate.bound(), best) << "seed " << seed;
    EXPECT_GE(certificate.bound(), best - 1) << "seed " << seed;
  }
}

TEST(DualAscent, EndsNearTheLpsBoundAndNeverAboveTheOptimum) {
  for (int seed = 0; seed < NumSeeds(10); ++seed) {
    Random random(seed);
    const Problem problem = Normalize(RandomTableProblem(random, 8, 3, 12, 2));
    Meter meter;
    Incumbent incumbent(problem, kForbidden);
    const Context context = {problem, incumbent, meter};
    const auto ascent = DualAscent::Make(context);
    const Cost optimum = BruteForceOptimum(problem);
    if (optimum == kForbidden) continue;
    ASSERT_NE(ascent, nullptr);
    for (int k = 0; k < 64 && !incumbent.closed(); ++k) ascent->Iterate();
    EXPECT_LE(incumbent.bound(), optimum) << "seed " << seed;
    EXPECT_GE(incumbent.bound(), CertifiedLp(Linearize(problem), meter).Solve(kForbidden) * 9 / 10);
  }
}

TEST(Simplex, StopsWithTheMeterAndLeavesABound) {
  const Problem problem = SequencingProblem(1, 300, 5);
  for (const SimplexFactory factory : {MakeBoxedSimplex, MakeClpSimplex}) {
    Meter whole;
    const Cost best = CertifiedLp(Linearize(problem), whole, factory).Solve(kForbidden);
    Meter meter([&](const Meter& m) { return m.work() > whole.work() / 4; });
    CertifiedLp lp(Linearize(problem), meter, factory);
    EXPECT_LT(lp.Solve(kForbidden), best);
    EXPECT_FALSE(lp.is_optimal());
    EXPECT_LT(meter.work(), whole.work() / 2);
  }
}

}  // namespace
}  // namespace trailbound::internal
