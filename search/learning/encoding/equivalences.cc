#include "search/learning/encoding/equivalences.h"

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>
#include <variant>

#include "model/evaluate.h"

namespace trailbound::internal::learning {
namespace {

// Union-find with a parity on each link.
class Classes {
 public:
  explicit Classes(int size) : links_(size) {
    for (VarId x = 0; x < size; ++x) links_[x].leader = x;
  }

  void Join(VarId x, VarId y, bool is_opposite) {
    const Equivalent a = Find(x);
    const Equivalent b = Find(y);
    if (a.leader == b.leader) return;
    links_[std::max(a.leader, b.leader)] = {std::min(a.leader, b.leader),
                                            is_opposite != (a.is_opposite != b.is_opposite)};
  }

  std::vector<Equivalent> Flatten() && {
    for (VarId x = 0; x < std::ssize(links_); ++x) links_[x] = Find(x);
    return std::move(links_);
  }

 private:
  Equivalent Find(VarId x) {
    bool is_opposite = false;
    for (; links_[x].leader != x; x = links_[x].leader) {
      const Equivalent above = links_[links_[x].leader];
      links_[x] = {above.leader, links_[x].is_opposite != above.is_opposite};
      is_opposite ^= links_[x].is_opposite;
    }
    return {x, is_opposite};
  }

  std::vector<Equivalent> links_;
};

// Whether the function allows only equal indices.
bool Equates(const Function& function, Cost top) {
  if (const auto* sum = std::get_if<Linear>(&function.form)) {
    const Numbering& x = function.numbers[0];
    const Numbering& y = function.numbers[1];
    const int64_t factor = sum->coefficients[0];
    return sum->IsHardEquation(top) && x.listed == nullptr && y.listed == nullptr && factor != 0 &&
           factor == -sum->coefficients[1] && Wide{factor} * (x.first - y.first) == sum->goal.low;
  }
  const Table* const table = function.table();
  if (table == nullptr) return false;
  bool equates = (table->is_dense() ? table->costs()[1] : table->default_cost()) >= top;
  if (!equates) return false;
  table->ForEachListed(
      [&](Tuple pair, Cost cost) { equates &= pair[0] == pair[1] || cost >= top; });
  return equates;
}

}  // namespace

std::vector<Equivalent> FindEquivalences(const Problem& problem) {
  Classes classes(problem.num_variables());
  // Of two Booleans, in order: bit 2a + b says that they may not be a and b.
  std::vector<std::tuple<VarId, VarId, int>> forbidden;
  for (const Function& function : problem.functions) {
    if (function.arity() != 2 || std::holds_alternative<Opaque>(function.form)) continue;
    const VarId x = function.scope[0];
    const VarId y = function.scope[1];
    const ValueIndex size = problem.variables[x].size;
    if (x == y || size < 2 || size != problem.variables[y].size) continue;
    if (size > 2) {
      if (Equates(function, problem.top)) classes.Join(x, y, /*is_opposite=*/false);
      continue;
    }
    int bits = 0;
    for (const ValueIndex a : {0, 1}) {
      for (const ValueIndex b : {0, 1}) {
        const bool is_forbidden = Evaluate(function, std::array{a, b}) >= problem.top;
        bits |= is_forbidden ? 1 << (x < y ? 2 * a + b : 2 * b + a) : 0;
      }
    }
    if (bits != 0) forbidden.emplace_back(std::min(x, y), std::max(x, y), bits);
  }
  std::ranges::sort(forbidden);
  constexpr int kUnequalPairs = 0b0110;
  constexpr int kEqualPairs = 0b1001;
  for (size_t i = 0; i < forbidden.size(); ++i) {
    auto& [x, y, bits] = forbidden[i];
    if (i > 0 && std::get<0>(forbidden[i - 1]) == x && std::get<1>(forbidden[i - 1]) == y) {
      bits |= std::get<2>(forbidden[i - 1]);
    }
    if ((bits & kUnequalPairs) == kUnequalPairs) classes.Join(x, y, /*is_opposite=*/false);
    if ((bits & kEqualPairs) == kEqualPairs) classes.Join(x, y, /*is_opposite=*/true);
  }
  return std::move(classes).Flatten();
}

}  // namespace trailbound::internal::learning
