//===- OutputFiles.cpp - Writes whole files or none -----------------------===//

#include "idealloc/Report/OutputFiles.h"

#include "llvm/ADT/SmallString.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Signals.h"
#include "llvm/Support/raw_ostream.h"

using namespace idealloc;
using namespace llvm;
namespace fs = llvm::sys::fs;

static Error fail(StringRef path, std::error_code code) {
  return createStringError("cannot write '" + path + "': " + code.message());
}

static Error fill(raw_fd_ostream &os, StringRef path,
                  function_ref<void(raw_ostream &)> write) {
  os.SetBufferSize(1 << 16);
  write(os);
  if (path == "-")
    os.flush();
  else
    os.close();
  std::error_code code = os.error();
  os.clear_error();
  return code ? fail(path, code) : Error::success();
}

OutputFiles::~OutputFiles() {
  for (const auto &[temporary, destination] : staged) {
    consumeError(errorCodeToError(fs::remove(temporary)));
    sys::DontRemoveFileOnSignal(temporary);
  }
}

// llvm::writeToOutput would replace a pipe or a link, and aborts on a full
// disk.
Error OutputFiles::add(StringRef path,
                       function_ref<void(raw_ostream &)> write) {
  fs::file_status status;
  bool exists = path != "-" && !fs::status(path, status);
  if (path == "-" || path == "/dev/stdout" ||
      (exists && !fs::is_regular_file(status))) {
    std::error_code code;
    raw_fd_ostream os(path, code, fs::OF_Append);
    return code ? fail(path, code) : fill(os, path, write);
  }

  SmallString<128> destination = path, temporary;
  if (exists) {
    if (std::error_code code = fs::real_path(path, destination))
      return fail(path, code);
    if (std::error_code code = fs::access(destination, fs::AccessMode::Write))
      return fail(path, code);
  }
  // The whole model is a pattern, so a '%' in the directory must stay out of
  // it.
  int descriptor = -1;
  std::error_code code;
  do {
    SmallString<32> unique;
    fs::createUniquePath(".idealloc-%%%%%%%%", unique, /*MakeAbsolute=*/false);
    temporary = sys::path::parent_path(destination);
    sys::path::append(temporary, unique);
    code = fs::openFileForWrite(temporary, descriptor, fs::CD_CreateNew);
  } while (code == std::errc::file_exists);
  if (code)
    return fail(path, code);
  sys::RemoveFileOnSignal(temporary);
  staged.emplace_back(temporary.str(), destination.str());
  // Not every file system has permissions to keep.
  if (exists)
    consumeError(
        errorCodeToError(fs::setPermissions(descriptor, status.permissions())));
  raw_fd_ostream os(descriptor, /*shouldClose=*/true);
  return fill(os, path, write);
}

Error OutputFiles::commit() {
  for (; !staged.empty(); staged.pop_back()) {
    const auto &[temporary, destination] = staged.back();
    if (std::error_code code = fs::rename(temporary, destination))
      return fail(destination, code);
    sys::DontRemoveFileOnSignal(temporary);
  }
  return Error::success();
}
