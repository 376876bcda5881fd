// Booleans of which exactly one is true become one variable, and each a test of it. So do those of
// which at most one is, with a value more. Both keep the solutions one to one.
//
// Booleans of which exactly k are true become k different variables, where k is small and each
// Boolean is also in an at-most-one, as the places of a course's lectures are.
#include <algorithm>
#include <optional>

#include "model/rewrite/labels.h"
#include "model/rewrite/rules/rules.h"
#include "model/rewrite/simplify.h"
#include "model/rewrite/unary.h"

namespace trailbound::internal::rewrite {
namespace {

constexpr size_t kFewestChoices = 3;

// So many of the members take `value`.
struct Choice {
  int row = 0;
  std::vector<Node> members;  // Ascending.
  int64_t value = 1;
  int64_t least = 1;
  int64_t most = 1;
};

// Whichever of the true and the false ones are the fewer.
std::optional<Choice> ReadChoice(const Draft& draft, int r) {
  const std::optional<LinearRow>& stated = draft.required()[r].row;
  if (!stated) return std::nullopt;
  const auto may_open = [&](const Term& term) {
    const Entry& entry = draft[term.node];
    return IsBoolean(entry) || (entry.kind == Kind::kSum && IsBoolean(draft[entry.operands[0]]));
  };
  if (!std::ranges::all_of(stated->terms, may_open)) return std::nullopt;
  LinearRow row = Opened(draft.graph(), *stated);
  if (row.terms.size() < 2) return std::nullopt;
  if (row.terms[0].coefficient < 0) row.Negate();
  Choice choice = {.row = r, .least = row.low, .most = row.high};
  for (const auto& [node, coefficient] : row.terms) {
    if (coefficient != 1 || !IsBoolean(draft[node]) || !draft.IsFree(node)) return std::nullopt;
    choice.members.push_back(node);
  }
  if (const int64_t n = std::ssize(row.terms); n - row.low < row.high) {
    choice.value = 0;
    choice.least = n - row.high;
    choice.most = n - row.low;
  }
  return choice;
}

// Disjoint groups. Where groups cross, as a matrix's rows and columns do, only one direction can
// make variables. It takes a group that is the last one left for some Boolean, as an exact cover
// would, and otherwise the first. So it follows one direction, and one that leaves no Boolean out.
// A Boolean that is `spare` need not be in any.
std::vector<Choice> ChooseDisjoint(const Draft& draft, std::vector<Choice> choices,
                                   const std::vector<bool>& is_spare) {
  const auto is_spared = [&](Node node) { return is_spare[IndexOf(node)]; };
  std::ranges::stable_partition(choices, [&](const Choice& choice) {
    return std::ranges::none_of(choice.members, is_spared);
  });
  std::vector<absl::InlinedVector<int, 2>> groups_of(draft.graph().size());
  std::vector<int> left(groups_of.size());
  for (int g = 0; g < std::ssize(choices); ++g) {
    for (const Node node : choices[g].members) groups_of[IndexOf(node)].push_back(g);
    for (const Node node : choices[g].members) ++left[IndexOf(node)];
  }
  std::vector<Node> forcing;
  for (const Choice& choice : choices) {
    std::ranges::copy_if(choice.members, std::back_inserter(forcing),
                         [&](Node node) { return left[IndexOf(node)] == 1 && !is_spared(node); });
  }
  std::vector<bool> is_out(choices.size());
  std::vector<int> taken;
  const auto take = [&](int g) {
    if (is_out[g]) return;
    taken.push_back(g);
    for (const Node member : choices[g].members) {
      for (const int crossing : groups_of[IndexOf(member)]) {
        if (is_out[crossing]) continue;
        is_out[crossing] = true;
        for (const Node node : choices[crossing].members) {
          if (--left[IndexOf(node)] == 1 && !is_spared(node)) forcing.push_back(node);
        }
      }
    }
  };
  size_t next = 0;
  for (int first = 0; first < std::ssize(choices); take(first++)) {
    for (; next < forcing.size(); ++next) {
      for (const int g : groups_of[IndexOf(forcing[next])]) take(g);
    }
  }
  std::vector<Choice> disjoint;
  disjoint.reserve(taken.size());
  for (const int g : taken) disjoint.push_back(std::move(choices[g]));
  return disjoint;
}

// With at most one, the value for none is 0, as a day off usually is.
void MakeVariables(Draft& draft, const Choice& choice, std::vector<int64_t> labels) {
  Graph& graph = draft.Edit();
  const bool is_optional = choice.least == 0;
  std::vector<int64_t> values = is_optional ? std::vector<int64_t>{0} : std::vector<int64_t>();
  for (int64_t& label : labels) values.push_back(label += is_optional ? 1 : 0);
  const Numbering numbers = NumberingOf(values);
  std::vector<Node> variables;
  variables.reserve(choice.most);
  for (int64_t k = 0; k < choice.most; ++k)
    variables.push_back(draft.NewVariable(numbers, choice.members[0]));
  if (variables.size() > 1) draft.Require(graph.AllDifferent(variables));

  std::vector<VarId> members;
  for (size_t i = 0; i < labels.size(); ++i) {
    std::vector<Term> tests;
    tests.reserve(variables.size());
    for (const Node x : variables) tests.push_back({graph.Between(x, labels[i], labels[i])});
    const Node chosen = graph.Sum(std::move(tests));
    draft.Replace(choice.members[i], choice.value == 1 ? chosen : graph.Not(chosen));
    members.push_back(graph.IdOf(choice.members[i]));
  }
  draft.Drop(choice.row);
  draft.AddProjection([members = std::move(members), labels = std::move(labels), is_optional,
                       value = choice.value, first = graph.IdOf(variables[0]),
                       last = graph.IdOf(variables.back())](KnownNumbers& known) {
    VarId x = first;
    bool are_all_known = true;
    for (size_t i = 0; i < members.size(); ++i) {
      if (known[members[i]] == value && x <= last) known[x++] = labels[i];
      are_all_known = are_all_known && known[members[i]];
    }
    for (; are_all_known && x <= last; ++x) known[x] = is_optional ? 0 : labels[0];
  });
}

int JoinChoices(Draft& draft, std::vector<Choice> choices, const std::vector<bool>& is_spare) {
  if (choices.empty()) return 0;
  choices = ChooseDisjoint(draft, std::move(choices), is_spare);
  std::vector<std::vector<Node>> groups;
  groups.reserve(choices.size());
  for (const Choice& choice : choices) groups.push_back(choice.members);
  std::vector<std::vector<int64_t>> labels = ChooseLabels(draft, groups);
  for (size_t g = 0; g < choices.size(); ++g)
    MakeVariables(draft, choices[g], std::move(labels[g]));
  return static_cast<int>(choices.size());
}

// Marks each Boolean that an equation makes the total of several others.
std::vector<bool> FindTotals(const Draft& draft) {
  std::vector<bool> is_total(draft.graph().size());
  for (const Requirement& condition : draft.required()) {
    const std::optional<LinearRow>& row = condition.row;
    if (!row || !row->is_equation() || row->low != 0) continue;
    const auto is_choice = [&](const Term& term) {
      const Entry& entry = draft[term.node];
      return IsBoolean(entry) || entry.kind == Kind::kSum;
    };
    if (!std::ranges::all_of(row->terms, is_choice)) continue;
    const LinearRow opened = Opened(draft.graph(), *row);
    for (const int64_t sign : {1, -1}) {
      const auto has_sign = [&](const Term& term) { return sign * term.coefficient > 0; };
      if (opened.terms.size() > 2 && std::ranges::count_if(opened.terms, has_sign) == 1)
        is_total[IndexOf(std::ranges::find_if(opened.terms, has_sign)->node)] = true;
    }
  }
  return is_total;
}

// Marks each Boolean that an equation makes a test of some variable.
std::vector<bool> FindTests(const Draft& draft) {
  std::vector<bool> is_test(draft.graph().size());
  for (const Requirement& condition : draft.required()) {
    const std::optional<LinearRow>& row = condition.row;
    if (!row || !row->is_equation() || row->terms.size() != 2) continue;
    for (const int i : {0, 1}) {
      const Entry& other = draft[row->terms[1 - i].node];
      if (other.kind == Kind::kWithin && draft[other.operands[0]].kind == Kind::kVariable)
        is_test[IndexOf(row->terms[i].node)] = true;
    }
  }
  return is_test;
}

// Unmarks the Booleans that guard a comparison. Their group makes the variable that selects among
// such cases.
std::vector<bool> WithoutGuards(const Draft& draft, std::vector<bool> marks) {
  for (const Requirement& condition : draft.required()) {
    for (size_t i = 0; i < 2 && condition.disjuncts.size() == 2; ++i) {
      if (draft[condition.disjuncts[1 - i].node].kind == Kind::kWithin)
        marks[IndexOf(condition.disjuncts[i].node)] = false;
    }
  }
  return marks;
}

}  // namespace

int JoinExactChoices(Draft& draft) {
  // The variables are interchangeable, which the exact methods pay for.
  constexpr int64_t kMostVariables = 16;
  constexpr int64_t kFewestValuesEach = 4;
  std::vector<Choice> choices;
  std::vector<bool> is_limited(draft.graph().size());
  for (int r = 0; r < std::ssize(draft.required()); ++r) {
    std::optional<Choice> choice = ReadChoice(draft, r);
    if (!choice) continue;
    if (choice->least == 0 && choice->most == 1 && choice->value == 1) {
      for (const Node node : choice->members) is_limited[IndexOf(node)] = true;
    } else if (choice->least == choice->most && choice->most >= 1 &&
               choice->members.size() >= kFewestChoices) {
      choices.push_back(*std::move(choice));
    }
  }
  if (choices.empty()) return 0;
  // A choice among totals waits until they are replaced, and is then among their parts. One among
  // tests already has its variable.
  const std::vector<bool> is_total = FindTotals(draft);
  const std::vector<bool> is_test = FindTests(draft);
  std::erase_if(choices, [&](const Choice& choice) {
    const auto are_all = [&](const std::vector<bool>& marks) {
      return std::ranges::all_of(choice.members, [&](Node node) { return marks[IndexOf(node)]; });
    };
    const bool has_few = choice.most <= kMostVariables && choice.value == 1 &&
                         std::ssize(choice.members) >= kFewestValuesEach * choice.most;
    return are_all(is_total) || are_all(is_test) ||
           (choice.most > 1 && !(has_few && are_all(is_limited)));
  });
  return JoinChoices(draft, std::move(choices), WithoutGuards(draft, is_total));
}

int JoinOptionalChoices(Draft& draft) {
  std::vector<Choice> choices;
  for (int r = 0; r < std::ssize(draft.required()); ++r) {
    std::optional<Choice> choice = ReadChoice(draft, r);
    if (choice && choice->least == 0 && choice->most == 1 &&
        choice->members.size() >= kFewestChoices)
      choices.push_back(*std::move(choice));
  }
  return JoinChoices(draft, std::move(choices), std::vector<bool>(draft.graph().size()));
}

}  // namespace trailbound::internal::rewrite
