#include "lp/osac.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "lp/certified_lp.h"
#include "lp/linearize.h"
#include "lp/work_rates.h"
#include "model/ceiling.h"
#include "model/evaluate.h"

namespace trailbound::internal {
namespace {

// A table that takes part becomes dense.
constexpr int64_t kMaxTableTuples = 1 << 20;
constexpr int64_t kMaxAllTuples = 1 << 26;
constexpr int64_t kBytesPerTuple = 100;  // In the LP, and in the new table.
constexpr int kMaxRounds = 5;
constexpr Wide kNoCost = Wide{1} << 100;

// Each table may lose a unit or so to rounding, and together they should lose little of one cost.
Cost ChooseScale(const Problem& problem, Cost top) {
  const Cost wanted = std::max<Cost>(1000, 100 * std::ssize(problem.functions));
  Cost scale = 1;
  while (scale < wanted && top <= kMaxCost / (10 * scale)) scale *= 10;
  return scale;
}

// One solve of the LP, and the problem that its duals give.
class OsacRound {
 public:
  OsacRound(const Problem& problem, Cost scale, bool may_give_up, Meter& meter)
      : problem_(problem),
        scale_(scale),
        top_(problem.top * scale),
        may_give_up_(may_give_up),
        meter_(meter) {}

  // Means nothing if it has given up.
  Problem Run(const SimplexFactory& factory) {
    LinearProgram program = Build();
    if (IsTooLate()) return WithoutMoves();
    CertifiedLp lp(std::move(program), meter_, factory);
    const bool is_infeasible = lp.Solve(problem_.top) >= problem_.top;
    if (is_infeasible) return Assemble(top_, {});
    if (IsTooLate()) return WithoutMoves();
    if (std::optional<Problem> moved = Move(lp.program(), lp.duals())) return *std::move(moved);
    return *Move(lp.program(), {});
  }

  // Whether the new costs forbid a value that the LP could still use.
  bool has_removed() const { return has_removed_; }

 private:
  // A function that takes part.
  struct Part {
    const Function* function;
    int first_row = 0;
    int last_row = 0;
    std::vector<std::pair<int, Wide>> direct_costs;  // What it put on indicators.
  };

  // A stopped LP still gives moves, if they are quick to make.
  bool IsTooLate() { return (may_give_up_ || num_tuples_ > kMaxTableTuples) && meter_.Stopped(); }
  bool GivesUp() { return may_give_up_ && meter_.Stopped(); }

  Problem WithoutMoves() {
    if (GivesUp()) return {};
    bystanders_.clear();
    for (const Function& function : problem_.functions) bystanders_.push_back(&function);
    return Assemble(0, {});
  }

  LinearProgram Build() {
    std::vector<int> sizes;
    sizes.reserve(problem_.variables.size());
    for (const Variable& variable : problem_.variables) sizes.push_back(variable.size);
    LinearProgram program(sizes);
    const int64_t most = std::min(kMaxAllTuples, meter_.MemoryRoom() / kBytesPerTuple);
    for (const Function& function : problem_.functions) {
      if (IsTooLate()) break;
      const int64_t tuples = NumTuples(problem_.SizesOf(function.scope));
      if (function.table() == nullptr ||
          (function.arity() > 1 && tuples > std::min(most - num_tuples_, kMaxTableTuples))) {
        bystanders_.push_back(&function);
        continue;
      }
      num_tuples_ += tuples;
      Part& part = parts_.emplace_back(Part{&function, program.num_rows()});
      std::vector<VarId> variables = function.scope;
      std::sort(variables.begin(), variables.end());
      variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
      for (const VarId x : variables) {
        for (int j = program.Indicator(x, 0); j < program.Indicator(x, sizes[x]); ++j) {
          part.direct_costs.emplace_back(j, program.costs[j]);
        }
      }
      AddLinearForm(function, function.scope, problem_.top, program);
      for (auto& [j, cost] : part.direct_costs) cost = program.costs[j] - cost;
      part.last_row = program.num_rows();
      meter_.Charge(rates::kOsacWrite(tuples) + rates::kAddFunction());
    }
    return program;
  }

  // Writes what the part projects on each of its indicators. With no duals, only unary tables do.
  void FindMoves(const LinearProgram& program, const Part& part, std::span<const double> duals,
                 std::vector<Wide>& moves) const {
    const bool is_moved = !duals.empty() || part.function->arity() == 1;
    for (const auto& [j, cost] : part.direct_costs) moves[j] = is_moved ? cost * scale_ : 0;
    for (int i = part.first_row; i < part.last_row && !duals.empty(); ++i) {
      const double scaled = std::nearbyint(duals[i] * static_cast<double>(scale_));
      if (!(std::abs(scaled) < 0x1p80)) continue;
      for (const LpTerm& term : program.rows[i].terms) {
        if (term.column >= program.num_indicators()) break;
        moves[term.column] -= static_cast<Wide>(scaled) * term.coefficient;
      }
    }
  }

  // Each tuple's scaled cost less the moves. kNoCost marks a forbidden one, and -kNoCost one that
  // no allowed assignment has, whose cost is free to choose.
  std::vector<Wide> MovedCosts(const LinearProgram& program, const Function& function,
                               const std::vector<Wide>& moves) const {
    const std::vector<VarId>& scope = function.scope;
    std::vector<int> first_positions;
    first_positions.reserve(scope.size());
    for (const VarId x : scope) {
      first_positions.push_back(static_cast<int>(std::ranges::find(scope, x) - scope.begin()));
    }
    std::vector<Wide> costs;
    Assignment tuple(scope.size());
    for (const Cost original : function.table()->DenseCosts()) {
      Wide cost = Wide{original} * scale_;
      bool occurs = true;
      for (int i = 0; i < function.arity(); ++i) {
        const int indicator = program.Indicator(scope[i], tuple[i]);
        occurs = occurs && program.uppers[indicator] > 0 && tuple[i] == tuple[first_positions[i]];
        if (first_positions[i] == i) cost -= moves[indicator];
      }
      costs.push_back(original >= problem_.top ? kNoCost : occurs ? cost : -kNoCost);
      NextTuple(function.table()->sizes(), tuple);
    }
    meter_.Charge(rates::kOsacMove(std::ssize(costs)));
    return costs;
  }

  // Moves the least cost, even a negative one, to `constant`, so that none is left below 0.
  std::vector<Cost> Settle(std::span<const Wide> costs, Wide& constant) const {
    Wide least = kNoCost;
    for (const Wide cost : costs) {
      if (cost != -kNoCost) least = std::min(least, cost);
    }
    constant += least;
    std::vector<Cost> settled;
    settled.reserve(costs.size());
    for (const Wide cost : costs) {
      settled.push_back(
          cost == kNoCost ? top_ : static_cast<Cost>(std::clamp<Wide>(cost - least, 0, top_)));
    }
    return settled;
  }

  // Empty if the duals are so poor that the constant is negative.
  std::optional<Problem> Move(const LinearProgram& program, std::span<const double> duals) {
    std::vector<Function> functions;
    std::vector<Wide> moves(program.num_indicators());
    std::vector<Wide> unary(program.num_indicators());
    Wide constant = 0;
    for (const Part& part : parts_) {
      if (GivesUp()) return Problem();
      const Function& function = *part.function;
      FindMoves(program, part, duals, moves);
      for (const auto& [j, cost] : part.direct_costs) unary[j] += moves[j];
      std::vector<Cost> costs = Settle(MovedCosts(program, function, moves), constant);
      if (function.arity() < 2) continue;
      functions.push_back(
          TableFunction(function.scope, Table::Dense(function.table()->sizes(), std::move(costs))));
      functions.back().name = function.name;
    }
    Cost costliest = 0;
    for (VarId x = 0; x < program.num_variables(); ++x) {
      const std::span<Wide> own(&unary[program.Indicator(x, 0)], program.size(x));
      for (ValueIndex a = 0; a < own.size(); ++a) {
        if (program.uppers[program.Indicator(x, a)] == 0) own[a] = kNoCost;
      }
      std::vector<Cost> costs = Settle(own, constant);
      for (ValueIndex a = 0; a < own.size(); ++a) {
        if (own[a] != kNoCost) costliest = std::max(costliest, costs[a]);
      }
      functions.push_back(TableFunction({x}, Table::Dense({program.size(x)}, std::move(costs))));
    }
    if (constant < 0) return std::nullopt;
    if (constant >= top_) return Assemble(top_, {});
    has_removed_ = constant + costliest >= top_;
    for (size_t f = functions.size() - program.num_variables();
         has_removed_ && f < functions.size(); ++f) {
      std::vector<Cost> costs = functions[f].table()->costs();
      std::ranges::replace_if(
          costs, [&](Cost cost) { return constant + cost >= top_; }, top_);
      functions[f].form = Extension{Table::Dense(functions[f].table()->sizes(), std::move(costs))};
    }
    return Assemble(static_cast<Cost>(constant), std::move(functions));
  }

  Problem Assemble(Cost constant, std::vector<Function> functions) const {
    functions.insert(functions.begin(), TableFunction({}, Table::Dense({}, {constant})));
    for (const Function* function : bystanders_) {
      functions.push_back(ScaleFunction(*function, scale_, problem_.top));
    }
    Problem result = {problem_.name, problem_.variables, std::move(functions), top_,
                      problem_.units};
    result.units.offset *= scale_;
    return result;
  }

  const Problem& problem_;
  Cost scale_;
  Cost top_;
  bool may_give_up_;
  Meter& meter_;
  std::vector<Part> parts_;
  std::vector<const Function*> bystanders_;
  int64_t num_tuples_ = 0;  // Of the parts.
  bool has_removed_ = false;
};

Rescaled OsacRounds(const Problem& problem, bool may_give_up, Meter& meter,
                    const SimplexFactory& factory) {
  Rescaled result = {problem};
  result.problem.top = TightTop(problem);
  result.scale = ChooseScale(problem, result.problem.top);
  for (int round = 0; round < kMaxRounds; ++round) {
    OsacRound step(result.problem, round == 0 ? result.scale : 1, may_give_up, meter);
    result.problem = step.Run(factory);
    if (!step.has_removed() || meter.Stopped()) break;
  }
  return result;
}

}  // namespace

Cost Rescaled::bound() const {
  const Cost constant = problem.functions[0].table()->At({});
  return constant >= problem.top ? kForbidden : (constant + scale - 1) / scale;
}

Rescaled Osac(const Problem& problem, Meter& meter, const SimplexFactory& factory) {
  return OsacRounds(problem, /*may_give_up=*/false, meter, factory);
}

std::optional<Rescaled> OsacUnlessStopped(const Problem& problem, Meter& meter) {
  Rescaled result = OsacRounds(problem, /*may_give_up=*/true, meter, MakeSimplex);
  if (meter.Stopped()) return std::nullopt;
  return result;
}

}  // namespace trailbound::internal
