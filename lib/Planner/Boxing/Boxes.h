//===- Boxes.h - Nests jobs in boxes ----------------------------*- C++ -*-===//
//
// The constructions of Buchsbaum et al. as Lamprakos et al. amend them.
// Critical points are sections, so every job, however short, contains one.
//
//===----------------------------------------------------------------------===//

#ifndef IDEALLOC_LIB_PLANNER_BOXING_BOXES_H
#define IDEALLOC_LIB_PLANNER_BOXING_BOXES_H

#include "Parameters.h"
#include "Planner/Instance.h"
#include "Planner/Support/Random.h"

namespace idealloc::planner {

/// A buffer, the dummy job, or a box around other jobs.
struct Job {
  uint32_t begin, end;
  Height height;
  /// Empty unless this is a box. A box comes after all its contents.
  std::vector<uint32_t> contents;
};

/// Indices of jobs.
using JobList = std::vector<uint32_t>;

/// Lemma 1. Appends to `boxes` groups of at most `perBox` of the `live` jobs,
/// which share a section, and to `unresolved` those that reach furthest from
/// it.
void boxLiveJobs(llvm::ArrayRef<Job> jobs, const JobList &live, size_t perBox,
                 double epsilon, std::vector<JobList> &boxes,
                 JobList &unresolved);

/// Jobs of one rounded height, of which `perBox` fit on top of each other.
struct SizeClass {
  JobList jobs;
  size_t perBox;
};

/// Theorem 2, for each class. Returns groups that hold each job once and never
/// have more than `perBox` live together. Classes and sub-problems run in
/// parallel.
std::vector<JobList> boxSizeClasses(llvm::ArrayRef<Job> jobs,
                                    std::vector<SizeClass> classes,
                                    double epsilon, Random &random,
                                    llvm::ThreadPoolInterface *pool);

/// Corollary 15. Appends boxes around the `small` jobs and returns those boxes.
JobList boxByHeight(std::vector<Job> &jobs, const JobList &small,
                    BoxingStep step, Random &random,
                    llvm::ThreadPoolInterface *pool);

/// Theorem 16. Boxes all `jobs` and returns the outermost boxes, of one height.
JobList boxAll(std::vector<Job> &jobs, llvm::ArrayRef<BoxingStep> steps,
               Random &random, llvm::ThreadPoolInterface *pool);

/// Section 4. Returns a valid but sparse offset for each of the `items`, which
/// are the first jobs. The dummy job takes no room.
std::vector<Bytes> unbox(llvm::ArrayRef<Job> jobs, const JobList &outermost,
                         llvm::ArrayRef<Item> items);

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_BOXING_BOXES_H
