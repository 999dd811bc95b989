// Writes a chain's loop for AVX2 or AVX-512.
//
// A row's first and last vectors are computed before any is stored, and stored last. Those between
// them then start on a multiple of their size, and overlap the two where they must. So a row needs
// no mask and no tail, even when it is written in place.
#include <algorithm>
#include <cstddef>
#include <ranges>

#include "cpu/machine_code/assembler.h"
#include "cpu/machine_code/chain_code.h"

namespace warpbook {
namespace {

using namespace x86;
using enum VectorOpcode::Map;

constexpr Register kArgument = rdi, kOut = rsi, kColumn = rcx, kLastColumn = rdx, kSpare = rax;
// For the sources' rows. Any more are fetched at each use.
constexpr Register kPointers[] = {r8, r9, r10, r11, rbx, rbp, r12, r13, r14, r15};
// The others belong to the caller.
constexpr int kFreePointers = 4;

enum Vector { kMiddle, kFirst, kLast, kOperand, kTest, kExtreme, kFirstSaved, kVectorCount = 16 };
constexpr int kMask = 1;

// A float32 takes the upper half.
constexpr uint64_t kSign = uint64_t{1} << 63, kMagnitude = ~kSign;

constexpr VectorOpcode kAnd{k0F, 0xDB}, kOr{k0F, 0xEB}, kXor{k0F, 0xEF};

constexpr size_t place_of(int source) { return offsetof(ChainRows, in) + source * sizeof(Strip); }
constexpr size_t kPitch = offsetof(Strip, pitch);

class ChainWriter {
 public:
  ChainWriter(DType dtype, std::span<const Link> links, ChainVariant variant)
      : links_(links),
        variant_(variant),
        size_(static_cast<int>(size_of(dtype))),
        is_float_(dtype == DType::Float32 || dtype == DType::Float64),
        has_masks_(variant.vector_size == 64),
        code_(variant.vector_size, size_) {
    int vector = kFirstSaved;
    for (const auto [move, source] : links) {
      if (move == Move::Save) {
        vector = std::max(vector, saved(source) + 1);
      } else if (move < Move::Square && source < kMaxSources) {
        homes_.resize(std::max<size_t>(homes_.size(), source + 1), -1);
      }
    }
    for (int source = 0; source < std::ssize(homes_); ++source) {
      if (is_repeated(source)) {
        homes_[source] = vector < kVectorCount ? vector++ : -1;
      } else if (pointers_ < std::ssize(kPointers)) {
        homes_[source] = kPointers[pointers_++];
      }
    }
  }

  std::vector<uint8_t> write() {
    const auto borrowed = std::span(kPointers).first(pointers_) | std::views::drop(kFreePointers);
    code_.bytes({0xF3, 0x0F, 0x1E, 0xFA});  // endbr64
    std::ranges::for_each(borrowed, [&](Register each) { code_.push(each); });
    code_.load(kOut, at(kArgument, offsetof(ChainRows, out)));
    code_.load(kLastColumn, at(kArgument, offsetof(ChainRows, bytes)));
    code_.add({kLastColumn}, static_cast<int8_t>(-variant_.vector_size));
    for (int source = 0; source < std::ssize(homes_); ++source) {
      if (has_pointer(source)) {
        code_.load(Register(homes_[source]), at(kArgument, place_of(source)));
      }
    }
    const int start = code_.here();
    write_row();
    go_to_next_row();
    code_.add(at(kArgument, offsetof(ChainRows, rows)), int8_t{-1});
    code_.jump(Assembler::kNotZero, start);
    std::ranges::for_each(borrowed | std::views::reverse, [&](Register each) { code_.pop(each); });
    code_.bytes({0xC5, 0xF8, 0x77, 0xC3});  // vzeroupper, ret
    return is_possible_ ? code_.code() : std::vector<uint8_t>{};
  }

 private:
  static int saved(int source) { return kFirstSaved + source - kMaxSources; }
  bool is_repeated(int source) const { return (variant_.repeated >> source & 1) != 0; }
  bool has_pointer(int source) const { return !is_repeated(source) && homes_[source] >= 0; }

  // The "ps" or "pd" form of an instruction.
  VectorOpcode packed(uint8_t byte) const { return {k0F, byte, size_ == 8}; }
  uint8_t by_size(uint8_t one, uint8_t four, uint8_t eight) const {
    return size_ == 1 ? one : size_ == 4 ? four : eight;
  }

  void write_row() {
    for (int source = 0; source < std::ssize(homes_); ++source) {
      if (is_repeated(source) && homes_[source] >= 0) {
        code_.load(kSpare, at(kArgument, place_of(source)));
        broadcast(homes_[source]);
      }
    }
    code_.clear(kColumn);
    write_links(kFirst);
    code_.load(kColumn, Place{kLastColumn});
    write_links(kLast);

    code_.load(kColumn, Place{kOut});
    code_.invert(kColumn);
    code_.mask(kColumn, static_cast<int8_t>(variant_.vector_size - 1));
    code_.add({kColumn}, int8_t{1});
    code_.compare(kColumn, kLastColumn);
    const int skip = code_.jump(Assembler::kNotLess);
    write_links(kMiddle);
    code_.vector(packed(variant_.streams ? 0x2B : 0x11), kMiddle, 0, at(kOut, kColumn));
    code_.add({kColumn}, static_cast<int8_t>(variant_.vector_size));
    code_.compare(kColumn, kLastColumn);
    code_.jump(Assembler::kLess, skip);
    code_.aim(skip, code_.here());

    code_.vector(packed(0x11), kFirst, 0, at(kOut));
    code_.vector(packed(0x11), kLast, 0, at(kOut, kLastColumn));
  }

  void go_to_next_row() {
    code_.add(kOut, at(kArgument, offsetof(ChainRows, out) + kPitch));
    for (int source = 0; source < std::ssize(homes_); ++source) {
      const Place pitch = at(kArgument, place_of(source) + kPitch);
      if (has_pointer(source)) {
        code_.add(Register(homes_[source]), pitch);
      } else {
        code_.load(kSpare, pitch);
        code_.add(at(kArgument, place_of(source)), kSpare);
      }
    }
  }

  // Of the element at kSpare.
  void broadcast(int to) { code_.vector({k0F38, by_size(0x78, 0x58, 0x59)}, to, 0, at(kSpare)); }

  void copy(int to, Place from) {
    if (from.is_memory || from.base != to) {
      code_.vector(packed(0x10), to, 0, from);
    }
  }

  int in_register(Place operand) {
    if (operand.is_memory) {
      copy(kOperand, operand);
    }
    return operand.is_memory ? kOperand : operand.base;
  }

  // Valid until the next call.
  Place fetch(int source) {
    if (source >= kMaxSources) {
      return {saved(source)};
    }
    if (const int home = homes_[source]; home >= 0) {
      return is_repeated(source) ? Place{home} : at(Register(home), kColumn);
    }
    code_.load(kSpare, at(kArgument, place_of(source)));
    if (!is_repeated(source)) {
      return at(kSpare, kColumn);
    }
    broadcast(kOperand);
    return {kOperand};
  }

  void write_links(int held) {
    for (const auto [move, source] : links_) {
      if (move == Move::Save) {
        copy(saved(source), {held});
      } else if (move == Move::Load) {
        copy(held, fetch(source));
      } else if (move >= Move::Square) {
        write_unary(move, held);
      } else if (const Move plain = reversed(move); plain < move) {
        write_binary(plain, held, in_register(fetch(source)), {held});
      } else {
        write_binary(move, held, held, fetch(source));
      }
    }
  }

  void write_unary(Move move, int held) {
    if (move == Move::Square) {
      write_binary(Move::Multiply, held, held, {held});
    } else if (move == Move::Sqrt) {
      code_.vector(packed(0x51), held, 0, {held});
    } else {
      const uint64_t* bits = move == Move::Negative ? &kSign : &kMagnitude;
      code_.load(kSpare, reinterpret_cast<const std::byte*>(bits) + 8 - size_);
      broadcast(kOperand);
      code_.vector(move == Move::Negative ? kXor : kAnd, held, held, {kOperand});
    }
  }

  void write_binary(Move move, int to, int left, Place right) {
    const auto either = [&](uint8_t of_floats, VectorOpcode of_integers) {
      code_.vector(is_float_ ? packed(of_floats) : of_integers, to, left, right);
    };
    switch (move) {
      case Move::Add:
        return either(0x58, {k0F, by_size(0xFC, 0xFE, 0xD4)});
      case Move::Subtract:
        return either(0x5C, {k0F, by_size(0xF8, 0xFA, 0xFB)});
      case Move::Multiply:
        is_possible_ &= is_float_ || size_ == 4 || (size_ == 8 && has_masks_);
        return either(0x59, {k0F38, 0x40});
      case Move::Divide:
        return code_.vector(packed(0x5E), to, left, right);
      case Move::And:
      case Move::Or:
      case Move::Xor:
        return code_.vector(move == Move::And  ? kAnd
                            : move == Move::Or ? kOr
                                               : kXor,
                            to, left, right);
      default:
        return write_extreme(move == Move::Maximum, to, left, right);
    }
  }

  void write_extreme(bool is_maximum, int to, int left, Place right) {
    if (is_float_) {
      // The instruction gives the right operand if either is NaN, and a NaN on the left must stay.
      constexpr int kUnordered = 3, kOrdered = 7;
      const VectorOpcode extreme = packed(is_maximum ? 0x5F : 0x5D);
      code_.vector(packed(0xC2), has_masks_ ? kMask : kTest, left, {left});
      code_.bytes({has_masks_ ? kOrdered : kUnordered});
      if (has_masks_) {
        copy(kTest, {left});
        code_.vector(extreme, kTest, left, right, kMask);
        copy(to, {kTest});
      } else {
        code_.vector(extreme, kExtreme, left, right);
        blend(to, kExtreme, {left});
      }
    } else if (size_ == 8 && !has_masks_) {
      const int other = in_register(right);
      code_.vector({k0F38, 0x37}, kTest, left, {other});
      blend(to, is_maximum ? other : left, {is_maximum ? left : other});
    } else if (size_ == 1) {
      code_.vector({k0F, static_cast<uint8_t>(is_maximum ? 0xDE : 0xDA)}, to, left, right);
    } else {
      code_.vector({k0F38, static_cast<uint8_t>(is_maximum ? 0x3D : 0x39)}, to, left, right);
    }
  }

  // to = kTest ? chosen : otherwise
  void blend(int to, int otherwise, Place chosen) {
    code_.vector({k0F3A, by_size(0, 0x4A, 0x4B)}, to, otherwise, chosen);
    code_.bytes({kTest << 4});
  }

  std::span<const Link> links_;
  ChainVariant variant_;
  int size_;
  bool is_float_;
  bool has_masks_;
  Assembler code_;
  std::vector<int> homes_;  // each source's register, or -1
  int pointers_ = 0;
  bool is_possible_ = true;
};

}  // namespace

std::vector<uint8_t> write_chain(DType dtype, std::span<const Link> links, ChainVariant variant) {
  return ChainWriter(dtype, links, variant).write();
}

}  // namespace warpbook
