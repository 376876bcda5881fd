// The cells that read many others, and keep state of their own so that a change costs little.
#ifndef TRAILBOUND_SEARCH_GRAPH_INVARIANTS_GLOBALS_H_
#define TRAILBOUND_SEARCH_GRAPH_INVARIANTS_GLOBALS_H_

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "base/meter.h"
#include "base/split_mix.h"
#include "model/problem.h"
#include "search/graph/invariants/wiring.h"

namespace trailbound::internal::graph {

class Invariants;

// That a cell should take a value in a range, or outside it.
struct Wish {
  CellId cell = 0;
  int64_t low = 0;
  int64_t high = 0;
  bool outside = false;

  static Wish Equal(CellId cell, int64_t value) { return {cell, value, value}; }
  static Wish Unequal(CellId cell, int64_t value) { return {cell, value, value, true}; }
  bool Allows(int64_t value) const { return (value >= low && value <= high) != outside; }
};

// State that a rollback must restore is written through Invariants::Store().
class Global {
 public:
  struct Advice {
    Wish wish;
    bool is_exchange = false;  // It takes the value that a change has just given up.
  };

  explicit Global(std::vector<Input> inputs) : inputs_(std::move(inputs)) {}
  virtual ~Global() = default;

  // Both return the cell's value.
  virtual int64_t Reset(Invariants& invariants) = 0;
  virtual int64_t Update(Invariants& invariants, int64_t before) = 0;
  // An input has changed. Returns whether Update() must follow.
  virtual bool Notify(Invariants& invariants, int position, int64_t from, int64_t to) = 0;

  // A change of one input that would likely bring the value nearer to what is wished.
  virtual std::optional<Advice> Advise(Invariants& invariants, const Wish& wish, SplitMix& random);
  // Whether the inputs are alike, so that two may well exchange their values.
  virtual bool IsSymmetric() const { return false; }

 protected:
  int size() const { return static_cast<int>(inputs_.size()); }
  CellId input(int position) const { return inputs_[position].cell; }

 private:
  std::vector<Input> inputs_;
};

// For a number of distinct values, a wide maximum or minimum, or an overload. For a circuit or
// tasks the cell is a degree of violation. The graph outlives the wiring.
CellId AddGlobalNode(const expr::Graph& graph, expr::Node node, const std::vector<Input>& inputs,
                     Wiring& wiring);

// A cell that is computed afresh, at `work`, whenever an input changes.
using Formula = std::function<int64_t(std::span<const int64_t>)>;
CellId AddFormula(const std::vector<Input>& inputs, expr::Interval bounds, int64_t work,
                  Wiring& wiring, Formula formula);

// Adds a plain function's cost and its constraint. Each input is a value index plus the input's
// least value. The problem and the meter outlive the wiring.
void AddTracked(const Problem& problem, const Function& function, const std::vector<Input>& inputs,
                Wiring& wiring, Meter& meter);

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_INVARIANTS_GLOBALS_H_
