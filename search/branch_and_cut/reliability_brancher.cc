#include "search/branch_and_cut/reliability_brancher.h"

#include <algorithm>
#include <cmath>

#include "base/work_rates.h"
#include "search/branch_and_cut/tuning.h"

namespace trailbound::internal {
namespace {

constexpr rates::Rate kListCandidates = {0, {1, 30}};  // Values, candidates.

constexpr int kNumKinds = 4;
constexpr int kMemory = 1000;  // Branchings that a pseudocost averages over.

double Score(const std::array<double, 2>& rises) {
  constexpr double kLeastRise = 1e-3;
  return std::max(rises[0], kLeastRise) * std::max(rises[1], kLeastRise);
}

bool Keeps(const Decision& decision, ValueIndex a) {
  const bool is_negation = (decision.kind & 1) != 0;
  return (decision.kind <= Decision::kRemove ? a == decision.value : a <= decision.value) !=
         is_negation;
}

}  // namespace

Assignment RoundSolution(const LinearProgram& program, std::span<const double> values,
                         const State& state) {
  Assignment assignment(state.num_variables());
  for (VarId x = 0; x < state.num_variables(); ++x) {
    const double* const weights = &values[program.Indicator(x, 0)];
    assignment[x] = std::ranges::max(state.domain(x), {}, [&](ValueIndex a) { return weights[a]; });
  }
  return assignment;
}

ReliabilityBrancher::ReliabilityBrancher(NetworkLp& relaxation, Incumbent& incumbent)
    : relaxation_(relaxation),
      lp_(relaxation.lp()),
      incumbent_(incumbent),
      pseudocosts_(static_cast<size_t>(kNumKinds) * lp_.program().num_indicators()) {}

ReliabilityBrancher::Pseudocost& ReliabilityBrancher::PseudocostOf(const Decision& decision) {
  const size_t indicator = lp_.program().Indicator(decision.variable, decision.value);
  return pseudocosts_[kNumKinds * indicator + decision.kind];
}

void ReliabilityBrancher::Learn(const Decision& decision, double cut_weight, double rise) {
  for (Pseudocost* cost : {&PseudocostOf(decision), &averages_[decision.kind]}) {
    cost->count = std::min(cost->count + 1, kMemory);
    cost->mean += (std::max(rise, 0.0) / std::max(cut_weight, 0.01) - cost->mean) / cost->count;
  }
}

void ReliabilityBrancher::Observe(const Decision& decision, Cost /*before*/, Cost after) {
  Pseudocost& cost = PseudocostOf(decision);
  if (cost.cut_weight == 0) return;
  const bool has_failed = after >= kForbidden;
  if (!has_failed || has_solution_) {
    const double objective = has_failed ? cutoff_ : lp_.objective();
    Learn(decision, cost.cut_weight, objective - cost.parent_objective);
  }
  cost.cut_weight = 0;
}

void ReliabilityBrancher::AddCandidate(const Decision& decision, double weight) {
  const auto expected = [&](const Decision& branch) {
    const Pseudocost& cost = PseudocostOf(branch);
    const Pseudocost& average = averages_[branch.kind];
    return cost.count > 0 ? cost.mean : average.count > 0 ? average.mean : 1;
  };
  const std::array rises = {expected(decision) * (1 - weight),
                            expected(decision.Negated()) * weight};
  candidates_.push_back({decision, weight, rises, Score(rises)});
}

// Each value with a fractional weight, and for a weight spread over many values, its median.
void ReliabilityBrancher::ListCandidates(const State& state) {
  candidates_.clear();
  for (const VarId x : state.future()) {
    const double* const weights = &lp_.values()[lp_.program().Indicator(x, 0)];
    const size_t first = candidates_.size();
    for (ValueIndex a = 0; a < lp_.program().size(x); ++a) {
      if (weights[a] > kWholeWeight && weights[a] < 1 - kWholeWeight &&
          state.domain(x).Contains(a)) {
        AddCandidate({x, a, Decision::kAssign}, weights[a]);
      }
    }
    state.meter().Charge(kListCandidates(lp_.program().size(x), candidates_.size() - first));
    if (candidates_.size() - first < 2 ||
        state.domain(x).size() < Param<"lp.smallest_split_domain">(state.meter()))
      continue;
    size_t last = first;
    double weight = candidates_[first].weight;
    while (last + 2 < candidates_.size() && weight + candidates_[last + 1].weight / 2 < 0.5) {
      weight += candidates_[++last].weight;
    }
    const ValueIndex middle =
        (candidates_[last].decision.value + candidates_[last + 1].decision.value - 1) / 2;
    AddCandidate({x, middle, Decision::kAtMost}, weight);
  }
}

bool ReliabilityBrancher::IsReliable(const Decision& decision) {
  return PseudocostOf(decision).count > 0 && PseudocostOf(decision.Negated()).count > 0;
}

double ReliabilityBrancher::Probe(const State& state, const Decision& decision) {
  const VarId x = decision.variable;
  probe_credit_ -= 1;
  for (const ValueIndex a : state.domain(x)) {
    if (!Keeps(decision, a)) lp_.Allow(lp_.program().Indicator(x, a), false);
  }
  const double objective =
      lp_.Estimate(state.upper_bound(), Param<"lp.probe_pivots">(state.meter()));
  lp_.SetDomain(x, state.domain(x));
  relaxation_.Rewind();
  return objective;
}

// Replaces the candidate's estimates. If one of its branches fails, says whether it is the
// negation.
std::optional<bool> ReliabilityBrancher::TryOut(const State& state, Candidate& candidate) {
  for (const bool negated : {false, true}) {
    const Decision branch = negated ? candidate.decision.Negated() : candidate.decision;
    const double objective = Probe(state, branch);
    const bool fails = objective >= cutoff_;
    candidate.rises[negated ? 1 : 0] = objective - objective_;
    if (!fails || has_solution_) {
      Learn(branch, negated ? candidate.weight : 1 - candidate.weight, objective - objective_);
    }
    if (fails) return negated;
  }
  candidate.score = Score(candidate.rises);
  return std::nullopt;
}

Decision ReliabilityBrancher::Commit(const Candidate& candidate, bool negated) {
  Pseudocost& kept = PseudocostOf(candidate.decision);
  Pseudocost& removed = PseudocostOf(candidate.decision.Negated());
  kept.parent_objective = removed.parent_objective = objective_;
  kept.cut_weight = 1 - candidate.weight;
  removed.cut_weight = candidate.weight;
  return negated ? candidate.decision.Negated() : candidate.decision;
}

// If the program is exact, both branches now fail. If not, this leads to the solution just offered.
Decision ReliabilityBrancher::ChooseWithoutFractions(const State& state) {
  const Assignment assignment = RoundSolution(lp_, state);
  incumbent_.Offer(assignment);
  const VarId x =
      std::ranges::min(state.future(), {}, [&](VarId y) { return state.domain(y).size(); });
  return {x, assignment[x], Decision::kAssign};
}

Decision ReliabilityBrancher::Choose(Network& network) {
  const State& state = network.state();
  objective_ = lp_.objective();
  cutoff_ = static_cast<double>(state.upper_bound());
  has_solution_ = state.upper_bound() < state.top();
  ListCandidates(state);
  if (candidates_.empty()) return ChooseWithoutFractions(state);
  std::ranges::stable_sort(candidates_, std::greater<>(), &Candidate::score);

  if (++choices_ > Param<"lp.nodes_without_probes">(state.meter()))
    probe_credit_ += Param<"lp.probes_per_node">(state.meter());
  const bool may_probe = probe_credit_ > 0;
  const Candidate* best = &candidates_[0];
  int since_better = 0;
  for (Candidate& candidate : candidates_) {
    if (may_probe && !IsReliable(candidate.decision) && !state.meter().Stopped()) {
      if (const std::optional<bool> failing = TryOut(state, candidate))
        return Commit(candidate, *failing);
    }
    if (&candidate == best || candidate.score > best->score) {
      best = &candidate;
      since_better = 0;
    } else if (++since_better == Param<"lp.probe_lookahead">(state.meter())) {
      break;
    }
  }
  return Commit(*best, /*negated=*/best->weight < 0.5);
}

}  // namespace trailbound::internal
