// Joins arithmetic whose values have one reader into chains. A chain is one step,
// and its inner values never go to a tile.
#include <algorithm>

#include "cpu/program.h"

namespace warpbook {
namespace {

class Chainer {
 public:
  explicit Chainer(Program& program) : steps_(program.steps), notes_(steps_.size()) {
    for (const Step& step : steps_) {
      for (int argument : step.arguments) {
        ++notes_[argument].readers;
      }
    }
    if (program.reduction) {
      notes_[program.reduction->value].readers += 2;
    }
  }

  // Returns the position that each step has afterwards.
  std::vector<int> run() {
    choose_inner_steps();
    std::vector<Step> kept;
    std::vector<int> positions(steps_.size(), -1);
    for (int position = 0; position < std::ssize(steps_); ++position) {
      if (notes_[position].is_inner) {
        continue;
      }
      Step step = steps_[position];
      if (std::ranges::any_of(step.arguments, [&](int at) { return notes_[at].is_inner; })) {
        step.arguments.clear();
        step.links.clear();
        emit(step, steps_[position], 0);
      }
      for (int& argument : step.arguments) {
        argument = positions[argument];
      }
      positions[position] = static_cast<int>(kept.size());
      kept.push_back(std::move(step));
    }
    steps_ = std::move(kept);
    return positions;
  }

 private:
  struct Note {
    int readers = 0;
    int sources = 0;  // that its chain reads
    int saved = 0;    // how many values its chain sets aside at once
    bool is_inner = false;
  };

  void choose_inner_steps() {
    // A step must not move past a write, which could change what it reads.
    int last_write = -1;
    for (int position = 0; position < std::ssize(steps_); ++position) {
      const Step& step = steps_[position];
      last_write = step.has_value() ? last_write : position;
      if (!step.move) {
        continue;
      }
      Note& note = notes_[position];
      note.sources = static_cast<int>(step.arguments.size());
      int below = 0;
      for (int argument : step.arguments) {
        Note& inner = notes_[argument];
        inner.is_inner = steps_[argument].move && inner.readers == 1 && argument > last_write &&
                         note.sources + inner.sources - 1 <= kMaxSources &&
                         inner.saved + below <= kMaxSaved;
        if (inner.is_inner) {
          note.sources += inner.sources - 1;
          note.saved = std::max(note.saved, inner.saved + below++);
        }
      }
    }
  }

  // Adds the links that leave the value of `step` in the registers. `depth` values are set aside.
  void emit(Step& chain, const Step& step, int depth) const {
    const auto read = [&](Move move, int argument) {
      chain.links.push_back({move, static_cast<uint8_t>(chain.arguments.size())});
      chain.arguments.push_back(argument);
    };
    const int left = step.arguments.front();
    const int right = step.arguments.back();
    if (!notes_[left].is_inner && notes_[right].is_inner) {
      emit(chain, steps_[right], depth);
      read(reversed(*step.move), left);
      return;
    }
    if (notes_[left].is_inner) {
      emit(chain, steps_[left], depth);
    } else {
      read(Move::Load, left);
    }
    if (step.arguments.size() == 1) {
      chain.links.push_back({*step.move, 0});
    } else if (!notes_[right].is_inner) {
      read(*step.move, right);
    } else {
      const auto slot = static_cast<uint8_t>(kMaxSources + depth);
      chain.links.push_back({Move::Save, slot});
      emit(chain, steps_[right], depth + 1);
      chain.links.push_back({reversed(*step.move), slot});
    }
  }

  std::vector<Step>& steps_;
  std::vector<Note> notes_;
};

}  // namespace

void Program::form_chains(int vector_size) {
  const std::vector<int> positions = Chainer(*this).run();
  if (reduction) {
    reduction->value = positions[reduction->value];
  }
  for (Step& step : steps) {
    if (step.move) {
      const std::vector<Link> lone = {
          {Move::Load, 0}, {*step.move, static_cast<uint8_t>(step.arguments.size() - 1)}};
      step.code = {step.dtype, step.links.empty() ? lone : step.links, vector_size};
    }
  }
  find_whole_chain(vector_size);
}

void Program::find_whole_chain(int vector_size) {
  const Step& store = steps.back();
  if (store.kind != StepKind::Store || reduction) {
    return;
  }
  const Step& value = steps[store.arguments[0]];
  const auto is_leaf = [](const Step& step) {
    return step.kind == StepKind::Load || step.kind == StepKind::Constant;
  };
  const auto others = std::ssize(steps) - std::ranges::count_if(steps, is_leaf);
  if (value.move && others == 2) {
    whole = {value.code, value.arguments};
  } else if (is_leaf(value) && others == 1 && alignment_of(value.dtype) == size_of(value.dtype)) {
    // To a copy, only the size of an element matters.
    for (DType dtype : {DType::UInt8, DType::Int32, DType::Int64}) {
      if (size_of(dtype) == size_of(value.dtype)) {
        whole = {{dtype, {{Move::Load, 0}}, vector_size}, store.arguments};
      }
    }
  }
}

}  // namespace warpbook
