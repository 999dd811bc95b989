// Decodes requests for the CPU's primitives.
#include "cpu/primitives.h"

#include "addon/request.h"

namespace warpbook {
namespace {

// compile([[operation, dtype code, ...arguments], …])
uint32_t compile(const Napi::CallbackInfo& info) {
  const auto rows = info[0].As<Napi::Array>();
  std::vector<Instruction> instructions;
  for (uint32_t position = 0; position < rows.Length(); ++position) {
    const auto row = rows.Get(position).As<Napi::Array>();
    const auto integer = [&](uint32_t at) { return row.Get(at).As<Napi::Number>().Int32Value(); };
    Instruction instruction{row.Get(0U).As<Napi::String>(), dtype_from(integer(1)), {}};
    for (uint32_t at = 2; at < row.Length(); ++at) {
      instruction.arguments.push_back(integer(at));
    }
    instructions.push_back(std::move(instruction));
  }
  State& state = State::of(info.Env());
  return state.programs.add(std::make_unique<Program>(instructions, state.kernels()));
}

void discard(const Napi::CallbackInfo& info) {
  State::of(info.Env()).programs.remove(info[0].As<Napi::Number>().Uint32Value());
}

void run(const Napi::CallbackInfo& info) {
  Request request(info);
  State& state = State::of(info.Env());
  const Program& program = state.programs.at(request.integer());
  const Interruptible scope(request.integer() != 0);
  Launch& launch = state.launch;
  launch.constants = std::as_bytes(request.numbers(2 * program.constant_count));
  request.read(launch.shape, request.integer());
  launch.operands.resize(program.operand_count);
  for (int slot = 0; slot < program.operand_count; ++slot) {
    request.read(launch.operands[slot], launch.shape.size());
  }
  if (program.reduction) {
    const auto first_axis = static_cast<int>(request.integer());
    const auto last_axis = static_cast<int>(request.integer());
    run_reduce(program, launch, first_axis, last_axis, request.memory());
  } else {
    run_map(program, launch);
  }
}

double apply_to_numbers(const Napi::CallbackInfo& info) {
  const Program& program =
      State::of(info.Env()).programs.at(info[0].As<Napi::Number>().Uint32Value());
  const Step& step = program.steps.back();
  const auto is_float64 = [](const Step& each) { return each.dtype == DType::Float64; };
  if (step.loop == nullptr || step.arguments.size() > 2 || !step.links.empty() ||
      !std::ranges::all_of(program.steps, is_float64)) {
    throw std::invalid_argument("a program is not one step on numbers");
  }
  alignas(64) double blocks[3][kBlock];
  Source in[2];
  for (size_t at = 0; at < step.arguments.size(); ++at) {
    std::ranges::fill(blocks[at], info[at + 1].As<Napi::Number>().DoubleValue());
    in[at] = {reinterpret_cast<const std::byte*>(blocks[at]), 0};
  }
  step.loop(reinterpret_cast<std::byte*>(blocks[2]), in, 1);
  return blocks[2][0];
}

void scan(const Napi::CallbackInfo& info) {
  Request request(info);
  const auto combiner = static_cast<Combiner>(request.integer());
  const DType dtype = request.dtype();
  const Dims shape = request.dims();
  const auto input = request.memory();
  accumulate(combiner, dtype, shape, input, request.memory());
}

void update(const Napi::CallbackInfo& info) {
  Request request(info);
  combine_at({static_cast<Combiner>(request.integer()), request.dtype(), request.integer(),
              request.memory(), request.memory(), request.memory()});
}

void locate(const Napi::CallbackInfo& info) {
  const Interruptible scope;
  Request request(info);
  locate_extremes({request.dtype(), request.integer() != 0, request.integer(), request.integer(),
                   request.operand(1), request.memory()},
                  State::of(info.Env()).kernels());
}

double count_mask(const Napi::CallbackInfo& info) {
  Request request(info);
  const int64_t length = request.integer();
  return static_cast<double>(count_true(request.memory(), length));
}

void compact_mask(const Napi::CallbackInfo& info) {
  Request request(info);
  compact({request.dtype(), request.integer(), request.integer(), request.integer() != 0,
           request.memory(), request.memory(), request.memory()},
          State::of(info.Env()).kernels());
}

void tally_positions(const Napi::CallbackInfo& info) {
  Request request(info);
  const auto positions = request.memory();
  const int64_t length = request.integer();
  const auto counts = request.memory();
  const int64_t bins = request.integer();
  if (request.integer() != 0) {
    weigh(positions, request.memory(), length, counts, bins);
  } else {
    tally(positions, length, counts, bins);
  }
}

void sort(const Napi::CallbackInfo& info) {
  const Interruptible scope;
  Request request(info);
  std::vector<int64_t> wanted;
  for (double place : request.numbers(request.integer())) {
    wanted.push_back(whole(place));
  }
  sort_rows({request.dtype(), request.integer(), request.integer(), request.integer() != 0, wanted,
             request.memory(), request.memory()});
}

void search(const Napi::CallbackInfo& info) {
  const Interruptible scope;
  Request request(info);
  search_sorted({request.dtype(), request.integer() != 0, request.integer(), request.integer(),
                 request.memory(), request.memory(), request.memory()});
}

void factorize_batch(const Napi::CallbackInfo& info) {
  const Interruptible scope;
  Request request(info);
  const Factorization factorization = request.factorization();
  factorize(factorization, {request.memory(), request.memory(), request.memory(), request.memory(),
                            request.memory()});
}

void multiply(const Napi::CallbackInfo& info) {
  const Interruptible scope;
  Request request(info);
  const DType dtype = request.dtype();
  const Dims batch = request.dims();
  const int rank = batch.size() + 2;
  matmul({dtype, batch, request.integer(), request.integer(), request.integer(),
          request.operand(rank), request.operand(rank), request.memory()},
         State::of(info.Env()).kernels());
}

void multiply_by_structure(const Napi::CallbackInfo& info) {
  Request request(info);
  const StructuredProduct product = request.structured_product();
  const auto a = request.memory(), b = request.memory();
  multiply_structured(product, a, b, request.memory());
}

void transform(const Napi::CallbackInfo& info) {
  Request request(info);
  const int64_t kind = request.integer();
  if (kind < 0 || kind > static_cast<int>(FourierKind::ComplexToReal)) {
    throw std::invalid_argument("unknown kind of transform");
  }
  const Dims shape = request.dims();
  fourier({static_cast<FourierKind>(kind), request.integer() != 0, request.integer() != 0,
           request.number(), shape, request.dims(), request.operand(shape.size()),
           request.operand(shape.size())},
          State::of(info.Env()).kernels().level());
}

void interrupt(const Napi::CallbackInfo& info) { Interruptible::request(info[0].ToBoolean()); }

}  // namespace

void export_primitives(Napi::Env env, Napi::Object exports) {
  export_function<interrupt>(env, exports, "interruptArrays");
  export_function<compile>(env, exports, "compile");
  export_function<discard>(env, exports, "discard");
  export_function<run>(env, exports, "run");
  export_function<apply_to_numbers>(env, exports, "applyToNumbers");
  export_function<scan>(env, exports, "scan");
  export_function<update>(env, exports, "combineAt");
  export_function<locate>(env, exports, "locate");
  export_function<count_mask>(env, exports, "count");
  export_function<compact_mask>(env, exports, "compact");
  export_function<tally_positions>(env, exports, "tally");
  export_function<sort>(env, exports, "sort");
  export_function<search>(env, exports, "search");
  export_function<factorize_batch>(env, exports, "factorize");
  export_function<multiply>(env, exports, "matmul");
  export_function<multiply_by_structure>(env, exports, "multiplyStructured");
  export_function<transform>(env, exports, "fft");
}

}  // namespace warpbook
