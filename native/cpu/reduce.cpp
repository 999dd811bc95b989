// Reduces a launch of shape (outer, length, inner) over its middle. How the work is cut depends
// on the shape alone, so a sum is the same for any number of threads, fused or not.
#include <atomic>
#include <cstring>

#include "cpu/cascade.h"
#include "cpu/primitives.h"
#include "cpu/thread_pool.h"

namespace warpbook {
namespace {

// A long reduction is cut into pieces until there are about this many tasks.
constexpr int64_t kEnoughTasks = 256;
// The widest strip of columns that one task accumulates; several tiles, so reads stay sequential.
constexpr int64_t kStrip = 8 * kTile;

class Reducer {
 public:
  Reducer(const Pass& pass, int64_t length, int64_t inner, std::byte* result)
      : pass_(pass),
        reduction_(*pass.program.reduction),
        size_(size_of(reduction_.dtype)),
        outer_(pass.size / (length * inner)),
        length_(length),
        inner_(inner),
        result_(result) {}

  void run() {
    if (inner_ == 1 && length_ <= kTile) {
      reduce_short_rows();
    } else {
      reduce_in_pieces();
    }
  }

 private:
  // Calls work(first, last) on ranges of `count` items of `weight` elements each.
  void share(int64_t count, int64_t weight, auto work) const {
    if (!pass_.is_worth_sharing()) {
      work(0, count);
      return;
    }
    const int64_t group = std::max(ceil_divide(kGrain, weight), count / kEnoughTasks);
    ThreadPool::instance().run(ceil_divide(count, group), [&](int64_t task) {
      work(task * group, std::min(count, (task + 1) * group));
    });
  }

  // NumPy's sums start from 0, so a sum of nothing but -0 is 0.
  void add_zero(std::byte* totals, int64_t count) const {
    BlasTypes::each([&]<class T>() {
      if (reduction_.adds && reduction_.dtype == dtype_of<T>) {
        for (T& total : std::span(reinterpret_cast<T*>(totals), count)) {
          total += T{};
        }
      }
    });
  }

  void reduce_short_rows() const {
    const int64_t rows_in_tile = kTile / length_;
    share(ceil_divide(outer_, rows_in_tile), kTile, [&](int64_t first, int64_t last) {
      TileMachine machine(pass_);
      for (int64_t tile = first; tile < last; ++tile) {
        const int64_t row = tile * rows_in_tile;
        const int64_t rows = std::min(rows_in_tile, outer_ - row);
        machine.reduce_rows(result_ + row * size_, row * length_, rows, length_);
        add_zero(result_ + row * size_, rows);
      }
    });
  }

  void reduce_in_pieces() {
    width_ = std::min(inner_, kStrip);
    rows_in_step_ = std::max<int64_t>(1, kTile / inner_);
    const int64_t strips = ceil_divide(inner_, width_);
    const int64_t step_size = rows_in_step_ * width_;
    const int64_t steps = ceil_divide(length_, rows_in_step_);
    const int64_t wanted = ceil_divide(kEnoughTasks, outer_ * strips);
    const int64_t steps_in_piece = std::max(ceil_divide(steps, wanted), kGrain / kTile);
    const int64_t pieces = ceil_divide(steps, steps_in_piece);
    const int64_t rows_in_piece = steps_in_piece * rows_in_step_;

    // Partial results have the shape (pieces, outer, inner).
    const int64_t outputs = outer_ * inner_;
    std::vector<std::byte> partials(pieces > 1 ? (pieces * outputs + kBlock) * size_ : 0);
    std::byte* target = pieces > 1 ? partials.data() : result_;
    const int64_t weight = std::min(length_, rows_in_piece) * width_;
    share(outer_ * pieces * strips, weight, [&](int64_t first, int64_t last) {
      TileMachine machine(pass_);
      Cascade cascade(reduction_, step_size, steps_in_piece);
      for (int64_t task = first; task < last; ++task) {
        const int64_t column = task % strips * width_;
        const int64_t piece = task / strips % pieces;
        const int64_t outer = task / strips / pieces;
        const int64_t row = piece * rows_in_piece;
        const int64_t width = std::min(width_, inner_ - column);
        std::byte* totals = target + (piece * outputs + outer * inner_ + column) * size_;
        reduce_piece(machine, cascade, (outer * length_ + row) * inner_ + column,
                     std::min(rows_in_piece, length_ - row), width, totals);
        add_zero(totals, width);
      }
    });
    if (pieces > 1) {
      join(partials.data(), pieces, outputs);
    }
  }

  // Reduces each tile by itself, which for these dtypes is done in registers. A loop that also
  // stores reads memory more slowly.
  void reduce_line(TileMachine& machine, Cascade& cascade, int64_t start, int64_t length,
                   std::byte* out) const {
    constexpr int64_t kTiles = 64;
    alignas(64) std::byte totals[kTiles * sizeof(double)], total[kBlock * sizeof(double)]{};
    cascade.start(1);
    for (int64_t done = 0; done < length;) {
      int64_t tiles = 0;
      for (; tiles < kTiles && done < length; ++tiles, done += kTile) {
        machine.reduce_rows(totals + tiles * size_, start + done, 1,
                            std::min(kTile, length - done));
      }
      reduction_.rows(total, totals, 1, tiles);
      cascade.add([&](int64_t, int64_t) { return total; });
    }
    cascade.finish(out, 1);
  }

  void reduce_piece(TileMachine& machine, Cascade& cascade, int64_t start, int64_t rows,
                    int64_t width, std::byte* out) const {
    if (const DType dtype = reduction_.dtype;
        inner_ == 1 &&
        (dtype == DType::Float32 || dtype == DType::Float64 || dtype == DType::Int64)) {
      reduce_line(machine, cascade, start, rows, out);
      return;
    }
    const int64_t step_rows = std::min(rows, rows_in_step_);
    cascade.start(step_rows * width);
    for (int64_t row = 0; row < rows; row += step_rows) {
      const auto tile = [&](int64_t done, int64_t count) {
        machine.run(start + row * inner_ + done, count);
        return machine.reduced_values(count);
      };
      if (row + step_rows <= rows) {
        cascade.add(tile);
      } else {
        const int64_t count = (rows - row) * width;
        cascade.add_partial(tile(0, count), count);
      }
    }
    cascade.finish(out, width);
  }

  void join(const std::byte* partials, int64_t pieces, int64_t outputs) const {
    share(ceil_divide(outputs, kTile), pieces * kTile, [&](int64_t first, int64_t last) {
      Cascade cascade(reduction_, kTile, pieces);
      for (int64_t start = first * kTile; start < last * kTile; start += kTile) {
        const int64_t count = std::min(kTile, outputs - start);
        cascade.start(count);
        for (int64_t piece = 0; piece < pieces; ++piece) {
          cascade.add(
              [&](int64_t, int64_t) { return partials + (piece * outputs + start) * size_; });
        }
        cascade.finish(result_ + start * size_, count);
      }
    });
  }

  const Pass& pass_;
  const Reduction& reduction_;
  int64_t size_, outer_, length_, inner_;
  int64_t width_ = 0;
  int64_t rows_in_step_ = 0;
  std::byte* result_;
};

// Whether nothing but the one bool comes of the program, so that it may stop once that is settled.
bool is_question(const Program& program) {
  return program.reduction->dtype == DType::Bool &&
         std::ranges::all_of(program.steps, [](const Step& step) {
           return step.has_value() && step.kind != StepKind::Gather;
         });
}

// `any` and `all`.
std::byte answer(Pass& pass) {
  // What a false and a true element come to is what one element can settle.
  std::byte pair[kBlock]{std::byte{0}, std::byte{1}}, decisive[kBlock]{};
  pass.program.reduction->rows(decisive, pair, 1, 2);
  const bool seeks_true = decisive[0] != std::byte{0};
  pass.tile = 16 * kTile / pass.program.widest;
  std::atomic<bool> is_found = false;
  const auto search = [&](int64_t first, int64_t last) {
    TileMachine machine(pass);
    for (int64_t start = first; start < last && !is_found; start += pass.tile) {
      const int64_t count = std::min(pass.tile, last - start);
      machine.run(start, count);
      const std::byte* values = machine.reduced_values(count);
      static constexpr std::byte kFalse[16 * kTile]{};
      if (seeks_true ? std::memcmp(values, kFalse, count) != 0
                     : std::memchr(values, 0, count) != nullptr) {
        is_found = true;
      }
    }
  };
  const int64_t head = pass.is_worth_sharing() ? std::min(pass.tile, pass.size) : pass.size;
  search(0, head);
  constexpr int64_t kShare = 16 * kGrain;
  ThreadPool::instance().run(
      is_found ? 0 : ceil_divide(pass.size - head, kShare), [&](int64_t task) {
        search(head + task * kShare, std::min(pass.size, head + (task + 1) * kShare));
      });
  return std::byte{is_found == seeks_true};
}

}  // namespace

void run_reduce(const Program& program, const Launch& launch, int first_axis, int last_axis,
                std::span<std::byte> result) {
  const Dims& shape = launch.shape;
  if (!program.reduction || first_axis < 0 || last_axis < first_axis || last_axis > shape.size() ||
      shape.product() == 0) {
    throw std::invalid_argument("a reduction is malformed");
  }
  const int64_t length = shape.product(first_axis, last_axis);
  int64_t inner = shape.product(last_axis, shape.size());
  dispatch<StoredTypes>(program.reduction->dtype,
                        [&]<class T>() { elements<T>(result, shape.product() / length); });

  Dims order;
  for (int axis = 0; axis < shape.size(); ++axis) {
    order.push_back(axis);
  }
  if (length * inner < kTile / 2) {
    // Many small slabs go faster as short rows, several to a tile.
    std::rotate(order.begin() + first_axis, order.begin() + last_axis, order.end());
    inner = 1;
  }
  Pass pass(program, launch, order);
  if (length == pass.size && length > kTile && is_question(program)) {
    result[0] = answer(pass);
    return;
  }
  Reducer(pass, length, inner, result.data()).run();
}

}  // namespace warpbook
