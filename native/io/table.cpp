#include "io/table.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <string>

namespace warpbook {
namespace {

bool is_blank(char c) { return c == ' ' || c == '\t'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }

// For text that is known to be an unsigned decimal number.
double rounded_value(std::string_view text) {
#ifdef __cpp_lib_to_chars
  double value = 0;
  if (std::from_chars(text.begin(), text.end(), value).ec == std::errc{}) {
    return value;
  }
#endif
  return std::strtod(std::string(text).c_str(), nullptr);
}

FieldKind read_word(std::string_view text, double& value) {
  const auto is = [&](std::string_view word) {
    return std::ranges::equal(text, word, [](char a, char b) { return (a | 0x20) == b; });
  };
  value = is("inf") || is("infinity") ? std::numeric_limits<double>::infinity()
                                      : std::numeric_limits<double>::quiet_NaN();
  return std::isinf(value) || is("nan") ? FieldKind::Plain : FieldKind::Other;
}

FieldKind read_unsigned(std::string_view text, double& value) {
  const char *at = text.data(), *const end = at + text.size();
  uint64_t digits = 0;
  const auto take_digits = [&] {
    const char* first = at;
    for (; at < end && is_digit(*at); ++at) {
      digits = 10 * digits + (*at - '0');
    }
    return at - first;
  };
  const int64_t whole = take_digits();
  const char mark = at < end && (*at == '.' || *at == ',') ? *at++ : 0;
  const int64_t fraction = take_digits();
  if (whole + fraction == 0) {
    return read_word(text, value);
  }
  const bool has_exponent = at < end;
  if (has_exponent) {
    const bool is_marked = (*at++ | 0x20) == 'e';
    at += at < end && (*at == '-' || *at == '+');
    if (!is_marked || take_digits() == 0 || at < end) {
      return FieldKind::Other;
    }
  }

  static constexpr double kPowers[] = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                       1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  if (!has_exponent && whole + fraction <= 15) {
    // Both are exact, so the quotient is correctly rounded.
    value = static_cast<double>(digits) / kPowers[fraction];
  } else if (mark == ',') {
    value = rounded_value(std::string(text).replace(whole, 1, "."));
  } else {
    value = rounded_value(text);
  }
  if (mark == 0) {
    const bool is_exact =
        has_exponent || value < 0x1p53 || (whole <= 19 && static_cast<uint64_t>(value) == digits);
    return is_exact ? FieldKind::Plain : FieldKind::Inexact;
  }
  if (fraction == 3 && whole >= 1 && whole <= 3 && text[0] != '0' && !has_exponent) {
    return mark == '.' ? FieldKind::PointOrThousands : FieldKind::CommaOrThousands;
  }
  return mark == '.' ? FieldKind::Point : FieldKind::Comma;
}

FieldKind read_number(std::string_view text, double& value) {
  value = std::numeric_limits<double>::quiet_NaN();
  for (; !text.empty() && is_blank(text.front()); text.remove_prefix(1)) {
  }
  for (; !text.empty() && is_blank(text.back()); text.remove_suffix(1)) {
  }
  if (text.empty()) {
    return FieldKind::Empty;
  }
  const bool is_negative = text[0] == '-';
  const FieldKind kind = read_unsigned(text.substr(is_negative || text[0] == '+'), value);
  value = is_negative && kind != FieldKind::Other ? -value : value;
  return kind;
}

class Splitter {
 public:
  Splitter(std::string_view text, Dialect dialect, const Fields& out)
      : text_(text), dialect_(dialect), out_(out) {
    for (char c : {'\n', '\r', dialect.comment}) {
      ends_row_[static_cast<uint8_t>(c)] = ends_field_[static_cast<uint8_t>(c)] = c != 0;
    }
    for (char c : dialect.delimiter == 0 ? std::array{' ', '\t'}
                                         : std::array{dialect.delimiter, dialect.delimiter}) {
      ends_field_[static_cast<uint8_t>(c)] = true;
    }
  }

  TableSize run() {
    while (at_ < text_.size()) {
      read_row();
      while (at_ < text_.size() && text_[at_] != '\n' && text_[at_] != '\r') {
        ++at_;
      }
      ++at_;
    }
    out_.row_starts[size_.rows] = size_.fields;
    return size_;
  }

 private:
  bool is_at_row_end() const {
    return at_ == text_.size() || ends_row_[static_cast<uint8_t>(text_[at_])];
  }

  void skip_blanks() {
    while (at_ < text_.size() && is_blank(text_[at_]) && text_[at_] != dialect_.delimiter) {
      ++at_;
    }
  }

  void read_row() {
    skip_blanks();
    if (is_at_row_end()) {
      return;
    }
    out_.row_starts[size_.rows++] = size_.fields;
    for (read_field(); !is_at_row_end(); read_field()) {
      ++at_;
      skip_blanks();
      if (dialect_.delimiter == 0 && is_at_row_end()) {
        return;
      }
    }
  }

  // Moves past a quoted stretch, in which a doubled quote stands for itself.
  void skip_quoted() {
    do {
      const size_t closing = text_.find(dialect_.quote, at_ + 1);
      size_.is_unclosed = closing == text_.npos;
      at_ = size_.is_unclosed ? text_.size() : closing + 1;
    } while (at_ < text_.size() && text_[at_] == dialect_.quote);
  }

  void read_field() {
    const size_t start = at_;
    const bool is_quoted =
        dialect_.quote != 0 && at_ < text_.size() && text_[at_] == dialect_.quote;
    if (is_quoted) {
      skip_quoted();
    }
    size_t end = at_;
    while (end < text_.size() && !ends_field_[static_cast<uint8_t>(text_[end])]) {
      ++end;
    }
    std::string_view content = text_.substr(start, end - start);
    if (is_quoted && !size_.is_unclosed &&
        std::ranges::all_of(text_.substr(at_, end - at_), is_blank)) {
      content = text_.substr(start + 1, at_ - start - 2);
    }
    const size_t field = size_.fields++;
    out_.kinds[field] = read_number(content, out_.values[field]);
    out_.starts[field] = start;
    out_.ends[field] = at_ = end;
  }

  std::string_view text_;
  Dialect dialect_;
  Fields out_;
  std::array<bool, 256> ends_row_{}, ends_field_{};
  size_t at_ = 0;
  TableSize size_;
};

}  // namespace

TableSize measure_table(std::string_view text, Dialect dialect) {
  const char first = dialect.delimiter == 0 ? ' ' : dialect.delimiter;
  const char second = dialect.delimiter == 0 ? '\t' : dialect.delimiter;
  uint32_t breaks = 0, delimiters = 0;
  for (char c : text) {
    breaks += (c == '\n') | (c == '\r');
    delimiters += (c == first) | (c == second);
  }
  return {size_t{breaks} + delimiters + 1, size_t{breaks} + 1};
}

TableSize split_table(std::string_view text, Dialect dialect, const Fields& out) {
  return Splitter(text, dialect, out).run();
}

}  // namespace warpbook
