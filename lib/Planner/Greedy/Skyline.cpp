//===- Skyline.cpp - Greedy packing on the height profile -----------------===//

#include "Skyline.h"

#include "Planner/Support/Budget.h"
#include "Planner/Support/LoadTree.h"
#include "WaitingList.h"

#include <queue>

using namespace idealloc;
using namespace idealloc::planner;
using namespace llvm;

Skyline::Skyline(const Instance &instance)
    : instance(instance), tree(instance), pins(instance.getPins()),
      gapAllowance(Budget::getUnit(instance.size()) / 2) {
  if (!pins.empty())
    pinned = Occupancy::ofPins(instance);
}

/// The state of one packing.
class Skyline::Pass {
public:
  Pass(const Skyline &skyline, ArrayRef<uint32_t> priorities,
       ArrayRef<Bytes> loads, const std::atomic<bool> *cancel)
      : skyline(skyline), cancel(cancel), instance(skyline.instance),
        candidates(instance, skyline.tree, priorities),
        runs(instance.numSections + 1), addresses(instance.size()),
        unplaced(instance.size()) {
    runs.front().height = instance.base;
    link(0, instance.numSections);
    if (!loads.empty())
      remaining.emplace(loads);
  }

  void packFreely();
  void packAroundPins();

private:
  friend class Skyline;

  /// A run is stored at its first section. The last entry is a wall.
  struct Run {
    Bytes height = kInfinity;
    uint32_t previous = kNone;
    uint32_t end = kNone;
  };
  using Entry = std::pair<Bytes, uint32_t>;
  using LowestFirst =
      std::priority_queue<Entry, std::vector<Entry>, std::greater<>>;

  void link(uint32_t run, uint32_t end) {
    runs[run].end = end;
    runs[end].previous = run;
  }
  Bytes getLeftHeight(uint32_t run) const {
    return run == 0 ? kInfinity : runs[runs[run].previous].height;
  }
  Bytes getRightHeight(uint32_t run) const {
    return runs[runs[run].end].height;
  }
  void absorbNext(uint32_t run) {
    uint32_t next = runs[run].end;
    link(run, runs[next].end);
    runs[next].height = kInfinity;
  }

  uint32_t choose(uint32_t valley);
  void place(uint32_t index, uint32_t valley);

  bool isRunning() const {
    return unplaced > 0 && !(cancel && cancel->load(std::memory_order_relaxed));
  }

  const Skyline &skyline;
  const std::atomic<bool> *cancel;
  const Instance &instance;
  CandidateIndex candidates;
  std::optional<LoadTree> remaining;
  std::vector<Run> runs;
  std::vector<Bytes> addresses;
  uint32_t unplaced;
  Work work = 0;
};

/// Returns the item that `valley` takes, or kNone if none lies inside it.
uint32_t Skyline::Pass::choose(uint32_t valley) {
  uint32_t valleyEnd = runs[valley].end;
  uint32_t best = candidates.findBest(valley, valleyEnd, work);
  work += 25;
  if (best == kNone || !remaining)
    return best;

  // Nothing may be left that crosses the busiest section. Then the busiest on
  // the side of the best item is next.
  constexpr int kAttempts = 4;
  const Item &item = instance.items[best];
  uint32_t begin = valley, end = valleyEnd;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    uint32_t section = remaining->findBusiest(begin, end);
    work += 60;
    if (item.crosses(section))
      break;
    uint32_t urgent =
        candidates.findBestAcross(valley, valleyEnd, section, work);
    if (urgent != kNone)
      return urgent;
    if (section < item.begin)
      begin = section + 1;
    else
      end = section;
  }
  return best;
}

void Skyline::Pass::place(uint32_t index, uint32_t valley) {
  const Item &item = instance.items[index];
  Run old = runs[valley];
  addresses[index] =
      alignUp(old.height, instance.getConstraint(index).alignment);
  if (item.begin > valley)
    link(valley, item.begin);
  link(item.begin, item.end);
  runs[item.begin].height = addresses[index] + item.size;
  if (item.end < old.end) {
    link(item.end, old.end);
    runs[item.end].height = old.height;
  }
  candidates.remove(index);
  if (remaining)
    remaining->subtract(item);
  --unplaced;
  work += 70;
}

/// The order of the valleys does not change the result, so walk downhill to the
/// nearest one, which keeps the work in the cache.
void Skyline::Pass::packFreely() {
  for (uint32_t run = 0; isRunning();) {
    Bytes height = runs[run].height;
    Bytes left = getLeftHeight(run), right = getRightHeight(run);
    if (right == height)
      absorbNext(run);
    else if (left <= height)
      run = runs[run].previous;
    else if (right < height)
      run = runs[run].end;
    else if (uint32_t item = choose(run); item != kNone)
      place(item, run);
    else
      runs[run].height = std::min(left, right);
  }
}

/// Pins are not part of the profile. An item that would hit one waits until the
/// lowest valley has risen to the next gap that holds it.
void Skyline::Pass::packAroundPins() {
  Bytes ceiling = 0;
  for (uint32_t pin : skyline.pins) {
    addresses[pin] = instance.constraints[pin].pin;
    ceiling = std::max(ceiling, addresses[pin] + instance.items[pin].size);
    candidates.remove(pin);
    --unplaced;
  }
  ArrayRef<uint32_t> pinsAbove = skyline.pins;
  LowestFirst lowest;
  WaitingList waiting(instance, skyline.tree);
  Work gapWork = 0;
  auto enqueue = [&](uint32_t run) { lowest.emplace(runs[run].height, run); };
  enqueue(0);
  while (isRunning()) {
    auto [height, run] = lowest.top();
    lowest.pop();
    // Valleys are far apart in time, so a large queue misses the cache.
    work += 20 + 6 * bit_width(lowest.size());
    if (runs[run].height != height)
      continue;
    while (getRightHeight(run) == height)
      absorbNext(run);
    for (uint32_t ready = kNone; (ready = waiting.takeReady(height)) != kNone;)
      candidates.restore(ready);
    while (remaining && !pinsAbove.empty() && addresses[pinsAbove[0]] <= height)
      remaining->subtract(instance.items[pinsAbove.consume_front()]);

    uint32_t index = kNone;
    while ((index = choose(run)) != kNone) {
      Bytes alignment = instance.constraints[index].alignment;
      Bytes from =
          gapWork < skyline.gapAllowance ? height : std::max(height, ceiling);
      Bytes gap = skyline.pinned.findGap(instance.items[index], alignment, from,
                                         gapWork);
      if (gap == alignUp(height, alignment))
        break;
      candidates.remove(index);
      waiting.add(index, gap);
      gapWork += 250;
    }
    if (index == kNone) {
      runs[run].height = std::min({getLeftHeight(run), getRightHeight(run),
                                   waiting.getLowest(run, runs[run].end)});
      enqueue(run);
      work += 60;
      continue;
    }
    uint32_t end = runs[run].end;
    place(index, run);
    for (; run != end; run = runs[run].end)
      enqueue(run);
  }
  work += gapWork;
}

Packing Skyline::pack(ArrayRef<uint32_t> priorities, ArrayRef<Bytes> loads,
                      Work &work, const std::atomic<bool> *cancel) const {
  Pass pass(*this, priorities, loads, cancel);
  if (pins.empty())
    pass.packFreely();
  else
    pass.packAroundPins();
  work += pass.work;
  if (pass.unplaced > 0)
    return {};
  Bytes height = instance.getHeight(pass.addresses);
  return {std::move(pass.addresses), height, Stage::Skyline};
}
