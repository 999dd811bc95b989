// A fused program, bound to loops and with its values assigned to registers.
// numeric/engine/backend.ts describes the instructions.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cpu/kernel_table.h"
#include "cpu/machine_code/chain_code.h"

namespace warpbook {

struct Instruction {
  std::string operation;
  DType dtype;
  std::vector<int> arguments;  // positions of earlier instructions
};

enum class StepKind { Constant, Load, Index, Gather, Apply, Store, Scatter };

struct Step {
  StepKind kind;
  DType dtype;
  std::vector<int> arguments{};
  int slot = -1;          // which constant or operand it uses
  int reg = -1;           // where its tile goes; a constant has a block of its own instead
  int store = -1;         // a Store step into whose operand this step may write directly
  bool last = false;      // nothing but that Store reads the value
  bool may_stay = false;  // a Load whose readers can all take its rows where they lie
  MapLoop* loop = nullptr;
  Copies copies{};
  std::optional<Move> move{};  // how a chain would do it, if one can
  ChainLoop* chain = nullptr;  // runs instead of `loop` where there are links
  std::vector<Link> links{};
  ChainCode code{};  // runs instead of either, where it can

  bool has_value() const { return kind != StepKind::Store && kind != StepKind::Scatter; }
};

struct Reduction {
  int value;
  DType dtype;
  bool adds;
  MapLoop* combine;
  RowLoop* rows;
  Copies copies;
  DotLoop* dots;  // if it adds up what the last step multiplies, does both
};

// All the work of a program that stores one chain's value, or only copies.
struct WholeChain {
  ChainCode code;
  std::vector<int> sources;  // loads and constants
};

struct Program {
  // Throws if the instructions are malformed.
  Program(const std::vector<Instruction>& instructions, const KernelTable& table);

  std::vector<Step> steps;
  std::optional<Reduction> reduction;
  std::optional<WholeChain> whole;
  int operand_count = 0;
  int constant_count = 0;
  int register_count = 0;
  int64_t widest = 1;  // the largest element, in bytes
  int64_t cost = 0;    // of one element, in bytes that a simple step handles
  bool scatters = false;

 private:
  void add_step(const Instruction& instruction, const KernelTable& table);
  void form_chains(int vector_size);
  void find_whole_chain(int vector_size);
  void assign_registers();
};

}  // namespace warpbook
