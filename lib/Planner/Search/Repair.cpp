//===- Repair.cpp - Hill climbing on the skyline's priorities -------------===//

#include "Repair.h"

#include "Planner/Greedy/Recipes.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/bit.h"

#include <cmath>
#include <queue>

using namespace idealloc;
using namespace idealloc::planner;
using namespace llvm;

Repair::Repair(const Instance &instance, const Skyline &skyline, uint64_t seed)
    : instance(instance), skyline(skyline), random(seed),
      loads(instance.getLoads()), peaks(getPeakLoads(instance, loads)) {}

void Repair::restart() {
  double bySize = random.between(0, 1), byDuration = random.between(0, 2);
  double byLoad = random.chance(0.5) ? 0 : std::exp(random.between(0, 6));
  byLoad /= static_cast<double>(*max_element(loads));
  double noise = random.chance(0.5) ? 0 : random.between(0, 0.3);
  // One climb in three sweeps along time, from the left or from the right.
  size_t sweep = random.below(6);
  attempt.scores.resize(instance.size());
  for (auto [index, item] : enumerate(instance.items)) {
    double score = bySize * std::log2(item.size) +
                   byDuration * std::log2(instance.durations[index]) +
                   byLoad * static_cast<double>(peaks[index]) +
                   random.between(0, noise);
    if (sweep < 2)
      score = score / 1000 +
              50.0 * (sweep ? item.end : instance.numSections - item.begin) /
                  instance.numSections;
    attempt.scores[index] = static_cast<float>(score);
  }
  attempt.loads = random.chance(0.8) ? loads : std::vector<Bytes>();
  summit.packing = {};
  stalled = 0;
  patience = 4U << random.below(4);
}

/// Returns how far each section of the attempt is above `threshold`.
std::vector<Bytes> Repair::getOverflows(Bytes threshold) const {
  std::vector<Bytes> overflows(instance.numSections);
  std::priority_queue<std::pair<Bytes, uint32_t>> live;
  for (uint32_t section = 0, next = 0; section < instance.numSections;
       ++section) {
    for (; next < instance.size() && instance.items[next].begin == section;
         ++next)
      if (Bytes top = instance.getTop(next, attempt.packing.addresses[next]);
          top > threshold)
        live.emplace(top - threshold, instance.items[next].end);
    while (!live.empty() && live.top().second <= section)
      live.pop();
    overflows[section] = live.empty() ? 0 : live.top().first;
  }
  return overflows;
}

void Repair::perturb(Bytes target) {
  // Half the time, push on from a rejected attempt: it may take two moves.
  if (attempt.packing.height > summit.packing.height && random.chance(0.5))
    attempt = summit;
  Bytes height = attempt.packing.height;
  Bytes threshold =
      height - 1 -
      static_cast<Bytes>(random.below(std::max<Bytes>(height - target, 1)));
  std::vector<Bytes> overflows = getOverflows(threshold);

  if (!attempt.loads.empty() && random.chance(0.33)) {
    double weight = random.between(0.3, 2);
    for (auto [load, overflow] : zip_equal(attempt.loads, overflows))
      load = std::min(
          kMaxBytes,
          load + static_cast<Bytes>(weight * static_cast<double>(overflow)));
    return;
  }

  std::vector<uint32_t> overflowing, overflowingBefore{0};
  for (auto [section, overflow] : enumerate(overflows)) {
    if (overflow > 0)
      overflowing.push_back(section);
    overflowingBefore.push_back(overflowing.size());
  }
  enum Move : uint8_t { Above, AtRandom, OneSection, ByCrossings, NumMoves };
  size_t move = random.below(NumMoves);
  uint32_t section = overflowing[random.below(overflowing.size())];
  double step = 0.4 * std::pow(50, random.between(0, 1));
  for (auto [index, item] : enumerate(instance.items)) {
    uint32_t crossings =
        overflowingBefore[item.end] - overflowingBefore[item.begin];
    if (crossings == 0)
      continue;
    double share = 0;
    if (move == Above)
      share =
          instance.getTop(index, attempt.packing.addresses[index]) > threshold;
    else if (move == AtRandom)
      share = random.between(0, 1);
    else if (move == OneSection)
      share = item.crosses(section);
    else
      share = crossings / static_cast<double>(overflowing.size());
    attempt.scores[index] += static_cast<float>(step * share);
  }
}

void Repair::search(Packing &best, Bytes target, Work &work, Work limit) {
  std::vector<uint32_t> priorities(instance.size());
  do {
    if (stalled >= patience)
      restart();
    else
      perturb(target);
    // Scores are not negative, so their bits are in the order of their values.
    transform(attempt.scores, priorities.begin(),
              [](float score) { return bit_cast<uint32_t>(score); });
    attempt.packing = skyline.pack(priorities, attempt.loads, work);
    attempt.packing.stage = Stage::Repair;
    work += 500 + 15 * Work(instance.size());

    Bytes height = attempt.packing.height;
    stalled = height < summit.packing.height ? 0 : stalled + 1;
    if (height <= summit.packing.height)
      summit = attempt;
    if (height < best.height)
      best = attempt.packing;
  } while (work < limit && best.height > target);
}
