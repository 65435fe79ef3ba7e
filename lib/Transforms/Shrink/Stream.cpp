//===- Stream.cpp - Chooses the chains that run in strips -----------------===//
//
// From each buffer at the peak and along each of its axes, a chain grows by
// taking in the largest buffer at its ends. Every length is a candidate. A
// candidate changes the load only within its own span, so the best set of them
// with disjoint spans is a shortest path along the block. Then the next peak
// gets its candidates, until one is left that none lowers.
//
//===----------------------------------------------------------------------===//

#include "Rules.h"

#include "StripLoop.h"

using namespace idealloc;
using namespace idealloc::shrink;
using namespace mlir;

namespace {
struct Candidate {
  Position first, last;
  /// With its thinnest strips.
  Bytes load;
  size_t numOps;
  /// The chain is built again from its seed and the first few of its
  /// extensions.
  size_t growth, length;
};

struct Growth {
  Position at;
  unsigned axis;
  SmallVector<StorageId, 0> extensions;
};

class Streamer {
public:
  explicit Streamer(Context &context)
      : context(context), schedule(context.schedule), floor(context.limit) {
    for (Position at : llvm::seq(schedule.size()))
      loads.push_back(schedule.getLoad(at));
    lowest = loads;
  }

  Bytes run();

private:
  void grow(StorageId seed, Position at, unsigned axis);
  void seed(Position at);
  void findCandidates();
  Bytes findLeastPeak() const;
  SmallVector<const Candidate *> choose(Bytes limit) const;
  Chain rebuild(const Candidate &candidate) const;

  Context &context;
  Schedule &schedule;
  /// The load at each position as it is, and the least with any candidate.
  std::vector<Bytes> loads, lowest;
  /// No choice of candidates gets below this, or needs to.
  Bytes floor;
  std::vector<Growth> growths;
  /// In order of `last`, once all are found.
  std::vector<Candidate> candidates;
  /// Storages, each with a step along which a chain has started near it.
  DenseSet<std::pair<StorageId, int64_t>> tried;
};
} // namespace

void Streamer::grow(StorageId seed, Position at, unsigned axis) {
  // A seed among the first few extensions of another would give the same
  // chains.
  constexpr size_t kSameStart = 3;
  // Growth ends after this many extensions that have not lowered the load.
  constexpr size_t kPatience = 24;
  std::optional<Chain> chain = Chain::start(schedule, at, axis);
  Growth growth{at, axis, {}};
  llvm::SmallDenseSet<StorageId, 32> seen;
  Bytes best = std::numeric_limits<Bytes>::max();
  for (size_t stalled = 0; chain && stalled < kPatience;) {
    const Track *next = nullptr;
    for (const Track &track : chain->tracks) {
      const Storage &storage = schedule.get(track.storage);
      if (track.period != 0 && storage.isLocal() &&
          track.bands.size() < storage.positions.size() &&
          !seen.contains(track.storage) &&
          (!seen.empty() || track.storage == seed) &&
          (!next || storage.size > schedule.get(next->storage).size))
        next = &track;
    }
    if (!next)
      break;
    StorageId storage = next->storage;
    seen.insert(storage);
    if (growth.extensions.size() < kSameStart)
      tried.insert({storage, next->bands.front().step});
    std::optional<Chain> longer = chain->extend(storage);
    if (!longer && growth.extensions.empty())
      break;
    if (!longer)
      continue;
    chain = std::move(longer);
    growth.extensions.push_back(storage);

    int64_t thickness = chain->getLeastThickness();
    Bytes load = chain->getLoad(thickness);
    stalled = load < best ? 0 : stalled + 1;
    best = std::min(best, load);
    if (chain->getNumTrips(thickness) < 2)
      break;
    candidates.push_back({chain->getFirst(), chain->getLast(), load,
                          chain->members.size(), growths.size(),
                          growth.extensions.size()});
    for (Position inside = chain->getFirst(); inside <= chain->getLast();
         ++inside)
      lowest[inside] = std::min(lowest[inside], load);
  }
  growths.push_back(std::move(growth));
}

/// Grows chains from the large storages of the node at `at`.
void Streamer::seed(Position at) {
  // A storage that is this much smaller than the floor is not worth a start.
  constexpr Bytes kLeastShare = 16;
  const Node &node = *schedule[at];
  for (const Use &use : node.uses) {
    const Storage &storage = schedule.get(use.storage);
    if (!use.walk || !storage.isLocal() ||
        storage.size < loads[at] / kLeastShare)
      continue;
    for (auto [axis, step] : llvm::enumerate(use.walk->strides))
      if (step != 0 && !tried.contains({use.storage, step}))
        grow(use.storage, at, axis);
  }
}

void Streamer::findCandidates() {
  auto order = llvm::to_vector(llvm::seq(schedule.size()));
  llvm::stable_sort(
      order, [&](Position a, Position b) { return loads[a] > loads[b]; });
  for (Position at : order) {
    if (loads[at] <= floor)
      break;
    seed(at);
    // A chain from a neighbour may yet take this node in.
    constexpr Position kReach = 8;
    for (Position other = at - std::min(at, kReach);
         other < std::min(at + kReach, schedule.size()) && lowest[at] > floor;
         ++other)
      if (schedule[other])
        seed(other);
    floor = std::max(floor, lowest[at]);
  }
  llvm::stable_sort(candidates, [](const Candidate &a, const Candidate &b) {
    return a.last < b.last;
  });
}

Bytes Streamer::findLeastPeak() const {
  // The least peak of the positions before each.
  std::vector<Bytes> peaks{0};
  auto next = candidates.begin();
  for (auto [at, load] : llvm::enumerate(loads)) {
    Bytes peak = std::max(peaks.back(), load);
    for (; next != candidates.end() && next->last == at; ++next)
      peak = std::min(peak, std::max(peaks[next->first], next->load));
    peaks.push_back(peak);
  }
  return peaks.back();
}

/// Returns the candidates that keep the load within `limit` with the fewest
/// ops.
SmallVector<const Candidate *> Streamer::choose(Bytes limit) const {
  constexpr size_t kImpossible = std::numeric_limits<size_t>::max() / 2;
  std::vector<std::pair<size_t, const Candidate *>> best{{0, nullptr}};
  auto next = candidates.begin();
  for (auto [at, load] : llvm::enumerate(loads)) {
    std::pair<size_t, const Candidate *> own{
        load <= limit ? best.back().first : kImpossible, nullptr};
    for (; next != candidates.end() && next->last == at; ++next)
      if (size_t cost = best[next->first].first + next->numOps;
          next->load <= limit && cost < own.first)
        own = {cost, &*next};
    best.push_back(own);
  }
  assert(best.back().first < kImpossible &&
         "the limit is at least the least peak");
  SmallVector<const Candidate *> chosen;
  for (size_t end = loads.size(); end > 0;) {
    const Candidate *last = best[end].second;
    end = last ? last->first : end - 1;
    if (last)
      chosen.push_back(last);
  }
  std::reverse(chosen.begin(), chosen.end());
  return chosen;
}

Chain Streamer::rebuild(const Candidate &candidate) const {
  const Growth &growth = growths[candidate.growth];
  Chain chain = *Chain::start(schedule, growth.at, growth.axis);
  for (StorageId storage :
       ArrayRef(growth.extensions).take_front(candidate.length))
    chain = *chain.extend(storage);
  return chain;
}

/// Returns the thickest strips within `limit`. Somewhat thinner ones are better
/// if they are all of one size, as the ops then keep static shapes.
static int64_t chooseThickness(const Chain &chain, Bytes limit) {
  int64_t least = chain.getLeastThickness(), most = least;
  for (const Member &member : chain.members)
    most = std::max(most, (*chain.schedule)[member.at]->trips[member.axis] /
                              member.rate);
  auto range = llvm::seq_inclusive(least + 1, std::max(most, least + 1));
  most = *llvm::partition_point(range, [&](int64_t thickness) {
    return thickness < most && chain.getLoad(thickness) <= limit;
  }) - 1;
  for (int64_t thickness = most; thickness >= least && 2 * thickness >= most;
       --thickness)
    if (llvm::all_of(chain.members, [&](const Member &member) {
          int64_t rate = member.rate * thickness;
          return member.lead % rate == 0 &&
                 (*chain.schedule)[member.at]->trips[member.axis] % rate == 0;
        }))
      return thickness;
  return most;
}

Bytes Streamer::run() {
  findCandidates();
  Bytes peak = *llvm::max_element(loads),
        limit = std::max(findLeastPeak(), context.limit);
  if (limit >= peak)
    return peak;

  // Each rewrite changes the schedule, so all chains are built first.
  SmallVector<Chain, 0> chains;
  for (const Candidate *candidate : choose(limit))
    chains.push_back(rebuild(*candidate));
  for (const Chain &chain : chains) {
    int64_t thickness = chooseThickness(chain, limit);
    Bytes before = *std::max_element(&loads[chain.getFirst()],
                                     &loads[chain.getLast()] + 1);
    context.steps.push_back(
        {Step::Kind::Stream, schedule[chain.getFirst()]->op->getLoc(),
         before - chain.getLoad(thickness), chain.members.size(),
         chain.getNumTrips(thickness)});
    createStripLoop(schedule, chain, thickness);
  }
  // Backwards, since one chain's output may be the next one's input.
  for (const Chain &chain : llvm::reverse(chains)) {
    for (auto [output, input] : chain.reused) {
      Value root = schedule.get(output).root;
      root.replaceAllUsesWith(
          schedule.createView(input, *View::of(root.getType()), root.getLoc()));
    }
  }
  return limit;
}

Bytes shrink::stream(Context &context) { return Streamer(context).run(); }
