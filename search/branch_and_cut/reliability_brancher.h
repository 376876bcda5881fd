// Reliability branching (Achterberg, Koch and Martin) on the whole network's LP.
//
// A decision is rated by how far each of its two branches raises the LP's objective. That is
// estimated from its past branchings, its pseudocosts, and tried out while it has none.
#ifndef TRAILBOUND_SEARCH_BRANCH_AND_CUT_RELIABILITY_BRANCHER_H_
#define TRAILBOUND_SEARCH_BRANCH_AND_CUT_RELIABILITY_BRANCHER_H_

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "lp/network_lp.h"
#include "search/run/incumbent.h"
#include "search/tree/brancher.h"

namespace trailbound::internal {

// A weight this near to 0 or 1 is not a fraction.
inline constexpr double kWholeWeight = 1e-4;

// Each variable's value of largest weight in the LP's solution.
Assignment RoundSolution(const LinearProgram& program, std::span<const double> values,
                         const State& state);
inline Assignment RoundSolution(const CertifiedLp& lp, const State& state) {
  return RoundSolution(lp.program(), lp.values(), state);
}

class ReliabilityBrancher final : public Brancher {
 public:
  // Offers `incumbent` the LP's solutions that are integral. Both outlive this.
  ReliabilityBrancher(NetworkLp& relaxation, Incumbent& incumbent);

  Decision Choose(Network& network) override;
  void Observe(const Decision& decision, Cost before, Cost after) override;

 private:
  struct Pseudocost {
    double mean = 0;  // Rise in the objective, per unit of weight that the branch cuts off.
    int count = 0;
    // Of the last node that branched this way.
    double parent_objective = 0;
    double cut_weight = 0;
  };
  struct Candidate {
    Decision decision;
    double weight = 0;                 // Of the values that the decision keeps.
    std::array<double, 2> rises = {};  // Of the decision, and of its negation.
    double score = 0;
  };

  Pseudocost& PseudocostOf(const Decision& decision);
  void Learn(const Decision& decision, double cut_weight, double rise);
  void ListCandidates(const State& state);
  void AddCandidate(const Decision& decision, double weight);
  bool IsReliable(const Decision& decision);
  double Probe(const State& state, const Decision& decision);
  std::optional<bool> TryOut(const State& state, Candidate& candidate);
  Decision Commit(const Candidate& candidate, bool negated);
  Decision ChooseWithoutFractions(const State& state);

  NetworkLp& relaxation_;
  CertifiedLp& lp_;
  Incumbent& incumbent_;
  std::vector<Pseudocost> pseudocosts_;  // By indicator and kind.
  std::array<Pseudocost, 4> averages_;   // By kind.
  std::vector<Candidate> candidates_;
  int64_t choices_ = 0;
  double probe_credit_ = 0;
  double objective_ = 0;  // Of the last node branched on, like the next two.
  double cutoff_ = 0;
  bool has_solution_ = false;  // Without one, a failure says nothing of how far the objective rose.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_BRANCH_AND_CUT_RELIABILITY_BRANCHER_H_
