#include "cpu/program.h"

#include <algorithm>
#include <map>
#include <set>

namespace warpbook {
namespace {

constexpr size_t kMaxSteps = 4096;
constexpr std::string_view kReducePrefix = "reduce_";

void require(bool condition) {
  if (!condition) {
    throw std::invalid_argument("a fused program is malformed");
  }
}

// Roughly, in additions.
int64_t cost_of(const std::string& operation) {
  static const std::set<std::string> simple = {
      "load",    "store",   "add",   "subtract",  "multiply",    "negative",   "less",
      "maximum", "minimum", "equal", "not_equal", "bitwise_and", "bitwise_or", "less_equal",
      "where",   "invert",  "cast",  "index",     "reduce_add"};
  return operation == "constant" ? 0 : simple.contains(operation) ? 1 : 8;
}

// Notes how a chain would do the step, if one can.
void offer_to_chains(Step& step, const std::string& operation) {
  static const std::map<std::string, Move> moves = {
      {"add", Move::Add},           {"subtract", Move::Subtract}, {"multiply", Move::Multiply},
      {"divide", Move::Divide},     {"maximum", Move::Maximum},   {"minimum", Move::Minimum},
      {"bitwise_and", Move::And},   {"bitwise_or", Move::Or},     {"bitwise_xor", Move::Xor},
      {"negative", Move::Negative}, {"absolute", Move::Absolute}, {"sqrt", Move::Sqrt}};
  const bool is_float = step.dtype == DType::Float32 || step.dtype == DType::Float64;
  if (const auto found = moves.find(operation);
      found != moves.end() && (is_float || found->second < Move::Square)) {
    step.move = found->second;
  }
  if (step.move == Move::Multiply && step.arguments[0] == step.arguments[1]) {
    step.move = Move::Square;
    step.arguments.pop_back();
    step.links = {{Move::Load, 0}, {Move::Square, 0}};
  }
}

}  // namespace

Program::Program(const std::vector<Instruction>& instructions, const KernelTable& table) {
  require(!instructions.empty() && instructions.size() <= kMaxSteps);
  for (const Instruction& instruction : instructions) {
    require(!reduction);
    add_step(instruction, table);
  }
  form_chains(table.written_vector_size());
  if (reduction) {
    const Step& last = steps.back();
    // A lone square has two links, and any other product none.
    const bool is_product = last.move == Move::Square
                                ? last.links.size() == 2
                                : last.move == Move::Multiply && last.links.empty();
    if (!is_product || reduction->value != std::ssize(steps) - 1) {
      reduction->dots = nullptr;
    }
  }
  assign_registers();
  for (Step& step : steps) {
    step.may_stay = step.kind == StepKind::Load;
  }
  for (const Step& step : steps) {
    const bool is_dot = reduction && reduction->dots != nullptr && &step == &steps.back();
    for (int argument : step.arguments) {
      steps[argument].may_stay &=
          (step.kind == StepKind::Apply && !is_dot) || step.kind == StepKind::Store;
    }
  }
  if (reduction) {
    steps[reduction->value].may_stay = false;
  }
}

void Program::add_step(const Instruction& instruction, const KernelTable& table) {
  const auto& [operation, dtype, arguments] = instruction;
  require(arguments.size() <= kMaxArity);
  Step step{.kind = StepKind::Apply, .dtype = dtype, .arguments = arguments};
  Signature signature{dtype, static_cast<int>(arguments.size()), {}};
  for (int position = 0; position < signature.arity; ++position) {
    const int argument = arguments[position];
    require(argument >= 0 && argument < std::ssize(steps) && steps[argument].has_value());
    signature.arguments[position] = steps[argument].dtype;
  }
  const auto takes = [&](std::initializer_list<DType> expected) {
    require(std::equal(expected.begin(), expected.end(), signature.arguments.begin(),
                       signature.arguments.begin() + signature.arity));
  };
  const auto use_operand = [&](StepKind kind, std::initializer_list<DType> expected) {
    takes(expected);
    step.kind = kind;
    step.slot = operand_count++;
  };
  step.copies = table.copies(dtype);
  widest = std::max(widest, size_of(dtype));
  cost += cost_of(operation) *
          std::max(size_of(dtype), signature.arity > 0 ? size_of(signature.arguments[0]) : 0);

  if (operation.starts_with(kReducePrefix)) {
    takes({dtype});
    const std::string name = operation.substr(kReducePrefix.size());
    reduction = {arguments[0],
                 dtype,
                 name == "add",
                 table.map_loop(name, {dtype, 2, {dtype, dtype}}),
                 table.row_loop(name, dtype),
                 step.copies,
                 name == "add" ? table.dot_loop(dtype) : nullptr};
    return;
  }
  if (operation == "constant") {
    takes({});
    step.kind = StepKind::Constant;
    step.slot = constant_count++;
  } else if (operation == "load") {
    use_operand(StepKind::Load, {});
  } else if (operation == "index") {
    require(dtype == DType::Int64);
    use_operand(StepKind::Index, {});
  } else if (operation == "gather") {
    use_operand(StepKind::Gather, {DType::Int64});
  } else if (operation == "store") {
    use_operand(StepKind::Store, {dtype});
  } else if (operation == "scatter") {
    use_operand(StepKind::Scatter, {DType::Int64, dtype});
    scatters = true;
  } else {
    step.loop = table.map_loop(operation, signature);
    step.chain = table.chain_loop(dtype);
    if (step.chain != nullptr && signature.arguments[0] == dtype) {
      offer_to_chains(step, operation);
    }
  }
  steps.push_back(step);
}

void Program::assign_registers() {
  const int count = static_cast<int>(steps.size());
  std::vector<int> last_use(count, -1);
  std::vector<int> uses(count, 0);
  for (int position = 0; position < count; ++position) {
    const Step& step = steps[position];
    for (int argument : step.arguments) {
      last_use[argument] = position;
      ++uses[argument];
    }
    if (step.kind == StepKind::Store && steps[step.arguments[0]].kind == StepKind::Apply) {
      steps[step.arguments[0]].store = position;
    }
  }
  if (reduction) {
    last_use[reduction->value] = count;
    ++uses[reduction->value];
  }

  // The register freed last is the likeliest to be in the cache, so it is taken first.
  std::vector<int> free;
  for (int position = 0; position < count; ++position) {
    Step& step = steps[position];
    step.last = step.store >= 0 && uses[position] == 1;
    if (step.kind != StepKind::Constant) {
      if (free.empty()) {
        free.push_back(register_count++);
      }
      step.reg = free.back();
      if (step.has_value()) {
        free.pop_back();
      }
    }
    for (int argument : step.arguments) {
      if (last_use[argument] == position && steps[argument].reg >= 0) {
        free.push_back(steps[argument].reg);
        last_use[argument] = -1;
      }
    }
  }
}

}  // namespace warpbook
