#include "api/model/snapshot.h"

#include <memory>
#include <tuple>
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
#include "search/saving/wire.h"
#include "trailbound/solve.h"

// The wire finds these by its own namespace.
namespace trailbound::internal {

template <typename Struct>
void Fields(Wire& wire, Struct& whole) requires std::is_aggregate_v<Struct> {
  std::apply(wire, api::FieldsOf(whole));
}

// As its bytes, since a pickle serves only the version that made it.
static void Fields(Wire& wire, long double& number) {
  std::string bytes(reinterpret_cast<const char*>(&number), sizeof number);
  wire(bytes);
  if (wire.is_reading()) bytes.copy(reinterpret_cast<char*>(&number), sizeof number);
}

static void Fields(Wire& wire, expr::Graph& graph) {
  std::apply(wire, expr::Graph::StoredOf(graph));
  if (wire.is_reading()) graph.Reindex();
}

static void Pointee(Wire& wire, std::shared_ptr<const Table>& table) {
  bool is_dense = false;
  std::vector<int> sizes;
  Cost default_cost = 0;
  std::vector<ValueIndex> tuples;
  std::vector<Cost> costs;
  if (!wire.is_reading()) {
    std::tie(is_dense, sizes, default_cost, costs) =
        std::tuple(table->is_dense(), table->sizes(), table->default_cost(), table->costs());
    for (int64_t row = 0; !is_dense && row < table->num_listed(); ++row) {
      const Tuple tuple = table->listed_tuple(row);
      tuples.insert(tuples.end(), tuple.begin(), tuple.end());
    }
  }
  wire(is_dense, sizes, default_cost, tuples, costs);
  if (!wire.is_reading() || wire.has_failed()) return;
  table = is_dense
              ? Table::Dense(std::move(sizes), std::move(costs))
              : Table::Sparse(std::move(sizes), default_cost, std::move(tuples), std::move(costs));
}

// Whether the oracle is of that kind. If so, `fields` gives what to pass.
template <typename Kind, typename FieldsOfKind>
static bool PassOracle(Wire& wire, std::shared_ptr<const Oracle>& oracle, FieldsOfKind fields) {
  bool is_kind = dynamic_cast<const Kind*>(oracle.get()) != nullptr;
  wire(is_kind);
  if (!is_kind) return false;
  if (wire.is_reading()) oracle = std::make_shared<Kind>();
  std::apply(wire, fields(const_cast<Kind&>(static_cast<const Kind&>(*oracle))));
  return true;
}

// Reading leaves the user's own null.
static void Pointee(Wire& wire, std::shared_ptr<const Oracle>& oracle) {
  if (PassOracle<Disjunction>(wire, oracle, [](auto& o) { return std::tie(o.x, o.y, o.penalty); }))
    return;
  if (PassOracle<SpanningTree>(wire, oracle, [](auto&) { return std::tie(); })) return;
  PassOracle<NestedNetwork>(wire, oracle,
                            [](auto& o) { return std::tie(o.network, o.low, o.high); });
}

}  // namespace trailbound::internal

namespace trailbound::api {
namespace {

std::string Heading() {
  return absl::StrCat("trailbound ", std::string(Version()), " ",
                      std::variant_size_v<internal::Form>, " ", sizeof(internal::Function));
}

void Pass(internal::Wire& wire, ModelData& data, std::string& rounding_error) {
  wire(data.problem, data.lists, data.origins, data.as_read, data.round, rounding_error,
       data.warnings, data.statements, data.caveats, data.numbers);
}

}  // namespace

std::string TakeSnapshot(const Model& model) {
  const std::shared_ptr<const ModelData> data = Access::Share(model);
  internal::Wire wire;
  std::string heading = Heading();
  std::string rounding_error = data->rounding_error.ToString();
  wire(heading);
  // Writing changes nothing.
  Pass(wire, const_cast<ModelData&>(*data), rounding_error);
  return std::move(wire.output());
}

Model RestoreSnapshot(std::string_view bytes, const std::function<Custom(int)>& custom) {
  internal::Wire wire(bytes);
  std::string text;
  wire(text);
  if (text != Heading()) {
    Refuse("the model was pickled by another version of trailbound; to keep a model, write a file");
  }
  ModelData data;
  Pass(wire, data, text);
  if (!wire.ReadAll()) Refuse("the pickled model is damaged");
  data.rounding_error = Cost::Parse(text);
  for (int f = 0; f < data.problem.functions.size(); ++f) {
    internal::Function& function = data.problem.functions[f];
    auto* opaque = std::get_if<internal::Opaque>(&function.form);
    if (opaque != nullptr && opaque->oracle == nullptr) {
      opaque->oracle = MakeOracle(data, function.scope, custom(data.numbers.NumberAt(f)));
    }
  }
  Check(internal::ValidateProblem(data.problem));
  return Access::Adopt(std::move(data));
}

}  // namespace trailbound::api
