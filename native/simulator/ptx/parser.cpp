// The top level of a module: variables and the heads of functions.
#include "simulator/ptx/parser.h"

#include <algorithm>
#include <cstring>

#include "cuda/compiler.h"
#include "simulator/device/managed.h"

namespace warpbook::simulator {
namespace {

// The user's source is the first .cu file. The list of files may come after the code.
int64_t find_user_file(std::string_view ptx) {
  for (size_t at = ptx.find(".file"); at != ptx.npos; at = ptx.find(".file", at + 1)) {
    Lexer lexer(ptx.substr(at, ptx.find('\n', at) - at));
    if (lexer.take() == ".file") {
      const std::optional<Literal> number = parse_literal(lexer.take(), false);
      if (number && lexer.peek().ends_with(".cu\"")) {
        return static_cast<int64_t>(number->bits);
      }
    }
  }
  return -1;
}

// `_ZZ6kernelE4tile` is "kernel::tile", of which the user knows "tile".
std::string source_name(std::string_view name) {
  const std::string full = nv::demangle(std::string(name));
  const size_t scope = full.rfind("::");
  return text("`", scope == full.npos ? full : full.substr(scope + 2), "`");
}

uint64_t parse_initial_address(Parser& parser) {
  Lexer& lexer = parser.lexer;
  const bool is_generic = lexer.accept("generic") && lexer.accept("(");
  const std::optional<Symbol> symbol = parser.scopes.find(lexer.take());
  if (!symbol || (symbol->kind != Symbol::IsAddress && symbol->kind != Symbol::IsFunction)) {
    lexer.fail("an initial value names no variable or function");
  }
  if (is_generic) {
    lexer.expect(")");
  }
  if (symbol->kind == Symbol::IsFunction) {
    parser.module.functions_in_data.push_back(static_cast<uint32_t>(symbol->value));
    return start_of(CodeWindow) + symbol->value;
  }
  return symbol->value + (lexer.accept("+") ? lexer.integer() : 0);
}

uint64_t parse_initial_value(Parser& parser, Type type) {
  Lexer& lexer = parser.lexer;
  const bool negated = lexer.accept("-");
  if (const std::optional<Literal> literal = parse_literal(lexer.peek(), negated)) {
    lexer.take();
    if (!lexer.accept("(")) {
      return bits_as(*literal, type);
    }
    // `0xFF00(name)` picks one byte of an address.
    const uint64_t address =
        parse_literal(lexer.peek(), false) ? lexer.integer() : parse_initial_address(parser);
    lexer.expect(")");
    return literal->bits == 0 ? 0 : (address & literal->bits) >> std::countr_zero(literal->bits);
  }
  return parse_initial_address(parser);
}

void parse_initializer(Parser& parser, Type type, Region& region) {
  Lexer& lexer = parser.lexer;
  for (uint64_t filled = 0; lexer.peek() != ";";) {
    if (lexer.accept("{") || lexer.accept("}") || lexer.accept(",")) {
      continue;
    }
    const uint64_t bits = parse_initial_value(parser, type);
    if (filled + type.bytes > region.bytes) {
      lexer.fail("a variable has too many initial values");
    }
    std::memcpy(region.data + filled, &bits, type.bytes);
    filled += type.bytes;
  }
}

using Parameters = std::vector<Declaration>;

Parameters parse_parameters(Lexer& lexer) {
  Parameters parameters;
  if (lexer.accept("(")) {
    while (!lexer.accept(")")) {
      lexer.expect(".param");
      parameters.push_back(parse_declaration(lexer));
      lexer.accept(",");
    }
  }
  return parameters;
}

void parse_tuning(Lexer& lexer, Function& function) {
  while (lexer.peek() != "{" && lexer.peek() != ";") {
    const std::string_view directive = lexer.take();
    if (directive == ".maxntid" || directive == ".reqntid") {
      uint64_t threads = 1;
      do {
        threads = std::min<uint64_t>(threads * lexer.count(1 << 20), kMostThreads);
      } while (lexer.accept(","));
      function.most_threads = static_cast<uint32_t>(threads);
    } else if (directive == ".minnctapersm" || directive == ".maxnreg") {
      lexer.integer();
    } else if (directive != ".noreturn") {
      lexer.fail(text("the simulator lacks the directive `", directive, "`"));
    }
  }
}

void parse_function(Parser& parser, bool is_kernel) {
  auto& [lexer, memory, module, constants, scopes, user_file] = parser;
  const Parameters results = parse_parameters(lexer);
  const std::string_view name = lexer.take();
  std::optional<Symbol> symbol = scopes.find(name);
  if (!symbol || symbol->kind != Symbol::IsFunction) {
    symbol = Symbol{Symbol::IsFunction, module.functions.size()};
    scopes.declare(name, *symbol);
    module.functions.emplace_back();
  }
  Function function;
  function.name = name;
  function.is_kernel = is_kernel;
  scopes.open();
  const auto place = [&](const Parameters& declarations, std::vector<Slot>& slots) {
    for (const Declaration& declaration : declarations) {
      const Slot slot = append_slot(
          lexer, is_kernel ? function.parameter_bytes : function.local_bytes, declaration);
      scopes.declare(declaration.name, {is_kernel ? Symbol::IsKernelParameter : Symbol::IsLocal,
                                        slot.offset, slot.bytes});
      slots.push_back(slot);
    }
  };
  place(results, function.results);
  place(parse_parameters(lexer), function.parameters);
  function.addressable_bytes = function.local_bytes;
  parse_tuning(lexer, function);
  if (lexer.take() == "{") {
    parser.parse_body(function);
  }
  scopes.close();
  if (module.functions[symbol->value].code.empty()) {
    module.functions[symbol->value] = std::move(function);
  }
}

void skip_line(Lexer& lexer, int line) {
  while (!lexer.peek().empty() && lexer.line() == line) {
    lexer.take();
  }
}

}  // namespace

Operand ConstantPool::operand(uint64_t bits) {
  const auto [entry, is_new] = positions_.emplace(bits, constants_.size());
  if (is_new) {
    std::fill_n(constants_.emplace_back().lane, kLanes, bits);
  }
  return {Operand::Constant, false, entry->second};
}

void Parser::parse_variable(std::string_view space, bool is_external) {
  const Declaration declaration = parse_declaration(lexer);
  uint64_t address = shared_address(kDynamicShared);
  if (space != ".shared") {
    if (is_external) {
      lexer.fail(text("nothing defines the variable ", source_name(declaration.name)));
    }
    Region& region =
        module.variables
            .emplace_back(std::make_unique<OwnedRegion>(memory, declaration.bytes, module))
            ->region;
    memory.back(region);
    std::memset(region.data, 0, region.bytes);
    region.name = source_name(declaration.name);
    region.symbol = declaration.name;
    region.managed = declaration.is_managed ? std::make_shared<Managed>(region.bytes) : nullptr;
    region.is_constant = space == ".const";
    address = region.begin;
  } else if (!is_external) {
    if (module.shared.size() == kMostSharedVariables) {
      lexer.fail("a module has more than 1,022 shared variables");
    }
    address = shared_address(module.shared.size());
    module.shared.push_back(
        {source_name(declaration.name), static_cast<uint32_t>(declaration.bytes)});
  }
  scopes.declare(declaration.name, {Symbol::IsAddress, address});
  if (space != ".shared" && lexer.accept("=")) {
    parse_initializer(*this, declaration.type, *memory.near(address));
  }
  lexer.expect(";");
}

std::shared_ptr<Module> load_module(std::string_view ptx, Memory& memory) {
  auto module = std::make_shared<Module>();
  Parser parser(ptx, memory, *module);
  parser.user_file = find_user_file(ptx);
  Lexer& lexer = parser.lexer;
  if (lexer.peek() != ".version") {
    lexer.fail("PTX must start with .version");
  }
  while (!lexer.peek().empty()) {
    const bool is_external = lexer.accept(".extern");
    const int line = lexer.line();
    const std::string_view word = lexer.take();
    if (word == ".entry" || word == ".func") {
      parse_function(parser, word == ".entry");
    } else if (word == ".global" || word == ".const" || word == ".shared") {
      parser.parse_variable(word, is_external);
    } else if (word == ".section") {
      while (lexer.take() != "}") {
      }
    } else if (word == ".address_size") {
      lexer.expect("64");
    } else if (word == ".version" || word == ".target" || word == ".file" || word == ".pragma") {
      skip_line(lexer, line);
    } else if (word != ".visible" && word != ".weak" && word != ".common") {
      lexer.fail(text("the simulator lacks the directive `", word.substr(0, 60), "`"));
    }
  }
  return module;
}

}  // namespace warpbook::simulator
