//===- OutputFiles.h - Writes whole files or none ---------------*- C++ -*-===//

#ifndef IDEALLOC_REPORT_OUTPUTFILES_H
#define IDEALLOC_REPORT_OUTPUTFILES_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/Error.h"
#include "llvm/Support/FileSystem.h"

#include <vector>

namespace idealloc {

/// Writes files beside their destinations and moves them into place together,
/// so that a failure, a full disk included, leaves the old files as they were.
class OutputFiles {
public:
  OutputFiles() = default;
  OutputFiles(const OutputFiles &) = delete;
  OutputFiles &operator=(const OutputFiles &) = delete;
  /// Deletes whatever was not committed.
  ~OutputFiles();

  /// Standard output, spelled `-`, pipes and devices are written at once.
  llvm::Error add(llvm::StringRef path,
                  llvm::function_ref<void(llvm::raw_ostream &)> write);

  llvm::Error commit();

private:
  /// Temporary paths and their destinations.
  std::vector<std::pair<std::string, std::string>> staged;
};

} // namespace idealloc

#endif // IDEALLOC_REPORT_OUTPUTFILES_H
