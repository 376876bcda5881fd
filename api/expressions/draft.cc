#include "api/expressions/draft.h"

#include "api/model/model_data.h"

namespace trailbound::api {
namespace {

// A part with fewer new steps and operands than this is quicker to write again than to remember.
constexpr size_t kWorthKeeping = 64;

class Drafter {
 public:
  Drafter(const Trees& trees, const ModelData& data, bool alone)
      : trees_(trees), data_(data), alone_(alone) {}

  Draft Run(const void* tree) && {
    for (Enter(tree); !open_.empty();) {
      Visit& visit = open_.back();
      if (visit.next == visit.top.step.count) {
        Leave();
      } else {
        Enter(trees_.Operand(visit.tree, visit.next++));
      }
    }
    draft_.root = unused_.back();
    return std::move(draft_);
  }

 private:
  struct Visit {
    const void* tree;
    Trees::Top top;
    size_t size_before;
    int next = 0;
  };

  size_t size() const { return draft_.program.steps.size() + draft_.program.operands.size(); }

  // The units by which a condition is missed depend on its parts, which a KnownStep does not have.
  bool CanStandFor(Op op) const { return !alone_ && !(has_miss_ && IsCondition(op)); }

  void Enter(const void* tree) {
    const Trees::Top top = trees_.TopOf(tree, data_, draft_);
    const auto [op, count, number] = top.step;
    Program& program = draft_.program;
    has_miss_ |= op == Op::kMiss;
    if (op == Op::kVariable) {
      const auto [entry, is_new] = variables_.try_emplace(number, program.size());
      if (is_new) program.Leaf(op, number);
      return unused_.push_back(entry->second);
    }
    if (count == 0) return unused_.push_back(program.Leaf(op, number));
    if (top.is_shared) {
      if (const auto found = written_.find(tree); found != written_.end()) {
        return unused_.push_back(found->second);
      }
      const KnownStep* const known = CanStandFor(op) ? trees_.Recall(tree, data_) : nullptr;
      if (known != nullptr && known->edition == data_.remembered.edition) {
        draft_.earlier[known->step] = *known;
        return unused_.push_back(written_[tree] = program.Leaf(Op::kEarlier, known->step));
      }
    }
    open_.push_back({tree, top, size()});
  }

  void Leave() {
    const Visit visit = open_.back();
    open_.pop_back();
    const Program::Step& top = visit.top.step;
    operands_.assign(unused_.end() - top.count, unused_.end());
    unused_.resize(unused_.size() - top.count);
    const int32_t step = unused_.emplace_back(draft_.program.Apply(top.op, operands_));
    if (!visit.top.is_shared) return;
    written_.emplace(visit.tree, step);
    if (CanStandFor(top.op) && size() - visit.size_before >= kWorthKeeping) {
      draft_.to_keep.emplace_back(visit.tree, step);
    }
  }

  const Trees& trees_;
  const ModelData& data_;
  bool alone_;
  bool has_miss_ = false;
  Draft draft_;
  std::vector<Visit> open_;
  std::vector<int32_t> unused_;  // The steps of the open visits' operands.
  std::vector<int32_t> operands_;
  std::unordered_map<const void*, int32_t> written_;
  std::unordered_map<int64_t, int32_t> variables_;
};

}  // namespace

Program::Step Draft::StepFor(std::shared_ptr<const Array> array) {
  program.arrays.push_back(std::move(array));
  return {Op::kArray, 0, std::ssize(program.arrays) - 1};
}

Program::Step Draft::StepFor(std::shared_ptr<const CostArray> matrix) {
  matrices.push_back(std::move(matrix));
  return {Op::kFractions, 0, std::ssize(matrices) - 1};
}

Program::Step Draft::StepFor(const Cost& fraction) {
  fractions.push_back(fraction);
  return {Op::kFraction, 0, std::ssize(fractions) - 1};
}

Draft Trees::DraftOf(const void* tree, const ModelData& data, bool alone) const {
  return Drafter(*this, data, alone).Run(tree);
}

}  // namespace trailbound::api
