//===- Branching.cpp - What the exact search tries next -------------------===//

#include "Branching.h"

#include "Planner/Greedy/Recipes.h"
#include "llvm/ADT/STLExtras.h"

#include <cmath>
#include <numeric>

using namespace idealloc;
using namespace idealloc::planner;
using namespace llvm;

Branching::Branching(const Instance &instance, PartialPacking &packing,
                     uint64_t seed)
    : instance(instance), packing(packing), random(seed),
      peaks(getPeakLoads(instance, instance.getLoads())),
      priorities(instance.size()), counts(instance.numSections + 1) {}

void Branching::shuffle(Bytes target) {
  std::vector<double> failuresBefore{0};
  for (float &count : packing.failures)
    failuresBefore.push_back(failuresBefore.back() + (count *= 0.82F));

  scale = 1 / static_cast<double>(std::max<Bytes>(target - instance.base, 1));
  double bySpan = random.between(0.5, 1), bySize = random.between(0, 0.12);
  double byLoad = random.chance(0.5) ? 0 : random.between(0, 80) * scale;
  double byFailures = random.between(0, 1), noise = random.between(0, 0.25);
  lineUp = random.chance(0.3) ? random.between(0, 2.2) : 0;
  for (auto [index, item] : enumerate(instance.items)) {
    double share = (failuresBefore[item.end] - failuresBefore[item.begin]) /
                   (failuresBefore.back() + 1);
    priorities[index] = bySpan * std::log2(item.end - item.begin) +
                        bySize * std::log2(item.size) +
                        byLoad * static_cast<double>(peaks[index]) +
                        byFailures * std::log2(0.05 + share) +
                        random.between(0, noise);
  }
  packing.work += 40 * Work(instance.size());
}

uint32_t Branching::choose(Span span, Bytes level) {
  candidates.clear();
  uint32_t begin = kNone, end = 0;
  for (uint32_t item = span.firstItem; item < span.lastItem; ++item) {
    if (packing.getRelease(item) != level ||
        packing.getState(item) != PartialPacking::State::Free)
      continue;
    if (instance.getConstraint(item).isPinned())
      return item;
    candidates.push_back(item);
    begin = std::min(begin, instance.items[item].begin);
    end = std::max(end, instance.items[item].end);
  }
  packing.work += span.lastItem - span.firstItem + 3 * Work(end - begin) +
                  5 * static_cast<Work>(candidates.size());

  std::fill_n(&counts[begin], end - begin + 1, 0);
  for (uint32_t item : candidates) {
    ++counts[instance.items[item].begin];
    --counts[instance.items[item].end];
  }
  uint32_t section = begin;
  double bestScore = 0;
  int32_t count = 0;
  for (uint32_t at = begin; at < end; ++at) {
    counts[at] = count += counts[at];
    if (count == 0)
      continue;
    auto slack =
        static_cast<double>(std::max<Bytes>(packing.getSlack(at, level), 0));
    double score =
        (packing.failures[at] + 1) /
        ((count + (slack > 0 ? 0.3 : 0)) * (1 + 150 * scale * slack));
    if (score > bestScore) {
      bestScore = score;
      section = at;
    }
  }

  uint32_t left = section, right = section + 1;
  while (left > begin && counts[left - 1] > 0)
    --left;
  while (right < end && counts[right] > 0)
    ++right;
  auto rate = [&](uint32_t index) {
    const Item &item = instance.items[index];
    return std::pair(item.crosses(section),
                     priorities[index] +
                         lineUp * ((item.begin == left) + (item.end == right)));
  };
  return *max_element(
      candidates, [&](uint32_t a, uint32_t b) { return rate(a) < rate(b); });
}

float Branching::countFailures(Span span) const {
  const float *failures = packing.failures.data();
  return std::accumulate(failures + span.begin, failures + span.end, 0.0F);
}
