//===- ReportFiles.h - The files that the pass writes -----------*- C++ -*-===//

#ifndef IDEALLOC_LIB_TRANSFORMS_PLAN_REPORTFILES_H
#define IDEALLOC_LIB_TRANSFORMS_PLAN_REPORTFILES_H

#include "idealloc/Report/Report.h"
#include "mlir/IR/Operation.h"

#include <map>
#include <mutex>

namespace idealloc::transforms {

/// Empty for a file that is not wanted.
struct ReportPaths {
  std::string json, html, csv;

  bool isEmpty() const { return json.empty() && html.empty() && csv.empty(); }
};

/// A nested pass runs once for each function, on any thread. Its copies share
/// one of these, which writes the files when the last sibling has reported.
class ReportFiles {
public:
  /// Adds the report of `root`, or only counts `root` if it failed to be
  /// planned. Nothing is written for a run in which anything failed.
  llvm::Error add(mlir::Operation *root, std::optional<Report> report,
                  const ReportPaths &paths);

private:
  void expectSiblings(mlir::Operation *root);
  std::mutex mutex;
  /// The position of an op in its block, after those of its ancestors.
  using Place = llvm::SmallVector<size_t, 2>;

  /// The siblings that have yet to report.
  llvm::DenseMap<mlir::Operation *, Place> waiting;
  std::map<Place, Report> reports;
  bool hasFailed = false;
};

} // namespace idealloc::transforms

#endif // IDEALLOC_LIB_TRANSFORMS_PLAN_REPORTFILES_H
