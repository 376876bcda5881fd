// Chooses the multipliers of a block's budgets by a proximal bundle method. The shortest paths seen
// lately stay valid cuts when the prices change, so a step or two finds the new best multipliers.
#ifndef TRAILBOUND_SEARCH_COLUMNS_BLOCKS_BUNDLE_H_
#define TRAILBOUND_SEARCH_COLUMNS_BLOCKS_BUNDLE_H_

#include <span>
#include <vector>

#include "base/meter.h"
#include "lp/decomposition/master.h"
#include "lp/decomposition/proximal.h"
#include "search/columns/blocks/program.h"

namespace trailbound::internal {

class Bundle {
 public:
  // Costs are `scale` times the program's. The arguments outlive this.
  Bundle(const BlockProgram& program, Cost scale, Meter& meter)
      : program_(program), scale_(static_cast<double>(scale)), meter_(meter) {
    master_.blocks.resize(1);
  }

  // The k-th budget added has the k-th multiplier.
  void AddBudget(int r);
  void Reprice(std::span<const Cost> prices);
  // `cost` has the prices in it, and no penalty. `totals` has one for each budget of the program.
  void AddPath(const Assignment& path, Cost cost, std::span<const int> totals);

  // Multipliers near the best so far. Returns the most that they can raise the bound by.
  double Propose(std::vector<double>& multipliers);
  // What they did raise it by.
  void Judge(double gain);
  // They are the best so far.
  void Accept() { master_.duals = proposal_; }

 private:
  double Model(const std::vector<double>& duals) const;

  const BlockProgram& program_;
  double scale_;
  Meter& meter_;
  std::vector<int> budgets_;
  std::vector<double> norms_;
  Master master_;
  ProximalMethod proximal_{master_, meter_};
  std::vector<double> own_costs_;  // Of each path, without the prices.
  std::span<const Cost> prices_;
  std::vector<double> proposal_;
  double promised_ = 0;
  double stiffness_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_COLUMNS_BLOCKS_BUNDLE_H_
