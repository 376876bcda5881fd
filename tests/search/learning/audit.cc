#include "tests/search/learning/audit.h"

#include <algorithm>
#include <memory>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "engine/learning/cdcl.h"
#include "model/evaluate.h"
#include "search/catalogue.h"
#include "search/learning/encoding/encoding.h"
#include "search/learning/learning_search.h"
#include "search/learning/probing.h"
#include "search/learning/relaxation/lp_constraint.h"
#include "search/learning/relaxation/network_constraint.h"
#include "tests/harness/random_parameters.h"
#include "tests/harness/random_problem.h"

namespace trailbound::internal {
namespace {

using learning::Cdcl;
using learning::Literal;
using learning::View;

// Two of these on one problem number their variables alike.
struct Encoded {
  Encoded(const Problem& problem, Meter& meter)
      : solver(meter), encoding(problem, solver, problem.top) {
    for (VarId x = 0; x < problem.num_variables(); ++x)
      indices.push_back(encoding.variables.Index(x));
    encoding.num_variables = solver.bounds().num_variables();
  }

  learning::Solver solver;
  learning::Encoding encoding;
  Cdcl cdcl{solver};
  std::vector<View> indices;
};

class LearningAudit {
 public:
  LearningAudit(const Problem& problem, uint64_t seed)
      : problem_(problem), seed_(seed), random_(seed) {
    Parameters parameters = seed % 2 == 1 ? RandomParameters(seed) : Parameters();
    if (seed % 4 == 2) SetParameter(parameters, "learning.wide_domain", 1).IgnoreError();
    if (seed % 4 == 2) SetParameter(parameters, "learning.shortest_phase", 1000).IgnoreError();
    SetParameter(parameters, "engine.slow_checks", 1).IgnoreError();
    meter_.Configure(parameters);
  }

  std::string Run() {
    CollectWitnesses();
    if (fault_.empty()) Wander();
    if (fault_.empty()) Optimize();
    return fault_;
  }

 private:
  // A witness is a solution with values for the solver's own variables too.
  void CollectWitnesses() {
    constexpr int kMostChecked = 150;
    std::vector<VarId> all(problem_.num_variables());
    std::iota(all.begin(), all.end(), 0);
    const std::vector<int> sizes = problem_.SizesOf(all);
    const int odds = static_cast<int>(1 + NumTuples(sizes) / kMostChecked);
    Encoded encoded(problem_, meter_);
    Assignment assignment(sizes.size());
    do {
      const Cost cost = std::min(TotalCost(problem_, assignment), problem_.top);
      if (cost < optimum_ || random_.OneIn(odds)) Check(encoded, assignment, cost);
      optimum_ = std::min(optimum_, cost);
    } while (fault_.empty() && NextTuple(sizes, assignment));
  }

  void Check(Encoded& encoded, const Assignment& assignment, Cost cost) {
    std::vector<Literal> fixed = {encoded.encoding.objective.Below(cost)};
    for (size_t x = 0; x < assignment.size(); ++x) {
      fixed.push_back(AtLeast(encoded.indices[x], assignment[x]));
      fixed.push_back(AtMost(encoded.indices[x], assignment[x]));
    }
    encoded.cdcl.Assume(fixed);
    if (encoded.cdcl.Run() != Cdcl::Verdict::kRefuted)
      fault_ = "an assignment is charged too little";
    if (cost == problem_.top) return;
    fixed[0] = encoded.encoding.objective.Below(cost + 1);
    encoded.cdcl.Assume(fixed);
    if (encoded.cdcl.Run() != Cdcl::Verdict::kSolution) fault_ = "a solution is charged too much";
    std::vector<int64_t>& witness = witnesses_.emplace_back();
    const learning::Bounds& bounds = encoded.solver.bounds();
    for (int view = 0; view < 2 * bounds.num_variables(); ++view)
      witness.push_back(bounds.Lower({view}));
  }

  // Searches under random assumptions, on any variables, and with a random bound on the cost.
  void Wander() {
    constexpr int kSearches = 24;
    Encoded encoded(problem_, meter_);
    const auto audit = [&](std::span<const Literal> nogood) {
      const Literal* const end = nogood.data() + nogood.size();
      for (const std::vector<int64_t>& witness : witnesses_) {
        const int64_t* const lower = witness.data();
        const Literal* literal = nogood.data();
        while (literal != end && lower[literal->view.index] >= literal->bound) ++literal;
        if (literal == end) fault_ = "a reason or a clause cuts off a solution";
      }
    };
    encoded.solver.set_auditor(audit);
    const learning::Bounds& bounds = encoded.solver.bounds();
    for (int search = 0; search < kSearches; ++search) {
      encoded.cdcl.Restart();
      if (search == kSearches / 4) {
        Relax(encoded, learning::NetworkConstraint::Add(encoded.encoding, problem_.top));
      }
      if (search == 2 * kSearches / 3) Strengthen(encoded);
      std::vector<Literal> assumptions = {
          encoded.encoding.objective.Below(optimum_ + random_.Between(0, 2 * search))};
      for (int i = random_.Between(0, 3); i > 0; --i) {
        View view = random_.OneIn(2)
                        ? View::Of(random_.Between(0, bounds.num_variables() - 1))
                        : encoded.indices[random_.Between(0, problem_.num_variables() - 1)];
        if (random_.OneIn(2)) view = -view;
        const int64_t width = bounds.Upper(view) - bounds.Lower(view);
        if (width > 0)
          assumptions.push_back(
              AtLeast(view, bounds.Lower(view) + 1 + random_.Between(0, 999) % width));
      }
      std::swap(assumptions[0],
                assumptions[random_.Between(0, static_cast<int>(assumptions.size()) - 1)]);
      encoded.cdcl.Assume(assumptions);
      if (encoded.cdcl.Run() == Cdcl::Verdict::kRefuted) audit(encoded.cdcl.core());
    }
    if (encoded.solver.refuted()) audit({});
    for (const std::vector<int64_t>& witness : witnesses_) {
      for (View view; view.index < std::ssize(witness); ++view.index) {
        if (witness[view.index] < bounds.RootLower(view)) fault_ = "the root cuts off a solution";
      }
    }
  }

  static void Strengthen(Encoded& encoded) {
    constexpr int64_t kWork = 1'000'000;
    learning::Probing(encoded.solver).Run(kWork);
    learning::LpConstraint* const lp = learning::LpConstraint::Add(encoded.encoding);
    if (lp != nullptr) lp->Strengthen(kWork);
    Relax(encoded, lp);
  }

  static void Relax(Encoded& encoded, learning::DualConstraint* relaxation) {
    if (relaxation == nullptr) return;
    encoded.solver.set_standing(relaxation);
    encoded.cdcl.set_guide([=, &encoded] { return relaxation->Advise(encoded.cdcl.branching()); });
  }

  void Optimize() {
    Incumbent incumbent(problem_, kForbidden);
    const Context context = {problem_, incumbent, meter_, 1, seed_ % 3};
    const std::unique_ptr<Method> method = MakeLearningSearch(context);
    while (method->Run(seed_ % 4 == 0 ? 1000 : INT64_MAX)) {
    }
    if (!incumbent.closed() || incumbent.cost() != optimum_) {
      fault_ =
          "it ends at " + std::to_string(incumbent.cost()) + ", not " + std::to_string(optimum_);
    }
  }

  const Problem& problem_;
  uint64_t seed_;
  Random random_;
  Meter meter_;
  Cost optimum_ = kForbidden;
  std::vector<std::vector<int64_t>> witnesses_;  // By view.
  std::string fault_;
};

}  // namespace

std::string AuditLearning(const Problem& problem, uint64_t seed) {
  return LearningAudit(problem, seed).Run();
}

}  // namespace trailbound::internal
