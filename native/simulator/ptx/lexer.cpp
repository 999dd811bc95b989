#include "simulator/ptx/lexer.h"

#include <algorithm>
#include <bit>
#include <cctype>
#include <charconv>

namespace warpbook::simulator {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_in_word(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) || c == '_' || c == '$' || c == '%' ||
         c == '.';
}

size_t word_length(std::string_view source) {
  size_t end = 0;
  while (end < source.size()) {
    const bool is_exponent_sign =
        end > 1 && (source[end] == '-' || source[end] == '+') && is_digit(source[0]) &&
        !std::isalpha(static_cast<unsigned char>(source[1])) && (source[end - 1] | 0x20) == 'e';
    if (is_in_word(source[end]) || is_exponent_sign) {
      ++end;
    } else if (end > 0 && source.substr(end, 2) == "::") {
      end += 2;
    } else {
      break;
    }
  }
  return end;
}

std::optional<uint64_t> parse_digits(std::string_view digits, int base) {
  uint64_t value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value, base);
  return error == std::errc{} && end == digits.end() ? std::optional(value) : std::nullopt;
}

}  // namespace

void Lexer::skip_blanks() {
  for (;;) {
    size_t length = 0;
    if (rest_.starts_with("//")) {
      length = std::min(rest_.find('\n'), rest_.size());
    } else if (rest_.starts_with("/*")) {
      length = std::min(rest_.find("*/", 2), rest_.size() - 2) + 2;
    } else if (!rest_.empty() && std::isspace(static_cast<unsigned char>(rest_[0]))) {
      length = 1;
    } else {
      return;
    }
    line_ += static_cast<int>(std::count(rest_.begin(), rest_.begin() + length, '\n'));
    rest_.remove_prefix(length);
  }
}

void Lexer::advance() {
  skip_blanks();
  size_t length = std::max<size_t>(word_length(rest_), 1);
  if (rest_.starts_with('"')) {
    length = std::min(rest_.find('"', 1), rest_.size() - 1) + 1;
  }
  token_ = rest_.substr(0, length);
  rest_.remove_prefix(token_.size());
}

std::string_view Lexer::take() {
  const std::string_view taken = token_;
  if (taken.empty()) {
    fail("the text ends too early");
  }
  advance();
  return taken;
}

bool Lexer::accept(std::string_view token) {
  const bool found = token_ == token;
  if (found) {
    advance();
  }
  return found;
}

void Lexer::expect(std::string_view token) {
  if (!accept(token)) {
    fail(text("expected `", token, "` but found `", token_.substr(0, 60), "`"));
  }
}

int64_t Lexer::integer() {
  const bool negated = accept("-");
  const std::optional<Literal> literal = parse_literal(token_, negated);
  if (!literal || literal->kind != Literal::Integer) {
    fail(text("expected a whole number but found `", token_.substr(0, 60), "`"));
  }
  advance();
  return static_cast<int64_t>(literal->bits);
}

uint32_t Lexer::count(uint32_t most) {
  const int64_t value = integer();
  if (value < 0 || value > most) {
    fail(text(value, " is not from 0 to ", most));
  }
  return static_cast<uint32_t>(value);
}

void Lexer::fail(const std::string& problem) const {
  throw Fault(nv::CUDA_ERROR_INVALID_PTX, text("line ", line_, " of the PTX: ", problem));
}

std::optional<Literal> parse_literal(std::string_view token, bool negated) {
  if (token.empty() || !is_digit(token[0])) {
    return std::nullopt;
  }
  const char prefix = token.size() > 2 && token[0] == '0' ? token[1] | 0x20 : ' ';
  Literal literal;
  std::optional<uint64_t> bits;
  if (prefix == 'f' || prefix == 'd') {
    literal.kind = prefix == 'f' ? Literal::Single : Literal::Double;
    bits = parse_digits(token.substr(2), 16);
  } else if (prefix != 'x' && token.find_first_of(".eE") != token.npos) {
    literal.kind = Literal::Double;
    bits = std::bit_cast<uint64_t>(std::strtod(std::string(token).c_str(), nullptr));
  } else {
    token.remove_suffix(token.ends_with('U') ? 1 : 0);
    bits = prefix == 'x' || prefix == 'b' ? parse_digits(token.substr(2), prefix == 'x' ? 16 : 2)
                                          : parse_digits(token, token[0] == '0' ? 8 : 10);
  }
  if (!bits) {
    return std::nullopt;
  }
  const uint64_t sign = uint64_t{1} << (literal.kind == Literal::Single ? 31 : 63);
  literal.bits = !negated ? *bits : literal.kind == Literal::Integer ? -*bits : *bits ^ sign;
  return literal;
}

}  // namespace warpbook::simulator
