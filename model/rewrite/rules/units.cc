// A Boolean that is required to have one value is replaced by it, which frees what it guards. Other
// variables stay, since a row of a roster should have one for every day.
#include "absl/container/flat_hash_set.h"
#include "model/rewrite/rules/rules.h"

namespace trailbound::internal::rewrite {

int FixBooleans(Draft& draft) {
  absl::flat_hash_set<Node> fixed;
  for (const Requirement& condition : draft.required()) {
    const std::optional<LinearRow>& row = condition.row;
    if (!row || row->terms.size() != 1 || !row->is_equation()) continue;
    const auto [node, coefficient] = row->terms[0];
    if (coefficient == 1 && IsBoolean(draft[node]) && draft.IsFree(node) &&
        fixed.insert(node).second)
      draft.Replace(node, draft.Edit().Constant(row->low));
  }
  return static_cast<int>(fixed.size());
}

}  // namespace trailbound::internal::rewrite
