#include "propagators/host/host_run.h"

#include <algorithm>
#include <stdexcept>
#include <string>
#include <variant>

namespace trailbound::internal {
namespace {

[[noreturn]] void RefuseIndex(const char* what, int index) {
  throw std::out_of_range("a propagator has no " + std::string(what) + " " + std::to_string(index));
}

// Every call of a propagator makes it, so the failure is kept out of line.
inline void CheckIndex(const char* what, int index, size_t size) {
  if (index < 0 || index >= size) [[unlikely]]
    RefuseIndex(what, index);
}

}  // namespace

const HostCode* HostCodeOf(const Function& function) {
  const auto* form = std::get_if<Opaque>(&function.form);
  const auto* oracle =
      form == nullptr ? nullptr : dynamic_cast<const HostOracle*>(form->oracle.get());
  return oracle == nullptr ? nullptr : oracle->code();
}

HostRun::HostRun(const HostCode& code, Trail& trail)
    : code_(code),
      trail_(trail),
      cells_(code.propagator.num_cells),
      positions_(code.values.size()) {}

const HostRun::Conclusions& HostRun::Run(std::span<const int> changed, Cost limit) {
  ++run_;
  changed_ = changed;
  limit_ = limit;
  conclusions_ = {};
  code_.propagator.run(*this);
  if (conclusions_.has_shares && conclusions_.minimum == -kForbidden) {
    throw std::invalid_argument("a propagator gave shares, but no minimum");
  }
  return conclusions_;
}

HostRun::Position& HostRun::Listed(int position) {
  CheckIndex("position", position, positions_.size());
  Position& listed = positions_[position];
  if (listed.run == run_) return listed;
  listed.run = run_;
  listed.choices.clear();
  listed.indices.clear();
  listed.shares.clear();
  const std::span<const Cost> prices = PricesOf(position);
  for (ValueIndex a = 0; a < std::ssize(prices); ++a) {
    if (prices[a] == kGone) continue;
    listed.choices.push_back({code_.values[position][a], prices[a]});
    listed.indices.push_back(a);
  }
  return listed;
}

HostRun::OwnedReason HostRun::Own(Reason reason) const {
  if (!reason) return std::nullopt;
  for (const int position : *reason) CheckIndex("position", position, positions_.size());
  return std::vector<int>(reason->begin(), reason->end());
}

int64_t HostRun::Get(int cell) const {
  CheckIndex("cell", cell, cells_.size());
  return cells_[cell];
}

void HostRun::Set(int cell, int64_t content) {
  if (Get(cell) != content) cells_.Set(trail_, cell, content);
}

void HostRun::Remove(int position, Value value, Reason reason) {
  const Position& listed = Listed(position);
  const auto found = std::ranges::find(listed.choices, value, &Choice::value);
  if (found == listed.choices.end()) return;
  conclusions_.removals.push_back(
      {position, listed.indices[found - listed.choices.begin()], Own(reason)});
}

void HostRun::SetBounds(int position, Value low, Value high, Reason reason) {
  const Position& listed = Listed(position);
  for (size_t k = 0; k < listed.choices.size(); ++k) {
    if (listed.choices[k].value >= low && listed.choices[k].value <= high) continue;
    conclusions_.removals.push_back({position, listed.indices[k], Own(reason)});
  }
}

// Costs are never negative, so a minimum that is far below 0 says nothing.
void HostRun::SetMinimum(int64_t minimum, Reason reason) {
  if (minimum <= -kForbidden) throw std::out_of_range("a propagator's minimum is below any total");
  conclusions_.minimum = std::min(minimum, limit_);
  conclusions_.reason = Own(reason);
}

void HostRun::Share(int position, std::span<const int64_t> shares) {
  Position& listed = Listed(position);
  if (shares.size() != listed.choices.size() || std::ranges::min(shares) < 0) {
    throw std::invalid_argument("a propagator must give a share of 0 or more for each choice");
  }
  listed.shares.assign(shares.begin(), shares.end());
  conclusions_.has_shares = true;
}

}  // namespace trailbound::internal
