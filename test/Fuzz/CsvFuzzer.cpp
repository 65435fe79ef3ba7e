//===- CsvFuzzer.cpp - Fuzzes the CSV reader ------------------------------===//
//
// Any bytes must give an error or a table, and a valid table must read back
// from its own output with the same ids and buffers.
//
//===----------------------------------------------------------------------===//

#include "idealloc/Report/Csv.h"
#include "llvm/Support/raw_ostream.h"

#include <cstdlib>

using namespace idealloc;
using namespace llvm;

static bool isSame(const Buffer &a, const Buffer &b) {
  return std::tie(a.lower, a.upper, a.size, a.alignment, a.pin) ==
         std::tie(b.lower, b.upper, b.size, b.alignment, b.pin);
}

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Expected<BufferTable> table =
      BufferTable::parse(std::string(data, data + size), "input");
  if (errorToBool(table.takeError()) ||
      errorToBool(table->locate(validate(table->getProblem()))))
    return 0;
  const std::vector<Buffer> &buffers = table->getProblem().buffers;
  if (table->getPieces().size() < buffers.size())
    std::abort();

  std::string text;
  raw_string_ostream os(text);
  table->write(os, std::nullopt);
  Expected<BufferTable> again = BufferTable::parse(text, "output");
  if (!again)
    report_fatal_error(again.takeError());
  if (!llvm::equal(buffers, again->getProblem().buffers, isSame))
    std::abort();
  for (size_t row = 0; row < buffers.size(); ++row)
    if (table->getId(row) != again->getId(row))
      std::abort();
  return 0;
}
