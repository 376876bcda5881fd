// The linear relaxation of a split problem over some of its cells, solved in rounds. Each prices
// the blocks at the master's duals, adds the tuples that they find, and improves the master.
#ifndef TRAILBOUND_SEARCH_COLUMNS_COLUMN_GENERATION_H_
#define TRAILBOUND_SEARCH_COLUMNS_COLUMN_GENERATION_H_

#include <vector>

#include "lp/decomposition/master.h"
#include "lp/decomposition/proximal.h"
#include "search/columns/lagrangian.h"
#include "search/columns/split.h"
#include "search/method.h"
#include "search/saving/wire.h"

namespace trailbound::internal {

class ColumnGeneration {
 public:
  // Enough to come back to.
  struct Place {
    Cells allowed;
    std::vector<double> duals;
    std::vector<std::vector<MasterColumn>> mixtures;
    double primal = 0;
    double dual = 0;
    Cost bound = 0;  // On the solutions within those cells that are better than the incumbent.
  };

  // The split outlives this.
  ColumnGeneration(const Context& context, const BlockSplit& split);

  const BlockSplit& split() const { return split_; }
  const Cells& allowed() const { return allowed_; }
  Place place() const;
  void GoTo(const Place& place);
  // Writes a place, or reads one of the same split.
  void Transfer(Wire& wire, Place& place) const;
  // Each takes effect at the next round.
  void Assign(VarId x, ValueIndex a);
  void Remove(VarId x, ValueIndex a);

  // Without this, the bound is only what a narrow search of each block happens to prove.
  void set_certifies(bool certifies) { certifies_ = certifies; }
  void Round();
  // Rounds, until the relaxation's value is known within `tolerance` or there have been so many.
  void Solve(double tolerance, int most_rounds);

  Cost bound() const { return bound_; }
  bool IsCutOff() const { return bound_ >= context_.incumbent.cost(); }
  // Further rounds would hardly raise the bound.
  bool IsTight() const { return primal_ < static_cast<double>(bound_) + 0.01; }
  // Estimates of the relaxation's value, from above and below.
  double primal() const { return primal_; }
  double dual() const { return dual_; }
  const std::vector<MasterColumn>& columns(int block) const { return master_.blocks[block]; }
  // Each cell's part in the mixtures.
  std::vector<double> Fractions() const;
  // Offers the incumbent each block's heaviest tuple.
  void OfferHeaviest();
  // Makes columns of a solution's tuples.
  void Learn(const Assignment& solution);

 private:
  void DropBarredColumns();
  double PriceAll();
  // Seeks a tuple that is cheaper than `least`.
  void Price(int block, double least);
  void Certify();
  void AddColumn(int block, const Assignment& tuple, double cost);
  void FillEntries(MasterColumn& column) const;
  void AddAnswer(int block);
  void Retire();

  const Context context_;
  Meter& meter_;
  const BlockSplit& split_;
  Lagrangian lagrangian_;
  Master master_;
  ProximalMethod proximal_{master_, meter_};
  std::vector<int> widths_;  // That each block's last proof took.

  Cells allowed_;
  bool certifies_ = true;
  bool needs_sifting_ = false;
  Cost bound_ = 0;
  double primal_ = 0;
  double dual_ = 0;
  int64_t rounds_ = 0;
  int64_t pricing_work_ = 0;
  int64_t proof_work_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_COLUMNS_COLUMN_GENERATION_H_
