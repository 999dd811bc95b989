// Splits PTX into words and punctuation.
#pragma once

#include <optional>
#include <string_view>

#include "simulator/fault.h"

namespace warpbook::simulator {

// A word runs through dots, so `ld.global.f32`, `%tid.x` and `1.5e-3` are each one token.
class Lexer {
 public:
  explicit Lexer(std::string_view source) : rest_(source) { advance(); }

  // Empty at the end.
  std::string_view peek() const { return token_; }
  // Throws at the end.
  std::string_view take();
  bool accept(std::string_view token);
  void expect(std::string_view token);
  // A whole number, with an optional sign.
  int64_t integer();
  // The same, refused outside [0, most].
  uint32_t count(uint32_t most);
  int line() const { return line_; }

  [[noreturn]] void fail(const std::string& problem) const;

 private:
  void advance();
  void skip_blanks();

  std::string_view rest_;
  std::string_view token_;
  int line_ = 1;
};

struct Literal {
  enum Kind { Integer, Single, Double } kind = Integer;
  uint64_t bits = 0;
};

// Nothing if the token is not a number.
std::optional<Literal> parse_literal(std::string_view token, bool negated);

}  // namespace warpbook::simulator
