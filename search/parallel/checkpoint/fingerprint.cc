#include "search/parallel/checkpoint/fingerprint.h"

#include <algorithm>
#include <unordered_map>
#include <variant>
#include <vector>

#include "formats/keywords/oracles.h"
#include "model/expressions/expressions.h"

namespace trailbound::internal {
namespace {

constexpr uint64_t kMersennePrime = (uint64_t{1} << 61) - 1;

// a * b + c, modulo that prime. Each is at most the prime.
uint64_t MultiplyAdd(uint64_t a, uint64_t b, uint64_t c = 0) {
  const Wide sum = Wide{a} * b + c;
  const uint64_t folded =
      static_cast<uint64_t>(sum & kMersennePrime) + static_cast<uint64_t>(sum >> 61);
  return folded >= kMersennePrime ? folded - kMersennePrime : folded;
}

// Folds integers into one hash, in order.
struct Digest {
  template <typename... Integers>
  void Add(Integers... integers) {
    ((hash = Scramble(hash ^ static_cast<uint64_t>(integers))), ...);
  }
  template <typename Item, typename Visit>
  void AddEach(const std::vector<Item>& items, Visit visit) {
    Add(items.size());
    for (const Item& item : items) visit(item);
  }
  template <typename Integer>
  void AddList(const std::vector<Integer>& integers) {
    AddEach(integers, [&](Integer integer) { Add(integer); });
  }

  uint64_t hash = 0;
};

// Each form begins with a letter of its own.
class ProblemHasher : Digest {
 public:
  ProblemHasher(const Problem& problem, Cost top, Meter& meter, const RowsInstead& rows)
      : problem_(problem), top_(top), meter_(meter), rows_(rows) {}

  uint64_t Run() {
    const Units& units = problem_.units;
    const Wide offset = units.offset - (problem_.expressions ? problem_.expressions->least : 0);
    Add(top_, offset, offset >> 64, units.decimals, units.maximize);
    AddEach(problem_.variables, [&](const Variable& variable) { Add(variable.size); });
    AddEach(problem_.functions, [&](const Function& function) {
      if (!Afford(100)) return;
      function_ = &function;
      AddList(function.scope);
      AddEach(function.symbols, [&](const auto& symbols) { AddList(symbols); });
      if (const std::optional<LinearRows> rows = rows_ ? rows_(function) : std::nullopt) {
        return Take(*rows);
      }
      std::visit([&](const auto& form) { Take(form); }, function.form);
    });
    if (problem_.expressions != nullptr) Take(*problem_.expressions);
    return hash;
  }

 private:
  bool Afford(int64_t work) {
    meter_.Charge(work);
    return !meter_.Stopped();
  }

  template <typename Item>
  void TakeEach(const std::vector<Item>& items) {
    AddEach(items, [&](const Item& item) { Take(item); });
  }

  // A node is known by what it is, and not by its place in the graph.
  void Take(const expr::Expressions& expressions) {
    const expr::Graph& graph = expressions.graph;
    std::vector<uint64_t> hashes(graph.size());
    const auto of = [&](expr::Node node) { return hashes[static_cast<int>(node)]; };
    for (int i = 0; i < graph.size() && Afford(20); ++i) {
      const expr::Entry& entry = graph[expr::Node{i}];
      Digest own;
      own.Add(entry.kind);
      for (const expr::Node operand : entry.operands) own.Add(of(operand));
      if (entry.kind == expr::Kind::kLookup) {
        own.Add(HashOfArray(graph.ArrayOf(entry)));
      } else {
        for (const int64_t number : entry.numbers) own.Add(number);
      }
      if (entry.kind == expr::Kind::kVariable) AddNumbers(graph.NumbersOf(expr::Node{i}), own);
      hashes[i] = own.hash;
    }
    AddEach(expressions.required, [&](expr::Node condition) { Add(of(condition)); });
    AddEach(expressions.objective, [&](expr::Term term) { Add(of(term.node), term.coefficient); });
  }

  uint64_t HashOfArray(std::span<const int64_t> array) {
    const auto [known, is_new] = shared_.try_emplace(array.data());
    for (size_t i = 0; i < array.size() && is_new; ++i)
      known->second = Scramble(known->second ^ array[i]);
    return known->second;
  }

  static void AddNumbers(const Numbering& numbers, Digest& to) {
    to.Add(numbers.first);
    if (numbers.listed != nullptr) to.AddList(*numbers.listed);
  }
  void AddNumbers() {
    for (const Numbering& numbers : function_->numbers) AddNumbers(numbers, *this);
  }

  // The sum, over all tuples, of the cost's hash times a weight for each value. The weights
  // multiply, so the tuples that a sparse table leaves out are summed in closed form.
  uint64_t HashOfTable(const Table& table) {
    const auto hash_of = [&](Cost cost) { return Scramble(std::min(cost, top_)) % kMersennePrime; };
    std::vector<std::vector<uint64_t>> weights;
    uint64_t all_weights = 1;
    for (const int size : table.sizes()) {
      std::vector<uint64_t>& row = weights.emplace_back(size);
      uint64_t sum = 0;
      for (int a = 0; a < size; ++a) {
        row[a] = Scramble(weights.size() << 32 | a) % kMersennePrime;
        sum = MultiplyAdd(row[a], 1, sum);
      }
      all_weights = MultiplyAdd(all_weights, sum);
    }
    const uint64_t usual = table.is_dense() ? 0 : hash_of(table.default_cost());
    uint64_t total = MultiplyAdd(all_weights, usual);
    table.ForEachListed([&](Tuple tuple, Cost cost) {
      if (!Afford(8)) return;
      uint64_t term = MultiplyAdd(hash_of(cost), 1, kMersennePrime - usual);
      for (size_t i = 0; i < tuple.size(); ++i) term = MultiplyAdd(term, weights[i][tuple[i]]);
      total = MultiplyAdd(term, 1, total);
    });
    return total;
  }

  void Take(const Extension& form) {
    const auto [known, is_new] = shared_.try_emplace(form.table.get());
    if (is_new) known->second = HashOfTable(*form.table);
    Add('T', known->second);
  }

  void Take(const CountRange& r) { Add(r.symbol, r.low, r.high, r.shortage, r.excess); }
  void Take(const Cardinality& form) {
    Add('C', form.pair_cost);
    TakeEach(form.ranges);
  }
  void Take(const CardinalityVar& form) {
    Add('V', form.weight);
    TakeEach(form.ranges);
  }
  void Take(const Same& form) { Add('S', form.weight); }
  void Take(const DistinctCount& form) { Add('D', form.low, form.high, form.weight); }

  void Take(const Automaton& form) {
    Add('A', form.substitution, form.insertion_or_deletion);
    AddList(form.start_costs);
    AddList(form.final_costs);
    AddEach(form.arcs, [&](const auto& arc) { Add(arc.from, arc.symbol, arc.to, arc.cost); });
  }
  void Take(const Grammar& form) {
    Add('G', form.num_nonterminals, form.start, form.substitution);
    AddEach(form.terminal_rules, [&](const auto& r) { Add(r.head, r.symbol, r.cost); });
    AddEach(form.pair_rules, [&](const auto& r) { Add(r.head, r.left, r.right, r.cost); });
  }
  void Take(const Extremum& form) {
    Add('E', form.is_max);
    AddEach(form.costs, [&](const auto& of_position) { AddList(of_position); });
  }

  void Take(const LinearRows& form) {
    Add('L');
    AddEach(form.rows, [&](const Row& row) {
      Add(row.low, row.high, row.shortage, row.excess, row.shape);
      AddEach(row.terms, [&](const auto& t) { Add(t.position, t.value, t.coefficient); });
    });
  }
  void Take(const Linear& form) {
    const Row& goal = form.goal;
    if (form.is_rule) {
      BeginRule('s', form.AsEnforcement());
      AddList(form.coefficients);
      Add(goal.low, goal.high);
      return Take(form.inside);
    }
    Add('W', goal.low, goal.high, goal.shortage, goal.excess, goal.shape);
    AddList(form.coefficients);
    AddNumbers();
  }

  void Take(const Opaque& form) {
    const Oracle* const oracle = form.oracle.get();
    if (const auto* tasks = dynamic_cast<const Disjunction*>(oracle)) {
      Add('J', tasks->penalty);
      for (const auto& task : {tasks->x, tasks->y})
        Add(task.duration, task.dropped, task.drop_cost);
    } else if (const auto* nested = dynamic_cast<const NestedNetwork*>(oracle)) {
      const Problem& network = nested->network;
      Add('N', nested->low, nested->high, Fingerprint(network, network.top, meter_, rows_));
    } else if (dynamic_cast<const SpanningTree*>(oracle) != nullptr) {
      Add('P');
    } else {
      TakeSample(*oracle);
    }
  }

  // Every tuple, if they are few.
  void TakeSample(const Oracle& oracle) {
    constexpr int kSampleSize = 256;
    Add('O');
    const std::vector<int> sizes = problem_.SizesOf(function_->scope);
    const int64_t num_tuples = NumTuples(sizes);
    Assignment tuple(sizes.size());
    uint64_t random = 0;
    for (int i = 0; i < std::min<int64_t>(num_tuples, kSampleSize) && Afford(1000); ++i) {
      Add(oracle.Evaluate(tuple));
      NextTuple(sizes, tuple);
      for (size_t k = 0; k < sizes.size() && num_tuples > kSampleSize; ++k) {
        tuple[k] = static_cast<ValueIndex>(Scramble(random++) % sizes[k]);
      }
    }
  }

  void Take(const Operand& operand) { Add(operand.position, operand.offset); }
  void Take(const Condition& condition) {
    Take(condition.operand);
    Add(condition.relation, condition.number);
  }
  void BeginRule(char letter, const Enforcement& enforcement) {
    Add('I', letter, enforcement.weight);
    Take(enforcement.when);
    AddNumbers();
  }
  void Take(const ClauseOf& form) {
    BeginRule('d', form.enforcement);
    TakeEach(form.conditions);
  }
  void Take(const ElementOf& form) {
    BeginRule('e', form.enforcement);
    Take(form.index);
    Take(form.result);
    TakeEach(form.entries);
  }
  void Take(const IntegerOperation& form) {
    BeginRule('o', form.enforcement);
    Add(form.op);
    Take(form.result);
    TakeEach(form.operands);
  }
  void Take(const Tour& form) {
    BeginRule('c', form.enforcement);
    Add(form.optional_nodes);
    TakeEach(form.successors);
  }
  void Take(const Tasks& form) {
    if (form.by_overload) {
      Add('R', form.capacity.offset, form.enforcement.weight);
      AddEach(form.tasks, [&](const auto& task) { Add(task.duration.offset, task.demand.offset); });
      return AddNumbers();
    }
    BeginRule('t', form.enforcement);
    Add(form.limit);
    Take(form.capacity);
    AddEach(form.tasks, [&](const Tasks::Task& task) {
      for (const Operand& operand : {task.start, task.duration, task.demand}) Take(operand);
      Take(task.present);
    });
  }

  const Problem& problem_;
  Cost top_;
  Meter& meter_;
  const RowsInstead& rows_;
  const Function* function_ = nullptr;                // The one at hand.
  std::unordered_map<const void*, uint64_t> shared_;  // Of tables and arrays.
};

}  // namespace

uint64_t Fingerprint(const Problem& problem, Cost top, Meter& meter, const RowsInstead& rows) {
  return ProblemHasher(problem, top, meter, rows).Run();
}

uint64_t StatedFingerprint(const Problem& problem) {
  Meter unlimited;
  return Fingerprint(problem, kMaxCost, unlimited);
}

uint64_t KeyOf(const Context& context) {
  const uint64_t sought = Scramble(Scramble(context.incumbent.cost()) ^ context.granularity);
  return Scramble(Fingerprint(context.problem, context.problem.top, context.meter) ^ sought);
}

bool Fits(const Problem& problem, const Assignment& assignment) {
  return std::ranges::equal(assignment, problem.variables,
                            [](ValueIndex a, const Variable& x) { return a >= 0 && a < x.size; });
}

}  // namespace trailbound::internal
