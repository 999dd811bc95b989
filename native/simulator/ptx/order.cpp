// Sorts the strongly connected parts of the flow graph, then does the same inside each loop with
// its header taken out (Bourdoncle's weak topological order).
#include "simulator/ptx/order.h"

#include <algorithm>

namespace warpbook::simulator {
namespace {

// Deeper loops keep the order of the text, which bounds the work.
constexpr int kDeepestLoop = 32;

using Blocks = std::vector<uint32_t>;

class Ranker {
 public:
  explicit Ranker(std::vector<Instruction>& code) : code_(code) {
    Blocks block_at(code.size());
    for (uint32_t at = 0; at < code.size(); ++at) {
      if (code[at].starts_block) {
        nodes_.emplace_back().first = at;
      }
      nodes_.back().last = at;
      block_at[at] = static_cast<uint32_t>(nodes_.size() - 1);
    }
    for (uint32_t block = 0; block < nodes_.size(); ++block) {
      const Instruction& last = code[nodes_[block].last];
      const bool leaves =
          last.flow == Flow::Branch || last.flow == Flow::Return || last.flow == Flow::Exit;
      if (last.flow == Flow::Branch) {
        link(block, block_at[last.target]);
      }
      if (last.is_guarded || !leaves) {
        link(block, block + 1);
      }
    }
  }

  void run() { order({0}, 0, 0); }

 private:
  struct Node {
    uint32_t first = 0, last = 0;
    Blocks next, previous;
    // The part that it has been found to be in, and the last search that saw it.
    uint32_t part = 0, seen = 0;
  };

  void link(uint32_t from, uint32_t to) {
    nodes_[from].next.push_back(to);
    nodes_[to].previous.push_back(from);
  }

  // The blocks of `part` that `roots` reach, in reverse postorder.
  Blocks search(const Blocks& roots, uint32_t part) {
    const uint32_t search = ++counter_;
    Blocks finished;
    std::vector<std::pair<uint32_t, size_t>> stack;
    const auto visit = [&](uint32_t block) {
      if (nodes_[block].part == part && nodes_[block].seen != search) {
        nodes_[block].seen = search;
        stack.emplace_back(block, 0);
      }
    };
    for (uint32_t root : roots) {
      for (visit(root); !stack.empty();) {
        auto& [block, edge] = stack.back();
        if (edge < nodes_[block].next.size()) {
          visit(nodes_[block].next[edge++]);
        } else {
          finished.push_back(block);
          stack.pop_back();
        }
      }
    }
    std::reverse(finished.begin(), finished.end());
    return finished;
  }

  // Kosaraju's method: what reaches a block backwards, and is not yet placed, is its loop.
  void order(const Blocks& roots, uint32_t part, int depth) {
    for (uint32_t header : search(roots, part)) {
      if (nodes_[header].part != part) {
        continue;
      }
      const uint32_t loop = ++counter_;
      Blocks members{header};
      nodes_[header].part = ++counter_;
      for (size_t at = 0; at < members.size(); ++at) {
        for (uint32_t block : nodes_[members[at]].previous) {
          if (nodes_[block].part == part && nodes_[block].seen != 0) {
            nodes_[block].part = loop;
            members.push_back(block);
          }
        }
      }
      emit(header);
      if (depth < kDeepestLoop) {
        order(nodes_[header].next, loop, depth + 1);
      } else {
        std::sort(members.begin() + 1, members.end());
        std::for_each(members.begin() + 1, members.end(), [&](uint32_t block) { emit(block); });
      }
    }
  }

  void emit(uint32_t block) {
    for (uint32_t at = nodes_[block].first; at <= nodes_[block].last; ++at) {
      code_[at].rank = next_rank_++;
    }
  }

  std::vector<Instruction>& code_;
  std::vector<Node> nodes_;
  uint32_t counter_ = 0, next_rank_ = 0;
};

}  // namespace

void rank_instructions(std::vector<Instruction>& code) {
  code[0].starts_block = true;
  for (size_t at = 0; at + 1 < code.size(); ++at) {
    if (code[at].flow == Flow::Branch) {
      code[code[at].target].starts_block = true;
    }
    code[at + 1].starts_block |= code[at].flow != Flow::Plain;
  }
  Ranker(code).run();
}

}  // namespace warpbook::simulator
