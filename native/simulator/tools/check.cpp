// Looks for bad accesses, races, unset values and barriers that only part of a block reaches.
#include <algorithm>

#include "simulator/tools/definedness.h"
#include "simulator/tools/inspection.h"
#include "simulator/tools/races.h"

namespace warpbook::simulator {
namespace {

// The same instruction, reached through the same calls.
bool is_same_site(const Group& a, const Group& b) {
  const Frame *left = a.frame, *right = b.frame;
  for (; left != nullptr && right != nullptr && left->call == right->call; left = left->parent) {
    right = right->parent;
  }
  return a.next == b.next && left == nullptr && right == nullptr;
}

class Checker : public Observer {
 public:
  explicit Checker(const Inspection& inspection)
      : returns_(inspection.returns.begin(), inspection.returns.end()) {}

  std::vector<Problem> finish() {
    races_.finish();
    std::ranges::stable_sort(findings_.problems, {}, &Problem::line);
    return findings_.problems;
  }

  bool has_found_anything() const { return !findings_.problems.empty(); }

  bool forgives(const Context& context, const Instruction& instruction, int lane, const char* kind,
                const std::string& message) override {
    findings_.add(context, kind, context.line(instruction), context.thread(lane),
                  [&] { return message; });
    return true;
  }

  void block_started(const Context& context) override {
    races_.ordering.start(context);
    for (const Warp& warp : context.block->warps) {
      returned_[&warp] = 0;
    }
  }

  void block_ended(const Context& context) override { races_.block_ended(context); }

  void instruction(const Context& context, const Instruction& instruction, Mask lanes,
                   Mask enabled) override {
    definedness_.instruction(context, instruction, lanes, enabled);
    if (instruction.flow == Flow::Branch && context.frame->parent == nullptr) {
      const bool is_return = !instruction.is_guarded && returns_.contains(instruction.line);
      Mask& returned = returned_[context.warp];
      returned = (returned & ~lanes) | (is_return ? lanes : 0);
    }
  }

  void accessed(const Context& context, const Instruction& instruction,
                const Accessed& accessed) override {
    definedness_.accessed(context, instruction, accessed);
    races_.accessed(context, instruction, accessed);
  }

  void frame_made(const Context& context, Frame& frame) override {
    definedness_.frame_made(context, frame);
  }
  void local_copied(const Context& context, Mask lanes, uint32_t from, Slot to) override {
    definedness_.local_copied(context, lanes, from, to);
  }
  void fenced(const Context& context, Mask lanes) override {
    races_.ordering.fence(context, lanes);
  }
  void warp_synchronized(const Context& context, int lane, Mask members) override {
    races_.ordering.meet(context, lane, members);
  }

  void barrier_completed(Context& context, bool is_whole_block) override {
    races_.ordering.barrier(context);
    if (is_whole_block) {
      check_barrier(context);
    }
  }

 private:
  // A thread that has left by `return` is not waited for. One that went round the barrier is a bug.
  void check_barrier(Context& context) {
    const auto line_of = [&](const Group& group) {
      context.enter(group.frame);
      return context.line(*group.next);
    };
    const auto& warps = context.block->warps;
    const Group& first =
        std::ranges::find_if(warps, [](const Warp& warp) { return warp.alive != 0; })->groups[0];
    for (const Warp& warp : warps) {
      const auto report = [&](Mask lanes, auto describe) {
        findings_.add(context, "barrier", line_of(first),
                      warp.number * kLanes + std::countr_zero(lanes), describe);
      };
      if (const Mask missing = warp.present & ~warp.alive & ~returned_[&warp]; missing != 0) {
        report(missing,
               [] { return "this thread does not reach the barrier, but others of its block do"; });
      }
      for (const Group& group : warp.groups) {
        if (!is_same_site(group, first)) {
          report(group.lanes, [&] {
            return text(
                "others of its block wait at this barrier, but this thread waits at another, on "
                "line ",
                line_of(group));
          });
        }
      }
    }
  }

  Findings findings_;
  Races races_{findings_};
  Definedness definedness_{findings_};
  std::set<int> returns_;
  // The lanes whose last branch was a `return`.
  std::unordered_map<const Warp*, Mask> returned_;
};

}  // namespace

std::vector<Problem> check(const Inspection& inspection) {
  Checker checker(inspection);
  try {
    observe(inspection, checker);
  } catch (const Fault& fault) {
    // Carrying on past a problem may lead to a failed assertion, and the problem is the news.
    if (fault.status != nv::CUDA_ERROR_ASSERT || !checker.has_found_anything()) {
      throw;
    }
  }
  return checker.finish();
}

}  // namespace warpbook::simulator
