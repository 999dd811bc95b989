// Splits an elementwise launch into tiles and shares them among the threads.
#include <algorithm>

#include "cpu/primitives.h"
#include "cpu/whole_chain.h"

namespace warpbook {
namespace {

// A pass over no more elements stays in the cache, where longer tiles save steps.
constexpr int64_t kCached = 1 << 20;
// Rows of more bytes are computed one by one, straight into the result.
constexpr int64_t kWideRow = 2048;
// Tiles may run on from one plane of fewer elements into the next.
constexpr int64_t kSmallPlane = 128;
// A transposed operand is walked in blocks of this many rows, so that each cache line is used
// whole.
constexpr int64_t kTransposedRows = 64;

// Follows the memory order of the last array stored.
Dims loop_order(const Program& program, const Launch& launch) {
  Dims order;
  for (int axis = 0; axis < launch.shape.size(); ++axis) {
    order.push_back(axis);
  }
  if (program.steps.back().kind == StepKind::Store && !launch.operands.empty()) {
    const Dims& strides = launch.operands.back().strides;
    std::sort(order.begin(), order.end(), [&](int64_t a, int64_t b) {
      return std::pair(-std::abs(strides[a]), a) < std::pair(-std::abs(strides[b]), b);
    });
  }
  return order;
}

struct Tiling {
  int64_t row_length;
  int64_t tile;
  int64_t task_rows;
  int64_t task_columns;
};

// The distance between the rows of most loads, if that leaves short gaps, as in a stencil.
// Otherwise 0.
int64_t common_pitch(const Pass& pass) {
  const int64_t length = pass.row_length;
  const auto pitch_of = [&](const Step& step) {
    const Walk& walk = pass.walks[step.slot];
    const int64_t size = size_of(step.dtype), bytes = walk.row_stride_for(length);
    const bool is_near = bytes > length * size && bytes <= (length + length / 4 + 2) * size;
    return step.kind == StepKind::Load && walk.stride == size && is_near && bytes % size == 0
               ? bytes / size
               : 0;
  };
  int64_t pitch = 0, balance = 0;
  for (const Step& step : pass.program.steps) {
    if (step.kind == StepKind::Load) {
      pitch = pitch == 0 ? pitch_of(step) : pitch;
      balance += pitch != 0 && pitch_of(step) == pitch ? 1 : -1;
    } else if (step.kind != StepKind::Constant && step.kind != StepKind::Apply &&
               step.kind != StepKind::Store) {
      return 0;
    }
  }
  return balance >= 0 && length * pass.program.widest <= kWideRow && 2 * pitch <= pass.tile &&
                 !pass.streams
             ? pitch
             : 0;
}

Tiling choose_tiling(Pass& pass) {
  const int64_t length = pass.row_length;
  if (length >= kTile / 4 && pass.transposed && !pass.program.scatters) {
    return {length, kTile, kTransposedRows, kTile};
  }
  if (2 * length > pass.tile || (pass.streams && length >= kTile / 4)) {
    return {length, pass.tile, std::max<int64_t>(1, kGrain / length), kGrain};
  }
  // Several rows share a tile.
  const int64_t plane = pass.plane();
  pass.pitch = plane >= kSmallPlane ? common_pitch(pass) : 0;
  const int64_t tile = pass.tile / std::max(pass.pitch, length) * length;
  const bool is_in_place = pass.pitch != 0 || length >= kShortestInPlace;
  const int64_t run = is_in_place && plane >= kSmallPlane ? plane : pass.size;
  return {run, tile, std::max<int64_t>(1, kGrain / run), kGrain / tile * tile};
}

}  // namespace

void run_map(const Program& program, const Launch& launch) {
  if (launch.shape.product() == 0) {
    return;
  }
  Pass pass(program, launch, loop_order(program, launch));
  if (run_whole_chain(pass)) {
    return;
  }
  pass.tile = std::max(kTile, (pass.size <= kCached ? 16 : 8) * kTile / program.widest);
  if (pass.size <= pass.tile && pass.row_length == pass.size) {
    TileMachine(pass).run(0, pass.size);
    return;
  }
  const Tiling tiling = choose_tiling(pass);
  const int64_t rows = pass.size / tiling.row_length;
  const int64_t across = ceil_divide(tiling.row_length, tiling.task_columns);
  const int64_t tasks = ceil_divide(rows, tiling.task_rows) * across;

  const auto run_tasks = [&](int64_t first, int64_t last) {
    TileMachine machine(pass);
    for (int64_t task = first; task < last; ++task) {
      const int64_t top = task / across * tiling.task_rows;
      const int64_t left = task % across * tiling.task_columns;
      const int64_t right = std::min(tiling.row_length, left + tiling.task_columns);
      for (int64_t row = top; row < std::min(rows, top + tiling.task_rows); ++row) {
        for (int64_t column = left; column < right; column += tiling.tile) {
          const int64_t start = row * tiling.row_length + column;
          const int64_t count = std::min(tiling.tile, right - column);
          pass.pitch == 0 ? machine.run(start, count)
                          : machine.run_pitched(start, count / pass.row_length);
        }
      }
    }
  };
  pass.share(tasks, 1, run_tasks);
}

}  // namespace warpbook
