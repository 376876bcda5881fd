#include "model/rewrite/acyclic.h"

#include <span>

namespace trailbound::internal::rewrite {

// Depth first. When the path meets itself, the last definition on it gives way, which leaves all
// that is finished as it is.
std::vector<int> KeepAcyclic(const Draft& draft, const std::vector<Dependency>& dependencies) {
  constexpr int64_t kWorkPerNode = 30;
  enum class Mark : uint8_t { kNew, kOnPath, kDone };
  struct Step {
    Node node;
    std::span<const Node> inputs;  // Those not yet visited.
  };
  if (dependencies.empty()) return {};
  std::vector<int> places(draft.graph().size(), -1);
  for (int i = 0; i < std::ssize(dependencies); ++i) places[IndexOf(dependencies[i].variable)] = i;
  std::vector<Mark> marks(places.size(), Mark::kNew);
  std::vector<Step> path;

  const auto visit = [&](Node node) {
    if (marks[IndexOf(node)] == Mark::kNew) {
      const auto all = [](const auto& nodes) { return std::span(nodes.data(), nodes.size()); };
      const int place = places[IndexOf(node)];
      marks[IndexOf(node)] = Mark::kOnPath;
      path.push_back(
          {node, place < 0 ? all(draft[node].operands) : all(dependencies[place].inputs)});
      draft.Charge(kWorkPerNode);
    } else if (marks[IndexOf(node)] == Mark::kOnPath) {
      for (; places[IndexOf(path.back().node)] < 0; path.pop_back())
        marks[IndexOf(path.back().node)] = Mark::kNew;
      places[IndexOf(path.back().node)] = -1;
      path.back().inputs = {};
    }
  };
  for (const Dependency& root : dependencies) {
    for (visit(root.variable); !path.empty();) {
      Step& step = path.back();
      if (step.inputs.empty()) {
        marks[IndexOf(step.node)] = Mark::kDone;
        path.pop_back();
      } else {
        const Node input = step.inputs.front();
        step.inputs = step.inputs.subspan(1);
        visit(input);
      }
    }
  }
  std::vector<int> kept;
  for (int i = 0; i < std::ssize(dependencies); ++i) {
    if (places[IndexOf(dependencies[i].variable)] == i) kept.push_back(i);
  }
  return kept;
}

}  // namespace trailbound::internal::rewrite
