//===- CsvNumber.h - Whole numbers as people write them ---------*- C++ -*-===//

#ifndef IDEALLOC_LIB_REPORT_CSV_CSVNUMBER_H
#define IDEALLOC_LIB_REPORT_CSV_CSVNUMBER_H

#include "llvm/ADT/StringRef.h"

#include <cstdint>

namespace idealloc::csv {

/// Parses a trimmed cell such as `4`, `4.0`, `0x10` or `1,048,576`. Returns
/// null, or words that follow the quoted cell to say why it is refused.
const char *parseNumber(llvm::StringRef cell, int64_t &value);

} // namespace idealloc::csv

#endif // IDEALLOC_LIB_REPORT_CSV_CSVNUMBER_H
