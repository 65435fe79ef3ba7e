//===- CsvSyntax.h - Rows and cells -----------------------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_REPORT_CSV_CSVSYNTAX_H
#define IDEALLOC_LIB_REPORT_CSV_CSVSYNTAX_H

#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Allocator.h"
#include "llvm/Support/raw_ostream.h"

namespace idealloc::csv {

/// Splits rows into cells as in RFC 4180, with any line ending.
class RowScanner {
public:
  RowScanner(llvm::StringRef text, char delimiter)
      : text(text), delimiter(delimiter) {}

  /// Reads the row at `position` into `cells` and moves `position` past it.
  /// Returns why the last of the cells is malformed, or null.
  const char *scan(size_t &position);

  /// Valid until the next scan.
  llvm::SmallVector<llvm::StringRef, 16> cells;

private:
  const char *scanQuoted(size_t &position, size_t limit);

  llvm::StringRef text;
  char delimiter;
  llvm::BumpPtrAllocator storage;
};

/// Removes white space, no-break spaces included, from both ends.
llvm::StringRef trimCell(llvm::StringRef cell);

/// Undoes the escape that `writeCell` gives to a formula.
llvm::StringRef unescapeFormula(llvm::StringRef cell);

/// Writes `text` as one cell. If a spreadsheet would run it, it gets an
/// apostrophe.
void writeCell(llvm::raw_ostream &os, llvm::StringRef text);

/// Quotes `text` for a message, shortened and with control characters escaped.
std::string quote(llvm::StringRef text);

} // namespace idealloc::csv

#endif // IDEALLOC_LIB_REPORT_CSV_CSVSYNTAX_H
