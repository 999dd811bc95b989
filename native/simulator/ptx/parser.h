// Reads PTX into a module. Malformed text throws a Fault that names its line.
#pragma once

#include "simulator/ptx/declarations.h"

namespace warpbook::simulator {

// Its variables are allocated in `memory`, which must outlive it.
std::shared_ptr<Module> load_module(std::string_view ptx, Memory& memory);

// Keeps each immediate value once, repeated over the lanes.
class ConstantPool {
 public:
  explicit ConstantPool(Module& module) : constants_(module.constants) {}
  Operand operand(uint64_t bits);

 private:
  std::vector<Register>& constants_;
  std::map<uint64_t, uint32_t> positions_;
};

// What the parts of the parser share.
struct Parser {
  Parser(std::string_view ptx, Memory& memory, Module& module)
      : lexer(ptx), memory(memory), module(module), constants(module) {}

  // Reads a variable in a space that is not a frame's, after the name of the space.
  void parse_variable(std::string_view space, bool is_external);
  // Reads a body, after its opening brace.
  void parse_body(Function& function);

  Lexer lexer;
  Memory& memory;
  Module& module;
  ConstantPool constants;
  Scopes scopes;
  // The number that `.loc` gives to the user's source.
  int64_t user_file = -1;
};

}  // namespace warpbook::simulator
