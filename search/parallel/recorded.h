// Keeps a Resumable method's record with the coordinator: for the checkpoint, and for the workers
// that take the root of a tree from worker 0.
#ifndef TRAILBOUND_SEARCH_PARALLEL_RECORDED_H_
#define TRAILBOUND_SEARCH_PARALLEL_RECORDED_H_

#include <cstdint>
#include <memory>
#include <string>

#include "search/parallel/part_link.h"
#include "search/saving/resumable.h"

namespace trailbound::internal {

class Recorded final : public Method {
 public:
  // `resumable` is the method, or one inside it, and has had no turn. `name` tells it from the
  // part's others. The link outlives this.
  Recorded(std::unique_ptr<Method> method, Resumable& resumable, PartLink& link, std::string name,
           bool is_tree);
  // It is saved once more, since a run may stop in any method's turn.
  ~Recorded() override;

  bool Run(int64_t work) override;
  double Merit() const override { return method_->Merit(); }

 private:
  // Empty unless there is a later one than it has seen.
  std::string Fetch();
  void Save();

  std::unique_ptr<Method> method_;
  Resumable& resumable_;
  PartLink& link_;
  Worker& worker_;
  std::string name_;
  bool follows_;
  bool saves_;
  int64_t edition_ = 0;
  bool has_news_ = false;  // It has had a turn since it was saved, and came through that whole.
  int64_t work_ = 0;
  int64_t first_turn_ = 0;  // Its work, which tells how large the method is.
  int64_t next_save_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_RECORDED_H_
