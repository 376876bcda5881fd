#include "search/learning/clause_mail.h"

#include <algorithm>
#include <span>

#include "base/check.h"
#include "engine/learning/cdcl.h"
#include "engine/learning/solver.h"
#include "search/learning/tuning.h"

namespace trailbound::internal {

void ClauseMail::Open(learning::Solver& solver, learning::Cdcl& cdcl) {
  constexpr size_t kMaxWaiting = 1 << 14;
  const int64_t max_size = Param<"learning.max_shared_size">(solver.meter());
  const auto is_common = [count = solver.bounds().num_variables()](learning::Literal literal) {
    return literal.view.variable() < count;
  };
  cdcl.set_on_learned([=, this](std::span<const learning::Literal> clause, int) {
    if (std::ssize(clause) > max_size || (outbox.size() > kMaxWaiting && clause.size() > 2)) return;
    if (!std::ranges::all_of(clause, is_common)) return;
    outbox.push_back(std::ssize(clause));
    for (const auto [view, bound] : clause) outbox.insert(outbox.end(), {view.index, bound});
  });
}

void ClauseMail::Deliver(learning::Solver& solver, learning::Cdcl& cdcl) {
  if (inbox.empty()) return;
  cdcl.Restart();
  int64_t& count = solver.meter().statistics().propagators["shared_clauses"].calls;
  std::vector<learning::Literal> clause;
  for (size_t next = 0; next < inbox.size(); ++count) {
    clause.resize(inbox[next++]);
    for (learning::Literal& literal : clause) {
      TB_CHECK(next + 1 < inbox.size() && inbox[next] / 2 < solver.bounds().num_variables());
      literal = {{static_cast<int32_t>(inbox[next])}, inbox[next + 1]};
      next += 2;
    }
    solver.AddClause(clause, static_cast<int>(clause.size()));
  }
  inbox.clear();
}

}  // namespace trailbound::internal
