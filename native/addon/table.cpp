// Gives JavaScript the splitter of delimited text.
#include "io/table.h"

#include "addon/values.h"

namespace warpbook {
namespace {

// splitTable(bytes, delimiter, quote, comment, ...buffers), with the characters as codes. Without
// buffers it only measures, so that JavaScript allocates and a lack of memory is an ordinary error.
Napi::Array split(const Napi::CallbackInfo& info) {
  const Dialect dialect{number_as<char>(info[1]), number_as<char>(info[2]),
                        number_as<char>(info[3])};
  const auto text = [&] {
    const std::span<std::byte> bytes = bytes_of(info[0]);
    if (bytes.size() > INT32_MAX) {
      throw std::invalid_argument("a table can have at most 2 GiB");
    }
    return std::string_view(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  }();
  const auto sizes = [&](const TableSize& size) {
    return std::array{Napi::Value::From(info.Env(), size.fields),
                      Napi::Value::From(info.Env(), size.rows),
                      Napi::Value::From(info.Env(), size.is_unclosed)};
  };
  const TableSize most = measure_table(text, dialect);
  if (info.Length() == 4) {
    return to_list(info.Env(), sizes(most));
  }
  require_apart({bytes_of(info[0]), memory_of(info[4]), memory_of(info[5]), memory_of(info[6]),
                 memory_of(info[7]), memory_of(info[8])});
  const Fields fields{elements<double>(memory_of(info[4]), most.fields),
                      elements<FieldKind>(memory_of(info[5]), most.fields),
                      elements<uint32_t>(memory_of(info[6]), most.fields),
                      elements<uint32_t>(memory_of(info[7]), most.fields),
                      elements<uint32_t>(memory_of(info[8]), most.rows + 1)};
  return to_list(info.Env(), sizes(split_table(text, dialect, fields)));
}

}  // namespace

void export_table(Napi::Env env, Napi::Object exports) {
  export_function<split>(env, exports, "splitTable");
}

}  // namespace warpbook
