// Encodes the few x86-64 instructions that chains need, by volume 2 of Intel's manual.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <vector>

namespace warpbook::x86 {

enum Register { rax, rcx, rdx, rbx, rsp, rbp, rsi, rdi, r8, r9, r10, r11, r12, r13, r14, r15 };

// What an instruction's r/m field names: one of the first 16 registers, or a place in memory.
struct Place {
  int base;
  bool is_memory = false;
  int index = rsp;  // which stands for none
  int32_t displacement = 0;
};

inline Place at(Register base, size_t displacement = 0) {
  return {base, true, rsp, static_cast<int32_t>(displacement)};
}
inline Place at(Register base, Register index) { return {base, true, index}; }

struct VectorOpcode {
  enum Map { k0F = 1, k0F38, k0F3A };
  Map map;
  uint8_t byte;
  bool has_66 = true;
};

class Assembler {
 public:
  // Vectors of 64 bytes take AVX-512's encoding, which names the size of a lane too.
  Assembler(int vector_size, int lane_size) : vector_size_(vector_size), lane_size_(lane_size) {}

  const std::vector<uint8_t>& code() const { return code_; }
  int here() const { return static_cast<int>(code_.size()); }

  void bytes(std::initializer_list<int> values) {
    code_.insert(code_.end(), values.begin(), values.end());
  }

  void load(Register to, Place from) { integer(0x8B, to, from); }
  void load(Register to, const void* address) {
    bytes({0x48 | to >> 3, 0xB8 | (to & 7)});
    number(reinterpret_cast<uintptr_t>(address), 8);
  }
  void add(Register to, Place from) { integer(0x03, to, from); }
  void add(Place to, Register from) { integer(0x01, from, to); }
  void add(Place to, int8_t value) { integer(0x83, 0, to), bytes({value}); }
  void mask(Register to, int8_t value) { integer(0x83, 4, {to}), bytes({value}); }
  void invert(Register to) { integer(0xF7, 2, {to}); }
  void clear(Register to) { integer(0x33, to, {to}); }
  void compare(Register left, Register right) { integer(0x3B, left, {right}); }
  void push(Register from) { bytes({0x40 | from >> 3, 0x50 | (from & 7)}); }
  void pop(Register to) { bytes({0x40 | to >> 3, 0x58 | (to & 7)}); }

  enum Condition { kNotZero = 5, kLess = 12, kNotLess = 13 };
  // Gives the end of the instruction, for `aim`.
  int jump(Condition condition, int target = 0) {
    bytes({0x0F, 0x80 | condition, 0, 0, 0, 0});
    aim(here(), target);
    return here();
  }
  void aim(int jump, int target) {
    for (int byte = 0; byte < 4; ++byte) {
      code_[jump - 4 + byte] = static_cast<uint8_t>((target - jump) >> 8 * byte);
    }
  }

  // `reg = first ∘ second`. Without a first operand, that is 0. Only AVX-512 has a `mask`.
  void vector(VectorOpcode opcode, int reg, int first, Place second, int mask = 0) {
    const int high_bits = ~high_bits_of(reg, second) << 5 & 0xE0;
    const int operand = (~first & 15) << 3 | 4 | opcode.has_66;
    if (vector_size_ == 64) {
      bytes({0x62, high_bits | 0x10 | opcode.map, (lane_size_ == 8) << 7 | operand, 0x48 | mask});
    } else {
      bytes({0xC4, high_bits | opcode.map, operand});
    }
    bytes({opcode.byte});
    operands(reg, second);
  }

 private:
  static int high_bits_of(int reg, Place place) {
    return (reg >> 3) << 2 | (place.index >> 3) << 1 | place.base >> 3;
  }

  void integer(int opcode, int reg, Place place) {
    bytes({0x48 | high_bits_of(reg, place), opcode});
    operands(reg, place);
  }

  // AVX-512 scales a displacement of one byte, so only 0 is written as one.
  void operands(int reg, Place place) {
    if (!place.is_memory) {
      bytes({0xC0 | (reg & 7) << 3 | (place.base & 7)});
      return;
    }
    const bool is_long = place.displacement != 0;
    bytes({(is_long ? 0x84 : 0x44) | (reg & 7) << 3, (place.index & 7) << 3 | (place.base & 7)});
    number(place.displacement, is_long ? 4 : 1);
  }

  void number(uint64_t value, int size) {
    for (int byte = 0; byte < size; ++byte) {
      code_.push_back(static_cast<uint8_t>(value >> 8 * byte));
    }
  }

  int vector_size_;
  int lane_size_;
  std::vector<uint8_t> code_;
};

}  // namespace warpbook::x86
