#include "search/columns/column_tree.h"

#include <algorithm>
#include <utility>

#include "search/columns/tuning.h"

namespace trailbound::internal {
namespace {

// A node's path is freed by this, which holds its warm start meanwhile. So that goes with the node
// to any thread and ends with it, while the owners of open nodes know only of decisions.
struct WarmPathDeleter {
  void operator()(const std::vector<Decision>* path) {
    delete path;
    place = {};
  }

  ColumnGeneration::Place place;
};

}  // namespace

std::optional<ColumnTree::Place> ColumnTree::WarmStart(const OpenNode& node, const Path& path) {
  const auto* const held = std::get_deleter<WarmPathDeleter>(node.path);
  if (held != nullptr && *node.path == path) return held->place;
  auto known = restored_.extract(path);
  return known ? std::optional(std::move(known.mapped())) : std::nullopt;
}

void ColumnTree::GoTo(Node node) {
  path_ = std::move(node.path);
  generation_.GoTo(node.place);
}

void ColumnTree::Start(const OpenNode& node) {
  Path path;
  for (int i = 0; i < node.depth; ++i) path.push_back(node[i]);
  std::optional<Place> warm = WarmStart(node, path);
  const bool known = warm.has_value();
  Place place = known ? *std::move(warm) : root_;
  place.bound = std::max(place.bound, node.bound);
  GoTo({std::move(path), std::move(place)});
  for (const Decision& decision : path_) {
    for (ValueIndex a = 0; !known && a < context_.problem.variables[decision.variable].size; ++a) {
      if (!decision.Allows(a)) generation_.Remove(decision.variable, a);
    }
  }
  generation_.set_certifies(true);
  skipped_ = known ? 0 : node.depth;
  has_node_ = true;
  backtracks_ = 0;
}

void ColumnTree::Continue(Budget budget) {
  const int64_t before = meter().work();
  const int64_t most_backtracks = std::max<int64_t>(budget.backtracks, 1);  // A plunge ends.
  while (has_node_ && backtracks_ < most_backtracks && meter().work() - before < budget.work &&
         !meter().Stopped()) {
    Step();
  }
  work_ += meter().work() - before + 1;
}

// So far from where the columns were made, the first estimates from below are far too high. Only
// the certified bound says when to stop.
void ColumnTree::CatchUp(int most_rounds) {
  for (int round = 0; round < most_rounds && !generation_.IsCutOff() && !meter().Stopped();
       ++round) {
    generation_.Round();
    if (generation_.IsTight()) break;
  }
  Place place = generation_.place();
  place.dual = root_.dual;
  generation_.GoTo(place);
}

void ColumnTree::Step() {
  constexpr double kTolerance = 0.05;
  meter().CountNode();
  meter().Charge(1000);
  const auto rounds = static_cast<int>(Param<"blocks.node_rounds">(meter()));
  if (skipped_ > 0) CatchUp(rounds * std::exchange(skipped_, 0));
  generation_.Solve(kTolerance * static_cast<double>(context_.granularity), rounds);
  if (meter().Stopped()) return;
  if (!generation_.IsCutOff()) generation_.OfferHeaviest();
  if (const std::optional<Decision> decision = generation_.IsCutOff() ? std::nullopt : Choose()) {
    Node& sibling = siblings_.emplace_back(Node{path_, generation_.place()});
    sibling.path.push_back(decision->Negated());
    sibling.place.allowed[generation_.split().Cell(decision->variable, decision->value)] = false;
    path_.push_back(*decision);
    return generation_.Assign(decision->variable, decision->value);
  }
  meter().CountBacktrack();
  ++backtracks_;
  has_node_ = !siblings_.empty();
  if (!has_node_) return;
  GoTo(std::move(siblings_.back()));
  siblings_.pop_back();
}

// The value whose part in the mixtures is nearest a half. Nothing at a leaf, which is costed.
std::optional<Decision> ColumnTree::Choose() {
  const BlockSplit& split = generation_.split();
  const std::vector<double> fractions = generation_.Fractions();
  Assignment leaf(context_.problem.variables.size(), kNoValue);
  std::optional<Decision> choice;
  double best = -1;
  for (VarId x = 0; x < leaf.size(); ++x) {
    int left = 0;
    const auto part = [&](ValueIndex a) { return fractions[split.Cell(x, a)]; };
    for (ValueIndex a = 0; a < context_.problem.variables[x].size; ++a) {
      if (!generation_.allowed()[split.Cell(x, a)]) continue;
      if (left++ == 0 || part(a) > part(leaf[x])) leaf[x] = a;
    }
    if (left == 0) return std::nullopt;
    const double doubt = part(leaf[x]) * (1 - part(leaf[x]));
    if (left > 1 && doubt > best) best = doubt, choice = {x, leaf[x], Decision::kAssign};
  }
  if (!choice.has_value()) context_.incumbent.Offer(leaf);
  return choice;
}

Cost ColumnTree::OpenBound() const {
  Cost bound = has_node_ ? generation_.bound() : kForbidden;
  for (const Node& sibling : siblings_) Lower(bound, sibling.place.bound);
  return bound;
}

void ColumnTree::Suspend(std::vector<OpenNode>& open) {
  if (std::exchange(has_node_, false)) siblings_.push_back({std::move(path_), generation_.place()});
  for (Node& node : std::exchange(siblings_, {})) {
    if (node.place.bound >= incumbent().cost()) continue;
    OpenNode& given = open.emplace_back(node.path, node.place.bound);
    if (meter().MemoryIsTight()) continue;
    given.path = {new Path(std::move(node.path)), WarmPathDeleter{std::move(node.place)}};
    given_.push_back(given.path);
  }
  Forget();
}

void ColumnTree::Transfer(Wire& wire) {
  constexpr size_t kMostBytes = 32 << 20;
  const auto pass = [&](Path& path, Place& place) {
    path.resize(wire.PassLength(path.size()));
    for (Decision& decision : path) wire(decision.variable, decision.value, decision.kind);
    generation_.Transfer(wire, place);
  };
  // Each follows a 1, and a 0 ends them.
  if (wire.is_reading()) {
    for (Node node; wire.PassLength(0) > 0; restored_.try_emplace(node.path, node.place))
      pass(node.path, node.place);
    return Forget();
  }
  const auto write = [&](Node node) {
    if (wire.output().size() > kMostBytes || IsSpent(node.place)) return;
    wire.PassLength(1);
    pass(node.path, node.place);
  };
  for (const auto& [path, place] : restored_) write({path, place});
  for (const std::weak_ptr<const Path>& given : given_) {
    if (const auto path = given.lock())
      write({*path, std::get_deleter<WarmPathDeleter>(path)->place});
  }
  wire.PassLength(0);
}

// A node whose bound the incumbent's has passed was most likely searched by another worker.
bool ColumnTree::IsSpent(const Place& place) const {
  return place.bound < incumbent().bound() || place.bound >= incumbent().cost();
}

void ColumnTree::Forget() {
  if (meter().MemoryIsTight()) restored_.clear();
  if (restored_.size() + given_.size() < next_purge_) return;
  std::erase_if(restored_, [&](const auto& entry) { return IsSpent(entry.second); });
  std::erase_if(given_, [](const auto& path) { return path.expired(); });
  next_purge_ = 2 * (restored_.size() + given_.size());
}

}  // namespace trailbound::internal
