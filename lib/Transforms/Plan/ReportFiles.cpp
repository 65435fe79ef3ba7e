//===- ReportFiles.cpp - The files that the pass writes -------------------===//

#include "ReportFiles.h"

#include "idealloc/Report/Csv.h"
#include "idealloc/Report/OutputFiles.h"
#include "llvm/Support/Path.h"

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;

/// Returns `path` for the first arena, and NAME.N.csv for arena N.
static std::string getCsvPath(StringRef path, size_t arena) {
  if (arena == 0 || path == "-")
    return path.str();
  StringRef extension = llvm::sys::path::extension(path);
  return (path.drop_back(extension.size()) + "." + Twine(arena) + extension)
      .str();
}

static llvm::Error write(const Report &report, const ReportPaths &paths) {
  OutputFiles files;
  if (!paths.json.empty())
    if (llvm::Error error = files.add(
            paths.json, [&](raw_ostream &os) { writeJson(os, report); }))
      return error;
  if (!paths.html.empty())
    if (llvm::Error error = files.add(
            paths.html, [&](raw_ostream &os) { writeHtml(os, report); }))
      return error;
  if (!paths.csv.empty()) {
    ReportedArena none;
    for (auto [index, arena] : llvm::enumerate(
             report.arenas.empty() ? ArrayRef(none) : ArrayRef(report.arenas)))
      if (llvm::Error error = files.add(
              getCsvPath(paths.csv, index), [&arena = arena](raw_ostream &os) {
                writeCsv(os, arena.problem, arena.ids);
              }))
        return error;
  }
  return files.commit();
}

void ReportFiles::expectSiblings(Operation *root) {
  Place place;
  for (Operation *op = root; op->getBlock(); op = op->getParentOp())
    place.insert(place.begin(),
                 std::distance(op->getBlock()->begin(), op->getIterator()));
  // A place that reports a second time shows that a new run has begun.
  if (reports.count(place)) {
    waiting.clear();
    reports.clear();
    hasFailed = false;
  }
  waiting[root] = place;
  if (!root->getBlock())
    return;
  for (auto [position, sibling] : llvm::enumerate(*root->getBlock())) {
    place.back() = position;
    if (sibling.getName() == root->getName())
      waiting[&sibling] = place;
  }
}

llvm::Error ReportFiles::add(Operation *root, std::optional<Report> report,
                             const ReportPaths &paths) {
  std::scoped_lock lock(mutex);
  if (!waiting.contains(root))
    expectSiblings(root);
  hasFailed |= !report;
  reports[waiting.lookup(root)] = std::move(report).value_or(Report());
  waiting.erase(root);
  if (!waiting.empty() || hasFailed)
    return llvm::Error::success();

  Report whole;
  for (const Report &part : llvm::make_second_range(reports)) {
    llvm::append_range(whole.arenas, part.arenas);
    llvm::append_range(whole.skipped, part.skipped);
    whole.shrink = whole.shrink ? whole.shrink : part.shrink;
  }
  return write(whole, paths);
}
