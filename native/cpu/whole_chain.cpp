// Runs a program that is one chain straight from its operands into its result, with no tiles.
#include "cpu/whole_chain.h"

#include "cpu/interruption.h"
#include "cpu/streaming.h"
#include "cpu/thread_pool.h"

namespace warpbook {
namespace {

// Machine code does the same work this many times sooner than the tile machine.
constexpr int64_t kSpeedUp = 3;

class ChainRunner {
 public:
  ChainRunner(const Pass& pass, RowsLoop* loop)
      : pass_(pass), loop_(loop), size_(size_of(pass.program.steps.back().dtype)) {}

  // `rows` rows of the pass from position `start`, or `length` positions of one.
  void run(int64_t start, int64_t rows, int64_t length) const {
    Interruptible::check();
    const auto strip_of = [&](const Walk& walk) -> Strip {
      return {walk.memory.data() + walk.locate(start).offset,
              walk.row_stride_for(pass_.row_length)};
    };
    ChainRows given;
    given.rows = rows;
    given.bytes = length * size_;
    given.out = strip_of(pass_.walks.back());
    Strip* strip = given.in;
    for (int source : pass_.program.whole->sources) {
      const Step& step = pass_.program.steps[source];
      *strip++ = step.kind == StepKind::Load
                     ? strip_of(pass_.walks[step.slot])
                     : Strip{&pass_.constants[step.slot * kConstantSize], 0};
    }
    loop_(&given);
  }

 private:
  const Pass& pass_;
  RowsLoop* loop_;
  int64_t size_;
};

RowsLoop* loop_for(const Pass& pass) {
  const auto& [code, sources] = *pass.program.whole;
  const int64_t size = size_of(pass.program.steps.back().dtype);
  uint16_t repeated = 0;
  for (size_t at = 0; at < sources.size(); ++at) {
    const Step& step = pass.program.steps[sources[at]];
    const int64_t stride = step.kind == StepKind::Load ? pass.walks[step.slot].stride : 0;
    if (stride != 0 && stride != size) {
      return nullptr;
    }
    repeated |= (stride == 0) << at;
  }
  return pass.walks.back().stride == size
             ? code.loop_for(pass.row_length * size, repeated, pass.streams)
             : nullptr;
}

}  // namespace

bool run_whole_chain(const Pass& pass) {
  RowsLoop* loop = pass.program.whole ? loop_for(pass) : nullptr;
  if (loop == nullptr) {
    return false;
  }
  const ChainRunner runner(pass, loop);
  const int64_t length = pass.row_length;
  if (length == pass.size && length < kGrain) {
    runner.run(0, 1, length);
    return true;
  }
  // A task is some rows of a plane, or a piece of a long row.
  const int64_t rows = pass.size / length, in_plane = pass.plane() / length;
  const int64_t pieces = std::max<int64_t>(length / kGrain, 1);
  const int64_t in_task = std::max<int64_t>(kGrain / length, 1);
  const auto run_task = [&](int64_t task) {
    const int64_t left = task % pieces * kGrain, top = task / pieces * in_task;
    const int64_t width = task % pieces == pieces - 1 ? length - left : kGrain;
    const int64_t bottom = std::min(rows, top + in_task);
    for (int64_t row = top, end = (top / in_plane + 1) * in_plane; row < bottom; end += in_plane) {
      const int64_t count = std::min(end, bottom) - row;
      runner.run(row * length + left, count, width);
      row += count;
    }
  };
  pass.share(ceil_divide(rows, in_task) * pieces, kSpeedUp, [&](int64_t first, int64_t last) {
    for (int64_t task = first; task < last; ++task) {
      run_task(task);
    }
    if (pass.streams) {
      finish_streaming();
    }
  });
  return true;
}

}  // namespace warpbook
