//===- Verifier.cpp - Independent check of a plan -------------------------===//

#include "idealloc/Planner/Verifier.h"

#include "Planner/Support/RadixSort.h"
#include "llvm/ADT/SmallVector.h"

using namespace idealloc;
using namespace idealloc::planner;
using namespace llvm;

namespace {
/// A set of small integers that finds a member's neighbours in O(log64 n).
class RankSet {
public:
  explicit RankSet(size_t limit) {
    do {
      limit = limit / 64 + 1;
      levels.emplace_back(limit);
    } while (limit > 1);
  }

  void insert(uint32_t rank) {
    for (std::vector<uint64_t> &level : levels) {
      level[rank / 64] |= getBit(rank);
      rank /= 64;
    }
  }

  void erase(uint32_t rank) {
    for (std::vector<uint64_t> &level : levels) {
      level[rank / 64] &= ~getBit(rank);
      rank /= 64;
      if (level[rank])
        return;
    }
  }

  /// Returns the nearest member above or below `rank`.
  std::optional<uint32_t> findNeighbour(uint32_t rank, bool above) const {
    auto nearest = [&](uint64_t word) {
      return above ? countr_zero(word) : 63 - countl_zero(word);
    };
    for (size_t depth = 0; depth < levels.size(); ++depth, rank /= 64) {
      uint64_t below = getBit(rank) - 1;
      uint64_t word = levels[depth][rank / 64] & (above ? ~below << 1 : below);
      if (!word)
        continue;
      rank = rank / 64 * 64 + nearest(word);
      while (depth-- > 0)
        rank = rank * 64 + nearest(levels[depth][rank]);
      return rank;
    }
    return std::nullopt;
  }

private:
  static uint64_t getBit(uint32_t rank) { return uint64_t(1) << (rank % 64); }

  SmallVector<std::vector<uint64_t>> levels;
};
} // namespace

static Error verifyOffset(const Problem &problem, size_t index, Bytes offset) {
  const Buffer &buffer = problem.buffers[index];
  auto fail = [&](const Twine &cause) {
    return make_error<BufferError>(
        index, BufferError::Field::Offset,
        ("has the offset " + Twine(offset) + ", which " + cause).str());
  };
  if (offset < 0)
    return fail("is negative");
  if (offset > 2 * kMaxBytes)
    return fail("is over the limit of 2^62");
  if (buffer.alignment > 1 &&
      (problem.startAddress + offset) % buffer.alignment != 0)
    return fail("is not aligned to " + Twine(buffer.alignment));
  if (buffer.pin && *buffer.pin != offset)
    return fail("is not its pin " + Twine(*buffer.pin));
  return Error::success();
}

Error idealloc::verify(const Problem &problem, ArrayRef<Bytes> offsets) {
  const std::vector<Buffer> &buffers = problem.buffers;
  if (offsets.size() != buffers.size())
    return createStringError("the plan has " + Twine(offsets.size()) +
                             " offsets for " + Twine(buffers.size()) +
                             " buffers");
  for (auto [index, offset] : enumerate(offsets))
    if (Error error = verifyOffset(problem, index, offset))
      return error;

  // Live buffers are disjoint so far, so a new one need only be compared with
  // its two neighbours by address.
  std::vector<Keyed> byAddress = sortIndices(
      buffers.size(), [&](size_t i) { return offsets[i]; },
      [&](size_t i) { return !buffers[i].isEmpty(); });
  size_t count = byAddress.size();
  auto at = [&](size_t rank) -> const Buffer & {
    return buffers[byAddress[rank].index];
  };
  std::vector<Bytes> tops(count);
  std::vector<Keyed> starts(count), ends(count);
  for (uint32_t rank = 0; rank < count; ++rank) {
    tops[rank] = byAddress[rank].key + at(rank).size;
    starts[rank] = {at(rank).lower, rank};
    ends[rank] = {at(rank).upper, rank};
  }
  radixSort(starts);
  radixSort(ends);

  RankSet live(count);
  auto end = ends.begin();
  for (auto [time, rank] : starts) {
    for (; end->key <= time; ++end)
      live.erase(end->index);
    for (bool above : {false, true}) {
      std::optional<uint32_t> other = live.findNeighbour(rank, above);
      if (other &&
          tops[std::min(rank, *other)] > byAddress[std::max(rank, *other)].key)
        return make_error<BufferError>(
            byAddress[rank].index, BufferError::Field::Offset,
            ("overlaps, at time " + Twine(time) + ",").str(),
            byAddress[*other].index);
    }
    live.insert(rank);
  }
  return Error::success();
}

Bytes idealloc::getMakespan(const Problem &problem, ArrayRef<Bytes> offsets) {
  Bytes makespan = 0;
  for (auto [buffer, offset] : zip_equal(problem.buffers, offsets))
    if (buffer.size > 0)
      makespan = std::max(makespan, offset + buffer.size);
  return makespan;
}
