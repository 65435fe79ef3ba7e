//===- Clashes.cpp - A problem as pairs that must not meet ----------------===//

#include "Clashes.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVector.h"

using namespace idealloc;
using namespace idealloc::planner;
using namespace llvm;

/// The pairs, and the pieces of all sections, take about 100 MB at this count.
constexpr size_t kMaxEntries = 1 << 20;

std::optional<ClashGraph> ClashGraph::build(const Problem &problem) {
  std::vector<Piece> pieces = getPieces(problem);
  erase_if(pieces, [](const Piece &piece) { return piece.buffer.isEmpty(); });
  stable_sort(pieces, [](const Piece &a, const Piece &b) {
    return a.buffer.lower < b.buffer.lower;
  });
  std::vector<SmallVector<size_t, 1>> groups(problem.buffers.size());
  if (problem.hasBanks())
    for (auto [group, members] : enumerate(problem.apart))
      for (size_t member : members)
        groups[member].push_back(group);

  ClashGraph graph{&problem, {}, {}};
  graph.hasWindows =
      any_of(problem.gaps, [](const Gap &gap) { return gap.from < gap.to; });
  graph.clashes.resize(problem.buffers.size());
  std::vector<Piece> live;
  size_t entries = 0;
  for (const Piece &piece : pieces) {
    auto hasEnded = [&](const Piece &other) {
      return other.buffer.upper <= piece.buffer.lower;
    };
    if (any_of(live, hasEnded)) {
      entries += graph.sections.emplace_back(live).size();
      erase_if(live, hasEnded);
    }
    entries += live.size();
    if (entries > kMaxEntries)
      return std::nullopt;
    for (const Piece &other : live) {
      bool isApart = any_of(groups[piece.row], [&](size_t group) {
        return is_contained(groups[other.row], group);
      });
      Clash clash{
          static_cast<uint32_t>(other.row), piece.shift,
          piece.shift + piece.buffer.size,  other.shift,
          other.shift + other.buffer.size,  isApart ? problem.bankSize : 1};
      graph.clashes[piece.row].push_back(clash);
      graph.clashes[other.row].push_back(clash.reverse(piece.row));
    }
    live.push_back(piece);
  }
  graph.sections.push_back(std::move(live));
  return graph;
}

Bytes ClashGraph::getLowest(uint32_t buffer, Bytes from) const {
  const Buffer &own = problem->buffers[buffer];
  Bytes start = problem->startAddress;
  return own.pin ? start + *own.pin
                 : alignUp(std::max(from, start), own.alignment);
}

Bytes ClashGraph::getHeight(ArrayRef<Bytes> addresses) const {
  Bytes height = problem->startAddress;
  for (auto [buffer, address] : zip_equal(problem->buffers, addresses))
    if (!buffer.isEmpty())
      height = std::max(height, address + buffer.size);
  return height;
}

Packing ClashGraph::fit(ArrayRef<uint32_t> order, Work &work) const {
  constexpr Bytes kUnplaced = -1;
  constexpr Work kPerBuffer = 40, kPerClash = 25;
  std::vector<Bytes> addresses(size(), kUnplaced);
  for (auto [index, buffer] : enumerate(problem->buffers))
    if (buffer.pin)
      addresses[index] = getLowest(index, 0);

  // The addresses strictly between the two ends are taken.
  std::vector<std::pair<Bytes, Bytes>> taken;
  for (uint32_t buffer : order) {
    work += kPerBuffer + kPerClash * static_cast<Work>(clashes[buffer].size());
    if (addresses[buffer] != kUnplaced)
      continue;
    taken.clear();
    for (const Clash &clash : clashes[buffer])
      if (Bytes other = addresses[clash.other]; other != kUnplaced)
        taken.emplace_back(clash.getBelow(other), clash.getAbove(other));
    sort(taken);
    Bytes address = getLowest(buffer, 0);
    for (auto [below, above] : taken)
      if (below < address && address < above)
        address = getLowest(buffer, above);
    addresses[buffer] = address;
  }
  Bytes height = getHeight(addresses);
  return {std::move(addresses), height, Stage::FirstFit};
}
