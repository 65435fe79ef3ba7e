//===- PairSearch.cpp - Branch and bound on which lies above --------------===//

#include "PairSearch.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"

using namespace idealloc;
using namespace idealloc::planner;
using namespace llvm;

constexpr Work kPerStep = 10;

PairSearch::PairSearch(const ClashGraph &graph)
    : graph(graph), carried(graph.size()) {
  for (uint32_t buffer : seq(graph.size()))
    addresses.push_back(graph.getLowest(buffer, 0));
}

void PairSearch::decide(const Decision &decision) {
  carried[decision.clash.other].push_back(decisions.size());
  unchecked.assign({decisions.size()});
  decisions.push_back(decision);
}

/// Checks one decision. Fails if that takes a buffer off its pin or above
/// `ceiling`, or shows a buffer to be above itself.
bool PairSearch::propagate(Bytes ceiling, Work &work) {
  const Decision &decision = decisions[unchecked.back()];
  unchecked.pop_back();
  work += kPerStep;
  uint32_t upper = decision.upper;
  Bytes least = decision.clash.getAbove(addresses[decision.clash.other]);
  if (addresses[upper] >= least)
    return true;
  const Buffer &buffer = graph.problem->buffers[upper];
  // The decisions before the last one held, so raising the last one's lower
  // side shows a cycle. If each step of it rises, as it does when no gap keeps
  // some bytes, the cycle can never be met.
  if (buffer.pin ||
      (upper == decisions.back().clash.other && !graph.hasWindows))
    return false;
  trail.emplace_back(upper, addresses[upper]);
  addresses[upper] = graph.getLowest(upper, least);
  append_range(unchecked, carried[upper]);
  return addresses[upper] + buffer.size <= ceiling;
}

/// The pieces of a section that start at or above some address are disjoint, so
/// they end no lower than that address plus all their sizes.
bool PairSearch::sectionsFit(Bytes ceiling, Work &work) const {
  SmallVector<std::pair<Bytes, Bytes>> stack;
  for (ArrayRef<Piece> section : graph.sections) {
    stack.clear();
    for (const Piece &piece : section)
      stack.emplace_back(addresses[piece.row] + piece.shift, piece.buffer.size);
    sort(stack);
    work += kPerStep * static_cast<Work>(stack.size());
    Bytes top = 0;
    for (auto [start, size] : stack)
      top = std::max(top, start) + size;
    if (top > ceiling)
      return false;
  }
  return graph.getHeight(addresses) <= ceiling;
}

/// Returns the lowest clash that is not met, the way round that raises least.
std::optional<PairSearch::Decision> PairSearch::findUnmet(Work &work) const {
  std::optional<Decision> best;
  std::pair<Bytes, Bytes> least{kInfinity, kInfinity};
  for (auto [buffer, clashes] : enumerate(graph.clashes)) {
    work += kPerStep * static_cast<Work>(clashes.size() + 1);
    for (const Clash &clash : clashes) {
      Bytes own = addresses[buffer], other = addresses[clash.other];
      std::pair key(other, clash.getAbove(other) - own);
      if (key < least && !clash.isMet(own, other)) {
        least = key;
        best = {static_cast<uint32_t>(buffer), clash, trail.size(), false};
      }
    }
  }
  return best;
}

/// Reverses the latest decision that has not been. Fails if none is left.
bool PairSearch::backtrack() {
  while (!decisions.empty()) {
    Decision last = decisions.back();
    decisions.pop_back();
    carried[last.clash.other].pop_back();
    for (; trail.size() > last.mark; trail.pop_back())
      addresses[trail.back().first] = trail.back().second;
    if (!last.isReversed) {
      decide(
          {last.clash.other, last.clash.reverse(last.upper), last.mark, true});
      return true;
    }
  }
  return false;
}

/// `best` only falls from call to call, so what was pruned stays pruned.
bool PairSearch::search(Packing &best, Bytes target, Work &work, Work limit) {
  // Only a cycle through gaps that creeps upwards makes a trail this long.
  constexpr size_t kMaxTrail = 1 << 22;
  while (!isExhausted && work < limit && best.height > target) {
    if (trail.size() > kMaxTrail) {
      work = limit;
      break;
    }
    Bytes ceiling = best.height - 1;
    bool isAlive = false;
    if (!unchecked.empty()) {
      isAlive = propagate(ceiling, work);
    } else if (sectionsFit(ceiling, work)) {
      std::optional<Decision> next = findUnmet(work);
      isAlive = next.has_value();
      if (next)
        decide(*next);
      else
        best.improve({addresses, graph.getHeight(addresses), Stage::Exact});
    }
    isExhausted = !isAlive && !backtrack();
  }
  return isExhausted;
}
