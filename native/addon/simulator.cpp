// What only the simulator offers: `check`, `analyze` and interrupts.
#include "simulator/simulator.h"

#include "addon/values.h"
#include "simulator/fault.h"

namespace warpbook {
namespace {

using simulator::Inspection;

// The typed arrays are read last, once no getter can detach them.
Inspection inspection_of(Napi::Value value) {
  const auto field = [](Napi::Value object, const char* name) -> Napi::Value {
    return object.As<Napi::Object>().Get(name);
  };
  Inspection inspection;
  inspection.ptx = string_of(field(value, "ptx"));
  inspection.kernel = string_of(field(value, "kernel"));
  inspection.grid = numbers_of<3>(field(value, "grid"));
  inspection.block = numbers_of<3>(field(value, "block"));
  inspection.shared_bytes = number_as<uint32_t>(field(value, "shared"));
  const std::span<std::byte> parameters = bytes_of(field(value, "parameters"));
  inspection.parameters.assign(parameters.begin(), parameters.end());
  inspection.returns = list_of(field(value, "returns"), number_as<int>);
  inspection.pointers = list_of(field(value, "pointers"), [&](Napi::Value item) {
    return Inspection::Pointer{number_as<uint64_t>(field(item, "position")),
                               number_as<uint64_t>(field(item, "buffer")),
                               number_as<uint64_t>(field(item, "offset"))};
  });
  std::vector<Napi::Value> contents;
  inspection.buffers = list_of(field(value, "buffers"), [&](Napi::Value item) {
    contents.push_back(field(item, "contents"));
    return Inspection::Buffer{{},
                              string_of(field(item, "name")),
                              number_as<uint32_t>(field(item, "phase")),
                              field(item, "isBlank").ToBoolean()};
  });
  for (size_t at = 0; at < contents.size(); ++at) {
    inspection.buffers[at].contents = bytes_of(contents[at]);
  }
  return inspection;
}

template <class Tool>
auto run_tool(const Napi::CallbackInfo& info, Tool tool) {
  try {
    return tool(inspection_of(info[0]));
  } catch (const simulator::Fault& fault) {
    throw_status(info.Env(), "inspection", fault.status, fault.what());
  }
}

Napi::Array check(const Napi::CallbackInfo& info) {
  std::vector<Napi::Object> problems;
  for (const simulator::Problem& problem : run_tool(info, simulator::check)) {
    Napi::Object& object = problems.emplace_back(Napi::Object::New(info.Env()));
    object.Set("kind", problem.kind);
    object.Set("line", problem.line);
    object.Set("thread", to_list(info.Env(), problem.thread));
    object.Set("block", to_list(info.Env(), problem.block));
    object.Set("message", problem.message);
  }
  return to_list(info.Env(), problems);
}

Napi::Array analyze(const Napi::CallbackInfo& info) {
  std::vector<Napi::Object> lines;
  for (const auto& [line, counters] : run_tool(info, simulator::analyze)) {
    Napi::Object& object = lines.emplace_back(Napi::Object::New(info.Env()));
    object.Set("line", line);
    object.Set("globalLoadRequests", counters.global_load_requests);
    object.Set("globalLoadSectors", counters.global_load_sectors);
    object.Set("globalStoreRequests", counters.global_store_requests);
    object.Set("globalStoreSectors", counters.global_store_sectors);
    object.Set("bankConflicts", counters.bank_conflicts);
    object.Set("divergentBranches", counters.divergent_branches);
    object.Set("instructions", counters.instructions);
  }
  return to_list(info.Env(), lines);
}

void interrupt(const Napi::CallbackInfo&) { simulator::interrupt(); }

void configure_simulator(const Napi::CallbackInfo& info) {
  simulator::configure(number_as<int>(info[0]), info[1].ToBoolean());
}

}  // namespace

void export_simulator(Napi::Env env, Napi::Object exports) {
  export_function<check>(env, exports, "check");
  export_function<analyze>(env, exports, "analyze");
  export_function<interrupt>(env, exports, "interruptSimulator");
  export_function<configure_simulator>(env, exports, "configureSimulator");
}

}  // namespace warpbook
