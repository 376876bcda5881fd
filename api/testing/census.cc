#include "api/testing/census.h"

#include <algorithm>

namespace trailbound::api {

Census::Census(const Model& model) : maximize(model.options().maximize) {
  for (int x = 0; x < model.num_variables(); ++x) domains.push_back(Take(model.Values(Var(x))));
  ForEachTuple(domains, [&](const std::vector<Value>& values) {
    const Cost total = Take(model.Evaluate(values)).total;
    if (!total.is_forbidden()) solutions.push_back({values, total});
  });
  std::sort(solutions.begin(), solutions.end(),
            [&](const Solution& a, const Solution& b) { return IsBetter(a.cost, b.cost); });
}

Cost Census::Worsened(const Cost& cost, const Cost& penalty) const {
  if (!maximize || penalty.is_forbidden()) return cost + penalty;
  return cost + Cost::Decimal(-*penalty.Scaled(penalty.decimals()), penalty.decimals());
}

void ForEachTuple(const Domains& domains,
                  const std::function<void(const std::vector<Value>&)>& visit) {
  size_t count = 1;
  for (const std::vector<Value>& domain : domains) {
    count *= domain.size();
    if (count > 1'000'000) Refuse("brute force takes at most a million assignments");
  }
  std::vector<Value> tuple(domains.size());
  for (size_t number = 0; number < count; ++number) {
    for (size_t i = 0, rest = number; i < tuple.size(); rest /= domains[i++].size()) {
      tuple[i] = domains[i][rest % domains[i].size()];
    }
    visit(tuple);
  }
}

std::string Spelt(const std::vector<Value>& values) {
  std::string text;
  for (const Value value : values) text += (text.empty() ? "" : " ") + std::to_string(value);
  return "(" + text + ")";
}

}  // namespace trailbound::api
