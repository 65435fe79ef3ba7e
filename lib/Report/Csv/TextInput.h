//===- TextInput.h - Loads a file as UTF-8 ----------------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_REPORT_CSV_TEXTINPUT_H
#define IDEALLOC_LIB_REPORT_CSV_TEXTINPUT_H

#include "idealloc/Report/Csv.h"

namespace idealloc::csv {

/// Reads all of `path`, or of standard input if it is `-`. Stops as soon as the
/// input passes a limit, so an endless stream is refused too.
llvm::Expected<std::string> loadBytes(llvm::StringRef path,
                                      llvm::StringRef name);

/// Converts `bytes` to UTF-8 with no byte-order mark.
llvm::Expected<std::string> decode(std::string bytes, llvm::StringRef name,
                                   const CsvOptions &options);

/// Returns the line, from 1, that holds the byte at `position`.
size_t getLine(llvm::StringRef text, size_t position);

/// Returns the error "name:line: message".
llvm::Error makeError(llvm::StringRef name, size_t line,
                      const llvm::Twine &message);

} // namespace idealloc::csv

#endif // IDEALLOC_LIB_REPORT_CSV_TEXTINPUT_H
