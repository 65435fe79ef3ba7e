//===- Boxes.cpp - Boxes jobs of any height -------------------------------===//

#include "Boxes.h"

#include "llvm/ADT/STLExtras.h"

#include <map>
#include <numeric>

using namespace idealloc;
using namespace idealloc::planner;
using namespace llvm;

JobList planner::boxByHeight(std::vector<Job> &jobs, const JobList &small,
                             BoxingStep step, Random &random,
                             ThreadPoolInterface *pool) {
  std::map<Height, JobList> byHeight;
  for (uint32_t job : small)
    byHeight[roundUpHeight(jobs[job].height, step.mu)].push_back(job);
  std::vector<SizeClass> classes;
  for (auto &[height, members] : byHeight) {
    double perBox = std::clamp(step.boxHeight / height, 1.0,
                               static_cast<double>(members.size()));
    classes.push_back({std::move(members), static_cast<size_t>(perBox)});
  }

  JobList boxes;
  for (JobList &contents :
       boxSizeClasses(jobs, std::move(classes), step.mu, random, pool)) {
    uint32_t begin = kNone, end = 0;
    for (uint32_t job : contents) {
      begin = std::min(begin, jobs[job].begin);
      end = std::max(end, jobs[job].end);
    }
    boxes.push_back(jobs.size());
    jobs.push_back({begin, end, step.boxHeight, std::move(contents)});
  }
  return boxes;
}

JobList planner::boxAll(std::vector<Job> &jobs, ArrayRef<BoxingStep> steps,
                        Random &random, ThreadPoolInterface *pool) {
  // The order decides every later tie (section 5.10).
  JobList outermost(jobs.size());
  std::iota(outermost.begin(), outermost.end(), 0);
  llvm::shuffle(outermost.begin(), outermost.end(),
                [&] { return random.next(); });

  for (const BoxingStep &step : steps) {
    JobList small, large;
    for (uint32_t job : outermost)
      (jobs[job].height <= step.maxJobHeight ? small : large).push_back(job);
    append_range(large, boxByHeight(jobs, small, step, random, pool));
    outermost = std::move(large);
  }
  return outermost;
}
