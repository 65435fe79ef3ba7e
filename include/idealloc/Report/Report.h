//===- Report.h - Plans as JSON and HTML ------------------------*- C++ -*-===//

#ifndef IDEALLOC_REPORT_REPORT_H
#define IDEALLOC_REPORT_REPORT_H

#include "idealloc/Planner/Planner.h"

namespace idealloc {

/// The `version` of the JSON report. Adding a field does not change it.
inline constexpr int kReportVersion = 1;

/// One stretch of time in which a named buffer holds its bytes.
struct ReportedBuffer {
  std::string name;
  std::string location;
  Buffer buffer;
  Bytes offset = 0;
  /// Its buffer in the arena's problem.
  size_t slot = 0;
};

/// An input or a result of the function that lies in its arena.
struct ReportedIo {
  /// "input" or "result", and its number among those.
  std::string role;
  int64_t index = 0;
  Bytes offset = 0, size = 0;
  std::vector<int64_t> shape;
  std::string elementType;
};

struct ReportedArena {
  /// The function, or the file, that the arena belongs to.
  std::string owner;
  /// Empty for the default memory space.
  std::string memorySpace;
  /// Sizes and offsets are multiplied by a value known only at run time.
  bool isScaled = false;
  Bytes alignment = 1;

  std::optional<Bytes> capacity = std::nullopt;
  /// The total size of the allocations that the arena stands in for.
  Bytes replaced = 0;
  /// Its offsets are not used; those of `buffers` are.
  Plan plan;
  /// The problem that was planned, in which buffers that are reused in place
  /// are one.
  Problem problem;
  /// A unique name for each buffer of `problem`.
  std::vector<std::string> ids;
  std::vector<ReportedBuffer> buffers;
  /// Each run of a parallel body has a copy of it.
  bool isPerThread = false;
  std::vector<ReportedIo> io = {};
  /// With tiers, the bytes that are accessed in each buffer of `problem`.
  std::vector<double> traffic = {};
};

struct ReportedSkip {
  std::string owner;
  std::string name;
  std::string location;
  std::string reason;
};

/// What `idealloc-shrink` did before the plan was made.
struct ReportedShrink {
  struct Steps {
    std::string kind;
    int64_t count = 0;
    Bytes bytes = 0;
  };
  Bytes before = 0, after = 0;
  std::vector<Steps> steps;
};

struct Report {
  std::vector<ReportedArena> arenas;
  std::vector<ReportedSkip> skipped;
  std::optional<ReportedShrink> shrink = std::nullopt;
};

/// Writes the format that docs/tool.md describes.
void writeJson(llvm::raw_ostream &os, const Report &report);

/// Writes one self-contained page that plots each arena.
void writeHtml(llvm::raw_ostream &os, const Report &report);

} // namespace idealloc

#endif // IDEALLOC_REPORT_REPORT_H
