#include "search/parallel/recorded.h"

#include <algorithm>
#include <utility>

namespace trailbound::internal {

Recorded::Recorded(std::unique_ptr<Method> method, Resumable& resumable, PartLink& link,
                   std::string name, bool is_tree)
    : method_(std::move(method)),
      resumable_(resumable),
      link_(link),
      worker_(link.worker()),
      name_(std::move(name)),
      follows_(is_tree && worker_.index() > 0),
      saves_(worker_.index() == 0 &&
             (worker_.team().has_checkpoint || (is_tree && worker_.team().num_workers() > 1))) {
  if (follows_) resumable_.Follow();
  const std::string record = Fetch();
  if (saves_ || !record.empty()) resumable_.Restore(record);
}

Recorded::~Recorded() {
  if (has_news_ && saves_ && worker_.team().has_checkpoint && !link_.is_closed() &&
      !worker_.meter().out_of_memory()) {
    worker_.team().Guard([&] { Save(); });
  }
}

std::string Recorded::Fetch() {
  Record got = link_.SwapRecord({name_, edition_});
  edition_ = got.edition;
  return std::move(got.bytes);
}

bool Recorded::Run(int64_t work) {
  if (const std::string record = follows_ ? Fetch() : ""; !record.empty())
    resumable_.Restore(record);
  Meter& meter = worker_.meter();
  const int64_t before = meter.work();
  has_news_ = false;
  const bool goes_on = method_->Run(work);
  has_news_ = !meter.out_of_memory();
  if (follows_ && meter.work() == before) worker_.Wait();
  work_ += meter.work() - before;
  if (first_turn_ == 0) first_turn_ = work_;
  if (saves_ && work_ >= next_save_ && goes_on && !link_.is_closed() && !meter.Stopped()) Save();
  return goes_on;
}

// The intervals are those of the checkpoint, in work.
void Recorded::Save() {
  constexpr int64_t kLongest = 60'000'000'000;
  constexpr int64_t kWorkPerByte = 300;
  std::string bytes = resumable_.Save();
  has_news_ = false;
  next_save_ = work_ + std::max({std::min(work_ / 10, kLongest), 4 * first_turn_,
                                 kWorkPerByte * std::ssize(bytes)});
  if (!bytes.empty()) link_.SwapRecord({name_, edition_, std::move(bytes)});
}

}  // namespace trailbound::internal
