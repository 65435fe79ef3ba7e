//===- ProgressLine.h - Progress on a terminal ------------------*- C++ -*-===//

#ifndef IDEALLOC_REPORT_PROGRESSLINE_H
#define IDEALLOC_REPORT_PROGRESSLINE_H

#include "idealloc/Planner/Planner.h"

#include <chrono>

namespace idealloc {

/// Keeps one line on standard error up to date, if that is a terminal and the
/// run has lasted half a second. The line is erased at the end.
class ProgressLine {
public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine &) = delete;
  ProgressLine &operator=(const ProgressLine &) = delete;
  ~ProgressLine();

  void update(const Progress &progress);

private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point next = Clock::now() + std::chrono::milliseconds(500);
  bool isShown = false;
};

} // namespace idealloc

#endif // IDEALLOC_REPORT_PROGRESSLINE_H
