// Splits delimited UTF-8 text into fields, and reads those that are numbers.
// numeric/np/io/cells.ts is the other side.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace warpbook {

// A zero character stands for none. With no delimiter, runs of blanks part the fields.
struct Dialect {
  char delimiter, quote, comment;
};

enum class FieldKind : uint8_t {
  Empty,
  // A number without a decimal mark.
  Plain,
  Point,
  Comma,
  // Like 1.234 or 1,234, where the mark might part thousands. It is read as the decimal mark.
  PointOrThousands,
  CommaOrThousands,
  // A whole number that a double cannot hold exactly.
  Inexact,
  Other,
};

// `row_starts` counts fields, and has one entry more than there are rows. `starts` counts bytes.
struct Fields {
  std::span<double> values;
  std::span<FieldKind> kinds;
  std::span<uint32_t> starts, ends, row_starts;
};

struct TableSize {
  size_t fields = 0, rows = 0;
  // The last field opens a quote that is never closed.
  bool is_unclosed = false;
};

// At least the room that `split_table` needs.
TableSize measure_table(std::string_view text, Dialect dialect);

// Lines with nothing on them give no row.
TableSize split_table(std::string_view text, Dialect dialect, const Fields& out);

}  // namespace warpbook
