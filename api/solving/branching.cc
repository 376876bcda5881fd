#include "api/solving/branching.h"

#include <string>

#include "api/solving/network_view.h"

namespace trailbound::api {
namespace {

class UserBrancher final : public internal::Brancher {
 public:
  using Rule = std::function<std::optional<Literal>(const Node&)>;

  UserBrancher(const ModelData& data, Rule rule, std::unique_ptr<Brancher> fallback)
      : data_(data), rule_(std::move(rule)), fallback_(std::move(fallback)) {}

  internal::Decision Choose(internal::Network& network) override {
    const std::optional<Literal> choice = rule_(NetworkView(data_, network));
    if (!choice) return fallback_->Choose(network);
    const internal::VarId x = data_.IdOf(choice->variable);
    const internal::ValueIndex a = data_.IndexOf(x, choice->value);
    if (network.state().IsFixed(x) || !network.state().domain(x).Contains(a)) {
      Refuse("the branching rule chose " + std::to_string(choice->value) + " for " +
             data_.Describe(x) + ", which has no other value left, or not that one");
    }
    return {x, a};
  }

  void Observe(const internal::Decision& decision, internal::Cost before,
               internal::Cost after) override {
    fallback_->Observe(decision, before, after);
  }

 private:
  const ModelData& data_;
  Rule rule_;
  std::unique_ptr<Brancher> fallback_;
};

}  // namespace

std::unique_ptr<internal::Brancher> MakeUserBrancher(const ModelData& data, UserBrancher::Rule rule,
                                                     std::unique_ptr<internal::Brancher> fallback) {
  return std::make_unique<UserBrancher>(data, std::move(rule), std::move(fallback));
}

}  // namespace trailbound::api
