#include "search/presolve/dense.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "search/presolve/work_rates.h"

namespace trailbound::internal {
namespace {

constexpr int64_t kBlockTuples = 256;
// A sparse table is spread out if it has this few tuples, or is binary or ternary and not huge.
constexpr int64_t kFewTuples = 256;
constexpr int64_t kMaxSpreadTuples = 1 << 18;
constexpr int64_t kMaxSpreadTotal = 1 << 23;

}  // namespace

int64_t Factor::StrideOf(VarId x) const {
  int64_t stride = 1;
  for (int i = arity(); i-- > 0; stride *= table->sizes()[i]) {
    if (scope[i] == x) return stride;
  }
  return 0;
}

std::vector<std::shared_ptr<const Table>> DenseTables(const Problem& problem, Meter& meter) {
  std::vector<std::shared_ptr<const Table>> tables(problem.functions.size());
  std::unordered_map<const Table*, std::shared_ptr<const Table>> spread;
  int64_t room = kMaxSpreadTotal;
  for (size_t f = 0; f < tables.size(); ++f) {
    const Table* table = problem.functions[f].table();
    if (table == nullptr) continue;
    if (table->is_dense()) {
      tables[f] = std::get<Extension>(problem.functions[f].form).table;
      continue;
    }
    std::shared_ptr<const Table>& dense = spread[table];
    const int64_t tuples = NumTuples(table->sizes());
    const int64_t limit = table->arity() <= 3 ? kMaxSpreadTuples : kFewTuples;
    if (dense == nullptr && (table->arity() == 1 || tuples <= std::min(limit, room))) {
      dense = Table::Dense(table->sizes(), table->DenseCosts());
      room -= tuples;
      meter.Charge(rates::kSpreadTable(tuples));
    }
    tables[f] = dense;
  }
  meter.Charge(rates::kListTables(std::ssize(tables)));
  return tables;
}

std::optional<std::vector<std::shared_ptr<const Table>>> AllDenseTables(const Problem& problem,
                                                                        Meter& meter) {
  for (const Function& function : problem.functions) {
    if (function.table() == nullptr) return std::nullopt;
  }
  std::vector<std::shared_ptr<const Table>> tables = DenseTables(problem, meter);
  int64_t room = kMaxSpreadTuples;
  for (size_t f = 0; f < tables.size(); ++f) {
    if (tables[f] != nullptr) continue;
    const Table& table = *problem.functions[f].table();
    room -= NumTuples(table.sizes());
    if (room < 0) return std::nullopt;
    tables[f] = Table::Dense(table.sizes(), table.DenseCosts());
    meter.Charge(rates::kSpreadTable(tables[f]->num_listed()));
  }
  return tables;
}

std::shared_ptr<const Table> Gather(const Cost* costs,
                                    std::span<const std::vector<int64_t>> offsets) {
  if (offsets.empty()) return Table::Dense({}, {*costs});
  std::vector<int> sizes;
  sizes.reserve(offsets.size());
  for (const std::vector<int64_t>& list : offsets) sizes.push_back(static_cast<int>(list.size()));
  std::vector<Cost> gathered(NumTuples(sizes));
  Assignment row(sizes.size() - 1);
  Cost* out = gathered.data();
  do {
    const Cost* from = costs;
    for (size_t i = 0; i < row.size(); ++i) from += offsets[i][row[i]];
    for (const int64_t offset : offsets.back()) *out++ = from[offset];
  } while (NextTuple(sizes, row));
  return Table::Dense(std::move(sizes), std::move(gathered));
}

int64_t Combiner::CountTuples(std::span<const VarId> scope) const {
  int64_t product = 1;
  for (const VarId x : scope) product = SaturatingMultiply(product, sizes_[x]);
  return product;
}

void Combiner::Follow(Term term, std::span<const VarId> scope, int num_outer, int block) {
  int64_t* strides = strides_.data() + cursors_.size() * scope.size();
  Cursor cursor = {term.costs, strides, offsets_.data() + cursors_.size() * block};
  int64_t stride = 1;
  for (size_t i = term.scope.size(); i-- > 0; stride *= sizes_[term.scope[i]]) {
    const auto at = std::find(scope.begin(), scope.end(), term.scope[i]) - scope.begin();
    strides[at] = stride;
    (at < num_outer ? cursor.varies_between_blocks : cursor.varies_in_block) = true;
  }
  cursor.in_block[0] = 0;
  int filled = 1;
  for (int i = static_cast<int>(scope.size()); i-- > num_outer;) {
    const int end = filled * sizes_[scope[i]];
    const auto step = static_cast<int32_t>(strides[i]);
    for (int j = filled; j < end; ++j) cursor.in_block[j] = cursor.in_block[j - filled] + step;
    filled = end;
  }
  cursors_.push_back(cursor);
}

void Combiner::AddBlock(const Cursor& cursor, std::span<Cost> sums) const {
  const Cost* costs = cursor.costs + cursor.base;
  const int32_t* offsets = cursor.in_block;
  for (size_t j = 0; j < sums.size(); ++j) sums[j] = SaturatingAdd(sums[j], costs[offsets[j]]);
}

bool Combiner::NextBlock(std::span<const VarId> outer) {
  for (size_t i = outer.size(); i-- > 0;) {
    const bool wraps = ++outer_tuple_[i] == sizes_[outer[i]];
    const int64_t steps = wraps ? 1 - sizes_[outer[i]] : 1;
    for (Cursor& cursor : cursors_) cursor.base += steps * cursor.strides[i];
    if (!wraps) return true;
    outer_tuple_[i] = 0;
  }
  return false;
}

std::vector<Cost> Combiner::MinSum(std::span<const Term> terms, std::span<const VarId> scope,
                                   std::span<const VarId> kept) {
  // Setting a block up costs as much as walking it, so a small walk takes a small one.
  const int64_t wanted = std::clamp<int64_t>(CountTuples(scope) / 8, 16, kBlockTuples);
  int num_outer = static_cast<int>(scope.size());
  int block = 1;
  while (num_outer > 0 && (block == 1 || int64_t{block} * sizes_[scope[num_outer - 1]] <= wanted)) {
    block *= sizes_[scope[--num_outer]];
  }
  cursors_.clear();
  strides_.assign((terms.size() + 1) * scope.size(), 0);
  offsets_.resize((terms.size() + 1) * block);
  outer_tuple_.assign(num_outer, 0);
  steady_.assign(block, 0);
  for (const Term& term : terms) {
    Follow(term, scope, num_outer, block);
    if (cursors_.back().varies_between_blocks) continue;
    AddBlock(cursors_.back(), steady_);
    std::fill_n(strides_.begin() + (cursors_.size() - 1) * scope.size(), scope.size(), 0);
    cursors_.pop_back();
  }
  Follow(Term(kept, nullptr), scope, num_outer, block);

  std::vector<Cost> result(CountTuples(kept), kForbidden);
  int64_t work = 100 + std::ssize(terms) * (40 + 2 * block) + 2 * std::ssize(result);
  do {
    Cost common = 0;
    sums_ = steady_;
    for (const Cursor& cursor : std::span(cursors_).first(cursors_.size() - 1)) {
      if (cursor.varies_in_block) {
        AddBlock(cursor, sums_);
        work += block * 3 / 2;
      } else {
        common = SaturatingAdd(common, cursor.costs[cursor.base]);
      }
    }
    Cost* out = result.data() + cursors_.back().base;
    const int32_t* offsets = cursors_.back().in_block;
    for (int j = 0; j < block; ++j) out[offsets[j]] = std::min(out[offsets[j]], sums_[j] + common);
    work += 20 + 4 * std::ssize(cursors_) + 2 * block;
    meter_.Charge(std::exchange(work, 0));
  } while (NextBlock(scope.first(num_outer)) && !meter_.Stopped());
  return result;
}

}  // namespace trailbound::internal
