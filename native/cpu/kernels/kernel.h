// The contract between the tile machine and the loops that it calls.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "cpu/dtype.h"

namespace warpbook {

// Loops work on whole blocks, so they have no tails and an element's value never depends on its
// position. They may read and write up to the end of the block that holds the last element.
inline constexpr int64_t kBlock = 32;
inline constexpr int kMaxArity = 4;

struct Source {
  const std::byte* data;
  // Bytes from one block to the next. Zero repeats one block, which is how scalars are passed.
  int64_t step;
};

using MapLoop = void(std::byte* out, const Source* in, int64_t count);
// What a chain does to the value in its registers. Those from `Square` on read no source, and a
// reversed move comes after its plain one.
enum class Move : uint8_t {
  Load,
  Save,
  Add,
  Subtract,
  SubtractFrom,
  Multiply,
  Divide,
  DivideInto,
  Maximum,
  MaximumAfter,
  Minimum,
  MinimumAfter,
  And,
  Or,
  Xor,
  Square,
  Negative,
  Absolute,
  Sqrt,
};

// The move with its operands the other way round. Extremes have an order too, for -0 and NaN.
constexpr Move reversed(Move move) {
  using enum Move;
  constexpr Move kPairs[][2] = {{Subtract, SubtractFrom},
                                {Divide, DivideInto},
                                {Maximum, MaximumAfter},
                                {Minimum, MinimumAfter}};
  for (const auto [plain, other] : kPairs) {
    if (move == plain || move == other) {
      return move == plain ? other : plain;
    }
  }
  return move;
}

inline constexpr int kMaxSources = 16;
inline constexpr int kMaxSaved = 4;

struct Link {
  Move move;
  uint8_t source;  // from kMaxSources on, a place where `Save` sets a value aside

  auto operator<=>(const Link&) const = default;
};

// `in` has kMaxSources + kMaxSaved places, of which the loop uses the last for itself.
using ChainLoop = void(std::byte* out, Source* in, int64_t count, std::span<const Link> links);

// Reduces each of `rows` packed rows of `length` elements, at least one, to one element.
using RowLoop = void(std::byte* out, const std::byte* in, int64_t rows, int64_t length);

// The same for the sums of the products of two such inputs, in the same order.
using DotLoop = void(std::byte* out, const std::byte* a, const std::byte* b, int64_t rows,
                     int64_t length);

// Rows of equally spaced elements, with strides in bytes.
struct Patch {
  int64_t rows;
  int64_t row_stride;
  int64_t length;
  int64_t stride;
};
// Copies between a patch and packed rows that begin `pitch` bytes apart.
using CopyLoop = void(std::byte* to, const std::byte* from, const Patch& patch, int64_t pitch);

// Writes the offsets of a patch's elements, packed.
using CountLoop = void(int64_t* to, int64_t first, const Patch& patch);

// A packed result from two matrices whose strides are in elements. `scratch` has room for both
// the right one and the result, each with at least kBlock columns.
using ProductLoop = void(std::byte* out, const std::byte* a, const Patch& left, const std::byte* b,
                         const Patch& right, std::byte* scratch);

// Packs those of 64 elements whose bits are set. It may write all 64 places.
using CompressLoop = void(std::byte* to, const std::byte* from, uint64_t bits);

struct Copies {
  CopyLoop* pack;
  CopyLoop* unpack;
  CountLoop* count;
  CompressLoop* compress;  // null where SIMD does not help
};

struct Signature {
  DType result;
  int arity;
  std::array<DType, kMaxArity> arguments;
};

class KernelRegistry {
 public:
  virtual void add(const char* name, const Signature& signature, MapLoop* loop) = 0;
  virtual void add_reduction(const char* name, DType dtype, RowLoop* loop) = 0;
  virtual void add_dot(DType dtype, DotLoop* loop) = 0;
  virtual void add_product(DType dtype, ProductLoop* loop) = 0;
  virtual void add_chain(DType dtype, ChainLoop* loop) = 0;
  virtual void add_copies(DType dtype, Copies copies) = 0;

 protected:
  ~KernelRegistry() = default;
};

// Compiled once for each SIMD level.
void register_arithmetic(KernelRegistry& registry);
void register_casts(KernelRegistry& registry);
void register_chains(KernelRegistry& registry);
void register_comparisons(KernelRegistry& registry);
void register_copies(KernelRegistry& registry);
void register_halves(KernelRegistry& registry);
void register_logic(KernelRegistry& registry);
void register_products(KernelRegistry& registry);
void register_random(KernelRegistry& registry);
void register_reductions(KernelRegistry& registry);
void register_remainders(KernelRegistry& registry);
void register_transcendental(KernelRegistry& registry);

// Compiled once, since they gain nothing from SIMD. A level may replace some of them.
void register_complex(KernelRegistry& registry);
void register_division(KernelRegistry& registry);
void register_libm(KernelRegistry& registry);
void register_c_math(KernelRegistry& registry);
void register_quad(KernelRegistry& registry);
void register_special(KernelRegistry& registry);

}  // namespace warpbook
