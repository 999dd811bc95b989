// Runs a fused program on one tile at a time, with its intermediate values in the L1 cache.
#pragma once

#include <vector>

#include "cpu/lookahead.h"
#include "cpu/program.h"
#include "cpu/thread_pool.h"
#include "cpu/walk.h"

namespace warpbook {

inline constexpr int64_t kTile = 512;
inline constexpr int64_t kConstantSize = 16;
// Elements in one task of the thread pool.
inline constexpr int64_t kGrain = 16384;
// Shorter rows are copied into a tile. Longer ones are read where they lie.
inline constexpr int64_t kShortestInPlace = 24;

struct Launch {
  Dims shape;
  std::vector<Operand> operands;
  std::span<const std::byte> constants;  // kConstantSize bytes each
};

// A checked launch with its loop order fixed.
struct Pass {
  Pass(const Program& program, const Launch& launch, const Dims& order);
  ~Pass();

  // Less work is over before another core has fetched its share.
  bool is_worth_sharing(int64_t speed_up = 1) const;
  // Covers the tasks with calls of run(first, last), on all threads if that pays.
  void share(int64_t tasks, int64_t speed_up, const auto& run) const {
    // A scatter runs in order, so that the last of several writes to one element wins.
    if (program.scatters || !is_worth_sharing(speed_up)) {
      run(0, tasks);
      return;
    }
    ThreadPool& pool = ThreadPool::instance();
    const int64_t each = ceil_divide(tasks, 32 * pool.size());
    pool.run(ceil_divide(tasks, each),
             [&](int64_t group) { run(group * each, std::min(tasks, (group + 1) * each)); });
  }
  // How many positions are evenly spaced rows in every operand.
  int64_t plane() const;

  const Program& program;
  std::span<const std::byte> constants;
  std::vector<Walk> walks;
  int64_t size;
  int64_t row_length;    // every operand has one stride within rows of this length
  int64_t tile = kTile;  // the most positions that a machine runs at once
  // If not 0, a tile's rows begin this many elements apart, as those of most operands do. A loop
  // then runs on through the gaps between them, and only the stores leave those out.
  int64_t pitch = 0;
  bool transposed = false;
  bool streams = false;

 private:
  Operand packed_if_repeated(const Step& step, const Dims& shape, const Operand& operand,
                             const Dims& order);

  std::vector<std::vector<std::byte>> copies_;
};

// Uses the calling thread's scratch memory, so a thread has one machine at a time.
class TileMachine {
 public:
  explicit TileMachine(const Pass& pass);
  ~TileMachine();

  // Runs `count` positions from `start`; at most the pass's tile.
  void run(int64_t start, int64_t count) { run_steps(pass_.program.steps, start, count); }
  // Runs whole rows of a pass that has a pitch. They must be evenly spaced in every operand.
  void run_pitched(int64_t start, int64_t rows);

  // Runs rows of `length` positions, at most kTile in all, and reduces each into `out`.
  void reduce_rows(std::byte* out, int64_t start, int64_t rows, int64_t length);
  // The packed values that the last run gave for the program's reduction.
  const std::byte* reduced_values(int64_t count);

 private:
  // The values of a step. They are packed, unless they are whole rows `pitch` bytes apart.
  struct Value : Source {
    static constexpr int64_t kPacked = INT64_MIN;
    Value(Source source, int64_t pitch = kPacked) : Source(source), pitch(pitch) {}
    bool has_rows() const { return pitch != kPacked; }
    int64_t pitch;
  };

  std::byte* tile(int reg) const { return tiles_ + reg * tile_size_; }
  void run_steps(std::span<const Step> steps, int64_t start, int64_t count);
  Value load(const Step& step, int64_t start, int64_t count);
  Source index(const Step& step, int64_t start, int64_t count) const;
  Source apply(const Step& step, int64_t start, int64_t count, bool& stored) const;
  Source apply_to_rows(const Step& step, int64_t start, int64_t count, bool& stored) const;
  Source gather(const Step& step, int64_t count) const;
  void store(const Step& step, int64_t start, int64_t count);
  void scatter(const Step& step, int64_t count) const;
  const std::byte* packed(int value, std::byte* spare, int64_t count) const;

  const Pass& pass_;
  int64_t tile_size_;
  std::byte* tiles_;
  Value* values_;
  Lookahead lookahead_;
};

}  // namespace warpbook
