// What the CPU back end offers. Each function checks its operands against their memory.
#pragma once

#include <string>

#include "cpu/fft/module.h"
#include "cpu/tile_machine.h"

namespace warpbook {

void run_map(const Program& program, const Launch& launch);

// Reduces the axes [first_axis, last_axis) into packed `result`. They must not be empty.
void run_reduce(const Program& program, const Launch& launch, int first_axis, int last_axis,
                std::span<std::byte> result);

enum class Combiner { Add, Multiply, Maximum, Minimum, Subtract, Divide, And, Or, Xor };

// Running results along the middle axis of packed data of shape (outer, length, inner).
void accumulate(Combiner combiner, DType dtype, const Dims& shape, std::span<std::byte> input,
                std::span<std::byte> output);

// Combines `count` values, one after another, into the elements at as many int64 byte offsets.
struct Update {
  Combiner combiner;
  DType dtype;
  int64_t count;
  std::span<std::byte> offsets, values, target;
};
void combine_at(const Update& update);

// The int64 position of each row's first extreme, or first NaN. `input` is the rows as one vector.
struct Location {
  DType dtype;
  bool is_maximum;
  int64_t rows, length;
  Operand input;
  std::span<std::byte> output;
};
void locate_extremes(const Location& location, const KernelTable& table);

int64_t count_true(std::span<std::byte> mask, int64_t length);

// Keeps the values, or the int64 positions, of the `found` true elements among `count` bools.
struct Compaction {
  DType dtype;
  int64_t count, found;
  bool gives_positions;
  std::span<std::byte> mask, values, output;
};
void compact(const Compaction& compaction, const KernelTable& table);

// Counts how often each of 0 to `bins` - 1 is among `length` int64 positions. Others are skipped.
void tally(std::span<std::byte> positions, int64_t length, std::span<std::byte> counts,
           int64_t bins);

// The same, adding up float64 weights in order instead of counting.
void weigh(std::span<std::byte> positions, std::span<std::byte> weights, int64_t length,
           std::span<std::byte> totals, int64_t bins);

struct Sorting {
  DType dtype;
  int64_t rows, length;
  bool gives_positions;
  // In increasing order, the only places in a row that must be right. Empty means all.
  std::span<const int64_t> wanted;
  std::span<std::byte> input, output;
};
void sort_rows(const Sorting& sorting);

struct Search {
  DType dtype;
  bool is_right;
  int64_t length, count;
  std::span<std::byte> sorted, values, output;
};
void search_sorted(const Search& search);

// a is (batch…, rows, depth), b is (batch…, depth, columns), and the result is packed.
// Each matrix of a floating dtype must be packed along one of its axes.
struct Product {
  DType dtype;
  Dims batch;
  int64_t rows, depth, columns;
  Operand a, b;
  std::span<std::byte> result;
};
void matmul(const Product& product, const KernelTable& table);
std::string blas_description();

struct Transform {
  FourierKind kind;
  bool single_precision;
  bool forward;
  double scale;
  Dims shape;  // of the real side, where there is one
  Dims axes;   // a real transform has exactly one
  Operand input, output;
};
void fourier(const Transform& transform, const std::string& simd_level);

}  // namespace warpbook
