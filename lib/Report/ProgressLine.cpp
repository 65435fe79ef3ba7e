//===- ProgressLine.cpp - Progress on a terminal --------------------------===//

#include "idealloc/Report/ProgressLine.h"

#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/raw_ostream.h"

using namespace idealloc;
using namespace llvm;

constexpr StringLiteral kEraseLine = "\r\x1b[K";

ProgressLine::~ProgressLine() {
  if (isShown)
    errs() << kEraseLine;
}

void ProgressLine::update(const Progress &progress) {
  if (Clock::now() < next)
    return;
  next = Clock::now() + std::chrono::milliseconds(100);
  if (!errs().is_displayed())
    return;
  isShown = true;
  errs() << formatv("{0}idealloc: {1:N} bytes, {2:N} above the bound, {3:P0} "
                    "of the budget",
                    kEraseLine, progress.makespan,
                    progress.makespan - progress.lowerBound, progress.spent)
                .str();
}
