//===- JsonText.h - Users' text as a JSON string ----------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_REPORT_JSONTEXT_H
#define IDEALLOC_LIB_REPORT_JSONTEXT_H

#include "llvm/Support/JSON.h"

namespace idealloc {

/// Names and paths may hold any bytes, but JSON must be UTF-8.
inline llvm::json::Value toJsonText(llvm::StringRef text) {
  return llvm::json::isUTF8(text) ? text.str() : llvm::json::fixUTF8(text);
}

} // namespace idealloc

#endif // IDEALLOC_LIB_REPORT_JSONTEXT_H
