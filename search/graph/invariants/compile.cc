#include "search/graph/invariants/compile.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "model/expressions/globals.h"
#include "search/graph/invariants/globals.h"
#include "search/graph/invariants/tabulator.h"

namespace trailbound::internal::graph {
namespace {

using expr::Entry;
using expr::Kind;
using expr::Node;

constexpr int64_t kWorkPerNode = 60;
constexpr int64_t kWorkPerRoot = 250;
// A matrix beats the cells that it replaces until it outgrows the cache. An inequality needs only
// one sum.
constexpr int64_t kMostPairEntries = 1 << 17;
constexpr int64_t kMostInequalityEntries = 1 << 12;

// How many of the roots, and of the nodes below them, use each node.
std::vector<int> CountUsers(Structure& structure, const Requests& requests) {
  const expr::Graph& graph = structure.graph();
  std::vector<int> users(graph.size());
  for (const Node node : structure.required()) ++users[static_cast<int>(node)];
  for (const Node node : requests.omitted) users[static_cast<int>(node)] = 0;
  for (const expr::Term& term : structure.objective().terms) ++users[static_cast<int>(term.node)];
  for (const Node node : requests.watched) users[static_cast<int>(node)] += 2;
  for (int i = graph.size() - 1; i >= 0; --i) {
    if (users[i] == 0) continue;
    for (const Node operand : graph[Node{i}].operands) ++users[static_cast<int>(operand)];
  }
  return users;
}

// The costs on each two cells become one matrix, where other pairs share it or it is cheap to keep.
void MergePairCosts(Wiring& wiring) {
  constexpr int64_t kMostAddedEntries = 1 << 17;
  std::vector<PairCost> all = std::exchange(wiring.pair_costs, {});
  const auto ends = [](const PairCost& pair) { return std::pair(pair.first, pair.second); };
  std::ranges::stable_sort(all, {}, ends);
  using Blend = std::vector<std::pair<const Matrix*, double>>;
  absl::flat_hash_map<Blend, const Matrix*> merged;
  int64_t added = 0;
  for (auto begin = all.begin(), end = begin; begin != all.end(); begin = end) {
    Blend blend;
    for (; end != all.end() && ends(*end) == ends(*begin); ++end) {
      const auto same = std::ranges::find(blend, end->matrix, &Blend::value_type::first);
      (same != blend.end() ? same->second : blend.emplace_back(end->matrix, 0).second) +=
          end->weight;
    }
    int64_t factor = 0;
    for (const auto& part : blend) factor = std::gcd(factor, static_cast<int64_t>(part.second));
    if (factor == 0) continue;
    for (auto& part : blend) part.second /= static_cast<double>(factor);
    if (blend.size() > 1 && !merged.contains(blend) && added < kMostAddedEntries) {
      std::vector<double> entries(begin->matrix->entries.size());
      for (const auto& [matrix, weight] : blend) {
        for (size_t i = 0; i < entries.size(); ++i) entries[i] += weight * matrix->entries[i];
      }
      added += std::ssize(entries);
      merged[blend] = wiring.Share(begin->matrix->width, std::move(entries));
    }
    if (const auto found = merged.find(blend); found != merged.end()) blend = {{found->second, 1}};
    for (const auto& [matrix, weight] : blend) {
      wiring.pair_costs.push_back(
          {begin->first, begin->second, matrix, weight * static_cast<double>(factor)});
    }
  }
}

void FindFamilies(Wiring& wiring) {
  constexpr int kMostFamilies = 32;
  constexpr uint32_t kFewInputs = 3;
  absl::flat_hash_map<std::vector<int>, int> families;
  std::vector<int> shape;
  for (int c = 0; c < std::ssize(wiring.constraints); ++c) {
    Constraint& constraint = wiring.constraints[c];
    shape = {constraint.cell == kNoCell                      ? -c
             : constraint.matrix != nullptr                  ? 1
             : constraint.range.low == constraint.range.high ? 2
                                                             : 3};
    for (CellId cell = shape[0] > 1 ? constraint.cell : kNoCell;
         cell != kNoCell && shape.size() < 6;) {
      const CellSpec& spec = wiring.cells[cell];
      shape.insert(shape.end(), {static_cast<int>(spec.kind),
                                 static_cast<int>(std::min(spec.num_inputs, kFewInputs))});
      cell = spec.num_inputs > 0 && spec.num_inputs < kFewInputs ? wiring.InputsOf(cell).back().cell
                                                                 : kNoCell;
    }
    constraint.family =
        families
            .try_emplace(shape, std::min<int>(static_cast<int>(families.size()), kMostFamilies - 1))
            .first->second;
    wiring.num_families = std::max(wiring.num_families, constraint.family + 1);
  }
}

class Compiler {
 public:
  Compiler(Structure& structure, const Requests& requests, Wiring& wiring, Meter& meter)
      : structure_(structure),
        requests_(requests),
        graph_(structure.graph()),
        wiring_(wiring),
        meter_(meter),
        users_(CountUsers(structure, requests)),
        tabulator_(graph_, users_, wiring, meter) {}

  void Run() {
    meter_.Charge(kWorkPerNode * graph_.size());
    wiring_.constraints.resize(requests_.num_constraints);
    AddVariables();
    AddDeepNodes();
    for (const Node node : requests_.watched) CellOf(node);
    std::vector<bool> is_omitted(graph_.size());
    for (const Node node : requests_.omitted) is_omitted[static_cast<int>(node)] = true;
    for (const Node condition : structure_.required()) {
      if (!Proceed()) return;
      if (!is_omitted[static_cast<int>(condition)] && !TryDefinition(condition)) Require(condition);
    }
    wiring_.constant_cost = static_cast<double>(structure_.objective().constant);
    for (const auto& [node, weight] : structure_.objective().terms) {
      if (!Proceed()) return;
      AddCost(node, static_cast<double>(weight));
    }
    CompileFunctions(structure_.problem(), wiring_, meter_);
    if (requests_.num_constraints == 0) AddBottleneck();
    MergePairCosts(wiring_);
    FindFamilies(wiring_);
  }

 private:
  bool Proceed() {
    meter_.Charge(kWorkPerRoot);
    return !meter_.Stopped();
  }
  CellId& SlotOf(Node node) { return wiring_.cell_of_node[static_cast<int>(node)]; }
  int UsersOf(Node node) const { return users_[static_cast<int>(node)]; }

  void AddVariables() {
    const Problem& problem = structure_.problem();
    wiring_.cell_of_node.assign(graph_.size(), kNoCell);
    std::vector<Numbering> numberings;
    numberings.reserve(problem.variables.size());
    for (const Variable& variable : problem.variables) numberings.push_back({variable.size});
    for (int i = 0; i < graph_.size(); ++i) {
      if (graph_[Node{i}].kind != Kind::kVariable) continue;
      const VarId x = wiring_.cell_of_node[i] = graph_.IdOf(Node{i});
      numberings[x] = graph_.NumbersOf(x);
    }
    for (const Numbering& numbering : numberings) {
      const Domain& domain = wiring_.domains.emplace_back(numbering);
      wiring_.definitions.push_back(wiring_.AddCell(
          {.kind = CellKind::kVariable, .bounds = {domain.low(), domain.high()}}, {}));
    }
  }

  // CellOf() recurses, so a long chain gets cells along its way, from the bottom up.
  void AddDeepNodes() {
    constexpr int kDeepest = 250;
    std::vector<int> depths(graph_.size());
    for (int i = 0; i < graph_.size(); ++i) {
      if (users_[i] == 0) continue;
      for (const Node operand : graph_[Node{i}].operands) {
        depths[i] = std::max(depths[i], depths[static_cast<int>(operand)] + 1);
      }
      if (depths[i] < kDeepest) continue;
      CellOf(Node{i});
      depths[i] = 0;
    }
  }

  // A condition that many sums count gets a cell, which stops the changes that do not flip it. A
  // condition and its negation share one.
  void AddImage(Node node, Node source, int64_t coefficient, std::vector<Input>& terms,
                int64_t& constant) {
    const Image* const image = tabulator_.ImageOf(node);
    const CellId cell = CellOf(source);
    const std::vector<Image::Point>& points = image->points();
    if (points.empty()) {
      constant += coefficient * image->usual();
    } else if (UsersOf(node) == 1 || points.size() == 1) {
      terms.push_back({cell, coefficient, image});
    } else if (image->Giving(points[0].result, points[0].result).size() < points.size()) {
      terms.push_back({CellOf(node), coefficient});
    } else {
      std::vector<Image::Point> ones = points;
      for (Image::Point& point : ones) point.result = 1;
      const Input flag = {cell, 1, wiring_.Share(Image(0, std::move(ones)))};
      const auto [known, is_new] = flags_.try_emplace({cell, flag.image});
      if (is_new) known->second = wiring_.AddSum({&flag, 1}, 0);
      constant += coefficient * image->usual();
      terms.push_back({known->second, coefficient * (points[0].result - image->usual())});
    }
  }

  // A sum that is used once is spelt out in its user.
  void AddTerm(Node node, int64_t coefficient, std::vector<Input>& terms, int64_t& constant) {
    const Entry& entry = graph_[node];
    const std::optional<Node> source = tabulator_.SourceOf(node);
    if (entry.kind == Kind::kConstant) {
      constant += coefficient * entry.low;
    } else if (SlotOf(node) != kNoCell && !entry.is_affine()) {
      terms.push_back({SlotOf(node), coefficient});
    } else if (entry.is_affine() || (entry.kind == Kind::kSum && !source && UsersOf(node) == 1)) {
      AddTermsOf(entry, coefficient, terms, constant);
    } else if (source) {
      AddImage(node, *source, coefficient, terms, constant);
    } else {
      terms.push_back({CellOf(node), coefficient});
    }
  }

  void AddTermsOf(const Entry& sum, int64_t factor, std::vector<Input>& terms, int64_t& constant) {
    constant += factor * sum.numbers.back();
    for (size_t i = 0; i < sum.operands.size(); ++i)
      AddTerm(sum.operands[i], factor * sum.numbers[i], terms, constant);
  }

  std::vector<Input> InputsOf(const Entry& entry) {
    std::vector<Input> inputs;
    for (const Node operand : entry.operands) inputs.push_back({CellOf(operand)});
    return inputs;
  }

  double MeanEnergy(const Entry& tasks) const {
    double total = 0;
    for (size_t i = 1; i < tasks.operands.size(); i += 4) {
      total += static_cast<double>(graph_[tasks.operands[i + 1]].high) *
               static_cast<double>(graph_[tasks.operands[i + 2]].high);
    }
    return std::max(1.0, 4 * total / static_cast<double>(tasks.operands.size()));
  }

  // Its value is 0 just where the circuit or the resource is respected.
  CellId ViolationOf(Node node) {
    const auto [known, is_new] = violations_.try_emplace(node, kNoCell);
    if (!is_new) return known->second;
    const CellId cell = AddGlobalNode(graph_, node, InputsOf(graph_[node]), wiring_);
    if (graph_[node].kind == Kind::kTasks) wiring_.global_units.back() = MeanEnergy(graph_[node]);
    return violations_[node] = cell;
  }

  CellId MakeCell(Node node) {
    const Entry& entry = graph_[node];
    CellSpec spec = {.bounds = {entry.low, entry.high}};
    std::vector<Input> inputs;
    if (const std::optional<Node> source = tabulator_.SourceOf(node);
        source && !entry.is_affine()) {
      inputs.push_back({CellOf(*source), 1, tabulator_.ImageOf(node)});
      return wiring_.AddCell(spec, inputs);
    }
    switch (entry.kind) {
      case Kind::kVariable:
      case Kind::kConstant:
        spec.constant = entry.low;
        return wiring_.AddCell(spec, {});
      case Kind::kSum:
        AddTermsOf(entry, 1, inputs, spec.constant);
        return wiring_.AddCell(spec, inputs);
      case Kind::kCircuit:
      case Kind::kTasks:
        return wiring_.AddWithin(ViolationOf(node), {0, 0});
      case Kind::kDistinct:
      case Kind::kOverload:
        return AddGlobalNode(graph_, node, InputsOf(entry), wiring_);
      case Kind::kOperation:
        if (entry.operands.size() > kMostOperands)
          return AddGlobalNode(graph_, node, InputsOf(entry), wiring_);
        spec.kind = CellKind::kOperation;
        spec.detail = static_cast<int32_t>(entry.op());
        break;
      case Kind::kWithin:
        spec.kind = CellKind::kWithin;
        spec.numbers = {entry.numbers.data(), entry.numbers.size()};
        break;
      case Kind::kLookup:
        spec.kind = CellKind::kLookup;
        spec.numbers = graph_.ArrayOf(entry);
        break;
      case Kind::kElement:
        spec.kind = CellKind::kElement;
        break;
    }
    return wiring_.AddCell(spec, InputsOf(entry));
  }

  CellId CellOf(Node node) {
    if (SlotOf(node) == kNoCell) SlotOf(node) = MakeCell(node);
    return SlotOf(node);
  }

  // An equality defines a variable that nothing else in the graph reads, such as one that stands
  // for an expression in a plain function.
  bool TryDefinition(Node condition) {
    const std::optional<expr::RangeTest> test = expr::AsRangeTest(graph_, condition);
    if (!test || graph_[condition].numbers[0] != graph_[condition].numbers[1]) return false;
    const Entry& sum = graph_[test->sum];
    if (sum.kind != Kind::kSum || UsersOf(test->sum) > 1 || UsersOf(condition) > 1) return false;
    for (size_t i = sum.operands.size(); i-- > 0;) {
      const Node variable = sum.operands[i];
      const int64_t sign = sum.numbers[i];
      if (graph_[variable].kind != Kind::kVariable || UsersOf(variable) > 1 || std::abs(sign) != 1)
        continue;
      std::vector<Input> terms;
      int64_t constant = sign * (graph_[condition].numbers[0] - sum.numbers.back());
      for (size_t j = 0; j < sum.operands.size(); ++j) {
        if (j != i) AddTerm(sum.operands[j], -sign * sum.numbers[j], terms, constant);
      }
      Define(graph_.IdOf(variable), wiring_.AddSum(terms, constant));
      return true;
    }
    return false;
  }

  void Define(VarId x, CellId cell) {
    wiring_.definitions[x] = cell;
    const Domain& domain = wiring_.domains[x];
    wiring_.Require(cell, {domain.low(), domain.high()});
    if (!domain.has_holes()) return;
    std::vector<int64_t> ends;
    for (int64_t rank = 0; rank < domain.size(); ++rank)
      ends.insert(ends.end(), 2, domain.At(rank));
    wiring_.Require(wiring_.AddWithin(cell, std::move(ends)), {1, 1});
  }

  void Require(Node condition) {
    const Entry& entry = graph_[condition];
    const std::optional<expr::RangeTest> test = expr::AsRangeTest(graph_, condition);
    const Node tested = test ? test->sum : condition;
    const expr::Interval range =
        test ? expr::Interval{entry.numbers[0], entry.numbers[1]} : expr::Interval{1, 1};
    if (IsGlobalRule(entry)) {
      wiring_.Require(ViolationOf(condition), {0, 0});
    } else if (const auto pair = tabulator_.AsPair(
                   tested, test ? kMostInequalityEntries : kMostPairEntries, range)) {
      const CellId first = CellOf(pair->sides[0]);
      const CellId second = CellOf(pair->sides[1]);
      wiring_.constraints.push_back({.cell = first, .second = second, .matrix = pair->matrix});
    } else {
      wiring_.Require(CellOf(tested), range);
    }
  }

  void AddBottleneck() {
    const std::vector<expr::Term>& terms = structure_.objective().terms;
    if (terms.size() != 1 || SlotOf(terms[0].node) == kNoCell) return;
    const Entry& entry = graph_[terms[0].node];
    const bool is_maximum = terms[0].coefficient > 0;
    if (entry.kind != Kind::kOperation ||
        entry.op() != (is_maximum ? expr::Operator::kMaximum : expr::Operator::kMinimum))
      return;
    const int first = static_cast<int>(wiring_.constraints.size());
    for (const Node operand : entry.operands) wiring_.Require(CellOf(operand), {});
    wiring_.bottleneck = {SlotOf(terms[0].node), is_maximum, first,
                          static_cast<int>(wiring_.constraints.size())};
  }

  void AddCost(Node node, double weight) {
    const std::optional<Node> source = tabulator_.SourceOf(node);
    const bool is_on_variable = source && graph_[*source].kind == Kind::kVariable;
    if (const auto pair =
            is_on_variable ? std::nullopt : tabulator_.AsPair(node, kMostPairEntries)) {
      const CellId first = CellOf(pair->sides[0]);
      const CellId second = CellOf(pair->sides[1]);
      wiring_.pair_costs.push_back({first, second, pair->matrix, weight});
    } else if (source) {
      const Image& image = *tabulator_.ImageOf(node);
      const std::span<double> prices = wiring_.PricesOf(CellOf(*source));
      wiring_.constant_cost += weight * static_cast<double>(image.usual());
      for (const auto [argument, result] : image.points()) {
        prices[argument - graph_[*source].low] +=
            weight * static_cast<double>(result - image.usual());
      }
    } else {
      const CellId cell = CellOf(node);
      wiring_.cells[cell].weight += weight;
    }
  }

  Structure& structure_;
  const Requests& requests_;
  const expr::Graph& graph_;
  Wiring& wiring_;
  Meter& meter_;
  std::vector<int> users_;
  Tabulator tabulator_;
  absl::flat_hash_map<std::pair<CellId, const Image*>, CellId> flags_;
  absl::flat_hash_map<Node, CellId> violations_;
};

}  // namespace

std::unique_ptr<Wiring> Compile(Structure& structure, const Requests& requests, Meter& meter) {
  auto wiring = std::make_unique<Wiring>();
  Compiler(structure, requests, *wiring, meter).Run();
  return meter.Stopped() ? nullptr : std::move(wiring);
}

}  // namespace trailbound::internal::graph
