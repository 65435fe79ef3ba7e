//===- Unbox.cpp - Turns nested boxes into offsets ------------------------===//
//
// Figure 6 of the paper passes a watermark down a recursion. The same offsets
// come from laying out each box's contents from zero, innermost first, and then
// adding each box's offset to its contents, outermost first.
//
//===----------------------------------------------------------------------===//

#include "Boxes.h"
#include "Planner/Greedy/Coloring.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace idealloc;
using namespace idealloc::planner;
using namespace llvm;

/// Sets the offsets of `group` from zero up, and returns the highest end.
/// `extents` are the bytes that each job's contents really need.
static Bytes layOut(ArrayRef<Job> jobs, JobList group, ArrayRef<Bytes> extents,
                    MutableArrayRef<Bytes> offsets) {
  auto color = [&](ArrayRef<uint32_t> members) {
    return colorIntervals(map_to_vector(members, [&](uint32_t job) {
      return Item{jobs[job].begin, jobs[job].end, 1};
    }));
  };
  if (group.size() == 1)
    return extents[group.front()];
  stable_sort(group, [&](uint32_t a, uint32_t b) {
    return jobs[a].height > jobs[b].height;
  });
  bool isOneRow = jobs[group.front()].height != jobs[group.back()].height &&
                  color(group).numRows == 1;

  Bytes watermark = 0;
  for (ArrayRef<uint32_t> rest = group; !rest.empty();) {
    ArrayRef<uint32_t> same = rest.take_while([&](uint32_t job) {
      return isOneRow || jobs[job].height == jobs[rest.front()].height;
    });
    Coloring coloring = color(same);
    std::vector<Bytes> rowStarts(coloring.numRows);
    for (auto [job, row] : zip_equal(same, coloring.rows))
      rowStarts[row] = std::max(rowStarts[row], extents[job]);
    for (Bytes &start : rowStarts)
      watermark += std::exchange(start, watermark);
    for (auto [job, row] : zip_equal(same, coloring.rows))
      offsets[job] = rowStarts[row];
    rest = rest.drop_front(same.size());
  }
  return watermark;
}

std::vector<Bytes> planner::unbox(ArrayRef<Job> jobs, const JobList &outermost,
                                  ArrayRef<Item> items) {
  std::vector<Bytes> extents(jobs.size()), offsets(jobs.size());
  for (auto [index, job] : enumerate(jobs)) {
    if (index < items.size())
      extents[index] = items[index].size;
    else if (!job.contents.empty())
      extents[index] = layOut(jobs, job.contents, extents, offsets);
  }
  layOut(jobs, outermost, extents, offsets);
  for (size_t box = jobs.size(); box-- > items.size();)
    for (uint32_t job : jobs[box].contents)
      offsets[job] += offsets[box];
  offsets.resize(items.size());
  return offsets;
}
