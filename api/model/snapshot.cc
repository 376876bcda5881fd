#include "api/model/snapshot.h"

#include <map>
#include <memory>
#include <utility>
#include <variant>
#include <vector>

#include "absl/strings/str_cat.h"
#include "api/errors.h"
#include "api/functions/custom.h"
#include "api/model/fields.h"
#include "api/model/model_data.h"
#include "formats/keywords/oracles.h"
#include "model/expressions/expressions.h"
#include "model/validate.h"
#include "trailbound/solve.h"

namespace trailbound::api {
namespace {

// Whether the bytes are the value, with no padding.
template <typename T>
constexpr bool kIsFlat =
    std::is_arithmetic_v<T> || std::is_enum_v<T> || std::is_same_v<T, internal::Wide>;

enum class OracleKind { kUsers, kDisjunction, kSpanningTree, kNested };

std::string Heading() {
  return absl::StrCat("trailbound ", std::string(Version()), " ",
                      std::variant_size_v<internal::Form>, " ", sizeof(internal::Function));
}

class SnapshotWriter {
 public:
  template <typename... Items>
  void Put(const Items&... items) {
    (Write(items), ...);
  }

  std::string bytes;

 private:
  template <typename T>
  void Write(const T& item) {
    if constexpr (kIsFlat<T>) {
      bytes.append(reinterpret_cast<const char*>(&item), sizeof item);
    } else if constexpr (requires { item.begin(); }) {
      Write(item.size());
      for (const auto& element : item) Write(element);
    } else {
      std::apply([&](const auto&... fields) { Put(fields...); }, FieldsOf(item));
    }
  }

  void Write(const internal::expr::Graph& graph) {
    std::apply([&](const auto&... fields) { Put(fields...); },
               internal::expr::Graph::StoredOf(graph));
  }
  void Write(const internal::Form& form) {
    std::visit([&](const auto& held) { Put(form.index(), held); }, form);
  }

  // What is shared is written once. Null is number 0.
  template <typename T>
  void Write(const std::shared_ptr<const T>& pointer) {
    const auto [entry, is_new] = shared_.try_emplace(pointer.get(), shared_.size());
    Write(entry->second);
    if (is_new) Write(*pointer);
  }

  void Write(const internal::Table& table) {
    std::vector<internal::ValueIndex> tuples;
    for (int64_t row = 0; !table.is_dense() && row < table.num_listed(); ++row) {
      const internal::Tuple tuple = table.listed_tuple(row);
      tuples.insert(tuples.end(), tuple.begin(), tuple.end());
    }
    Put(table.is_dense(), table.sizes(), table.default_cost(), tuples, table.costs());
  }

  void Write(const internal::Oracle& oracle) {
    if (const auto* tasks = dynamic_cast<const internal::Disjunction*>(&oracle)) {
      Put(OracleKind::kDisjunction, tasks->x, tasks->y, tasks->penalty);
    } else if (const auto* nested = dynamic_cast<const internal::NestedNetwork*>(&oracle)) {
      Put(OracleKind::kNested, nested->network, nested->low, nested->high);
    } else if (dynamic_cast<const internal::SpanningTree*>(&oracle) != nullptr) {
      Put(OracleKind::kSpanningTree);
    } else {
      Put(OracleKind::kUsers);
    }
  }

  std::map<const void*, size_t> shared_ = {{nullptr, 0}};
};

class SnapshotReader {
 public:
  explicit SnapshotReader(std::string_view bytes) : rest_(bytes) {}

  template <typename... Items>
  void Get(Items&... items) {
    (Read(items), ...);
  }

 private:
  static void Require(bool holds) {
    if (!holds) Refuse("the pickled model is damaged");
  }

  template <typename T>
  T Next() {
    T item = {};
    Read(item);
    return item;
  }

  template <typename T>
  void Read(T& item) {
    if constexpr (kIsFlat<T>) {
      Require(sizeof item <= rest_.size());
      rest_.copy(reinterpret_cast<char*>(&item), sizeof item);
      rest_.remove_prefix(sizeof item);
    } else if constexpr (requires { item.begin(); }) {
      const auto size = Next<size_t>();
      Require(size <= rest_.size());
      item.resize(size);
      for (auto& element : item) Read(element);
    } else {
      std::apply([&](auto&... fields) { Get(fields...); }, FieldsOf(item));
    }
  }

  void Read(internal::expr::Graph& graph) {
    std::apply([&](auto&... fields) { Get(fields...); }, internal::expr::Graph::StoredOf(graph));
    graph.Reindex();
  }
  void Read(internal::Form& form) {
    const auto index = Next<size_t>();
    [&]<size_t... kIndex>(std::index_sequence<kIndex...>) {
      Require(((index == kIndex && (Read(form.emplace<kIndex>()), true)) || ...));
    }
    (std::make_index_sequence<std::variant_size_v<internal::Form>>());
  }

  template <typename T>
  void Read(std::shared_ptr<const T>& pointer) {
    const auto number = Next<size_t>();
    Require(number <= shared_.size());
    if (number == shared_.size()) {
      shared_.emplace_back();
      Make(pointer);
      shared_[number] = pointer;
    }
    pointer = std::static_pointer_cast<const T>(shared_[number]);
  }

  template <typename T>
  void Make(std::shared_ptr<const T>& pointer) {
    pointer = std::make_shared<T>(Next<T>());
  }

  void Make(std::shared_ptr<const internal::Table>& table) {
    const auto is_dense = Next<bool>();
    auto sizes = Next<std::vector<int>>();
    const auto default_cost = Next<internal::Cost>();
    auto tuples = Next<std::vector<internal::ValueIndex>>();
    auto costs = Next<std::vector<internal::Cost>>();
    table = is_dense ? internal::Table::Dense(std::move(sizes), std::move(costs))
                     : internal::Table::Sparse(std::move(sizes), default_cost, std::move(tuples),
                                               std::move(costs));
  }

  // Leaves the user's own null.
  void Make(std::shared_ptr<const internal::Oracle>& oracle) {
    const auto kind = Next<OracleKind>();
    if (kind == OracleKind::kDisjunction) {
      const auto tasks = std::make_shared<internal::Disjunction>();
      Get(tasks->x, tasks->y, tasks->penalty);
      oracle = tasks;
    } else if (kind == OracleKind::kNested) {
      const auto nested = std::make_shared<internal::NestedNetwork>();
      Get(nested->network, nested->low, nested->high);
      oracle = nested;
    } else if (kind == OracleKind::kSpanningTree) {
      oracle = std::make_shared<internal::SpanningTree>();
    }
  }

  std::string_view rest_;
  std::vector<std::shared_ptr<const void>> shared_ = {nullptr};
};

}  // namespace

std::string TakeSnapshot(const Model& model) {
  const std::shared_ptr<const ModelData> data = Access::Share(model);
  SnapshotWriter writer;
  writer.Put(Heading(), data->problem, data->lists, data->origins, data->as_read, data->round,
             data->rounding_error.ToString(), data->warnings, data->statements, data->caveats);
  return std::move(writer.bytes);
}

Model RestoreSnapshot(std::string_view bytes, const std::function<Custom(int)>& custom) {
  SnapshotReader reader(bytes);
  std::string text;
  reader.Get(text);
  if (text != Heading()) {
    Refuse("the model was pickled by another version of trailbound; to keep a model, write a file");
  }
  ModelData data;
  reader.Get(data.problem, data.lists, data.origins, data.as_read, data.round, text, data.warnings,
             data.statements, data.caveats);
  data.rounding_error = Cost::Parse(text);
  for (int f = 0; f < data.problem.functions.size(); ++f) {
    internal::Function& function = data.problem.functions[f];
    auto* opaque = std::get_if<internal::Opaque>(&function.form);
    if (opaque != nullptr && opaque->oracle == nullptr) {
      opaque->oracle = MakeOracle(data, function.scope, custom(f));
    }
  }
  Check(internal::ValidateProblem(data.problem));
  return Access::Adopt(std::move(data));
}

}  // namespace trailbound::api
