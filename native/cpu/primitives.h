// What the CPU back end offers. Each function checks its operands against their memory.
#pragma once

#include <string>

#include "cpu/tile_machine.h"

namespace warpbook {

void run_map(const Program& program, const Launch& launch);

// Reduces the axes [first_axis, last_axis) into packed `result`. They must not be empty.
void run_reduce(const Program& program, const Launch& launch, int first_axis, int last_axis,
                std::span<std::byte> result);

// Running sums along the middle axis of packed data of shape (outer, length, inner).
void cumulative_sum(DType dtype, const Dims& shape, std::span<std::byte> input,
                    std::span<std::byte> output);

// Writes the int64 positions of the `expected` true elements among `count` bools.
void compact(std::span<std::byte> mask, int64_t count, std::span<std::byte> positions,
             int64_t expected);

// Counts how often each of 0 to `bins` - 1 is among `length` int64 positions. Others are skipped.
void tally(std::span<std::byte> positions, int64_t length, std::span<std::byte> counts,
           int64_t bins);

// a is (batch…, rows, depth), b is (batch…, depth, columns), and the result is packed.
// Each matrix of a floating dtype must be packed along one of its axes.
struct Product {
  DType dtype;
  Dims batch;
  int64_t rows, depth, columns;
  Operand a, b;
  std::span<std::byte> result;
};
void matmul(const Product& product);
std::string blas_description();

enum class FourierKind { Complex, RealToComplex, ComplexToReal };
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
