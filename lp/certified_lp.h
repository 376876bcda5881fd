// A program, a simplex that suggests multipliers for it, and the certificate that checks them.
#ifndef TRAILBOUND_LP_CERTIFIED_LP_H_
#define TRAILBOUND_LP_CERTIFIED_LP_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/meter.h"
#include "lp/certificate.h"
#include "lp/program.h"
#include "lp/simplex/simplex.h"
#include "trail/sparse_set.h"

namespace trailbound::internal {

class CertifiedLp {
 public:
  CertifiedLp(LinearProgram program, Meter& meter, SimplexFactory factory = MakeSimplex);
  CertifiedLp(const CertifiedLp&) = delete;
  CertifiedLp& operator=(const CertifiedLp&) = delete;

  const LinearProgram& program() const { return program_; }
  // Lets `edit` change the program and a basis to match. Saved bases are lost.
  template <typename Edit>
  void Rebuild(Edit edit) {
    Basis basis;
    simplex_->GetBasis(basis);
    edit(program_, basis);
    Load();
    simplex_->SetBasis(basis);
  }

  // Has the simplex let go of the rows that it has no use for. Saved bases are lost.
  void DropIdleRows();

  // ---- Domains and costs ----

  bool Allows(int indicator) const { return uppers_[indicator] > 0; }
  // The program's uppers, less what the domains rule out.
  std::span<const int64_t> uppers() const { return uppers_; }
  void Allow(int indicator, bool allowed) {
    if ((excluded_[indicator] == 0) != allowed) Toggle(indicator);
  }
  void SetDomain(VarId x, const SparseSet& domain);
  // For a column that no indicator decides. A rebuild sets them back to the program's.
  void SetBounds(int column, int64_t lower, int64_t upper) {
    if (lower != lowers_[column] || upper != uppers_[column]) MoveBounds(column, lower, upper);
  }
  void SetCost(int indicator, Wide cost);

  // ---- Solving ----

  // A lower bound on the integer points within the domains; kForbidden if there is none. It may
  // stop at any bound that reaches `cutoff`. Costs nothing while the last optimum stands. For
  // `admits_rows`, see LpLimits.
  Cost Solve(Cost cutoff, int64_t work = INT64_MAX, bool admits_rows = true);
  // The objective after at most so many pivots, unchecked. At least `cutoff` if it is cut off.
  double Estimate(Cost cutoff, int64_t iterations);

  // Of the last Solve(). Without an optimum, values are only a guide.
  bool is_optimal() const { return is_optimal_; }
  double objective() const { return objective_; }
  const std::vector<double>& values() const { return values_; }
  const std::vector<double>& duals() const { return duals_; }
  Certificate& certificate() { return *certificate_; }
  // Counts the solves that ran the simplex.
  int64_t num_solves() const { return num_solves_; }

  Simplex& simplex() { return *simplex_; }
  void Restore(int place) {
    simplex_->Restore(place);
    is_optimal_ = false;
  }

 private:
  void Load();
  void Toggle(int indicator);
  void MoveBounds(int column, int64_t lower, int64_t upper);
  void Block(int column, int change);
  double SimplexCutoff(Cost cutoff) const;
  bool IsRefuted();

  LinearProgram program_;
  Meter& meter_;
  SimplexFactory factory_;
  std::unique_ptr<Simplex> simplex_;
  std::optional<Certificate> certificate_;

  std::vector<uint8_t> excluded_;         // By indicator.
  std::vector<std::vector<int>> splits_;  // By indicator: the rows that split it.
  std::vector<int> blocks_;               // By column: the excluded indicators that hold it at 0.
  std::vector<int64_t> lowers_;
  std::vector<int64_t> uppers_;

  bool is_optimal_ = false;
  double objective_ = 0;
  std::vector<double> values_;
  std::vector<double> duals_;
  int64_t num_solves_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_CERTIFIED_LP_H_
