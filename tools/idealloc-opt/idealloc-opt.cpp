//===- idealloc-opt.cpp - mlir-opt with idealloc built in -----------------===//

#include "idealloc/Transforms/Passes.h"
#include "mlir/IR/DialectRegistry.h"
#include "mlir/InitAllDialects.h"
#include "mlir/InitAllExtensions.h"
#include "mlir/InitAllPasses.h"
#include "mlir/Tools/mlir-opt/MlirOptMain.h"

int main(int argc, char **argv) {
  mlir::registerAllPasses();
  idealloc::registerPassesAndPipelines();

  llvm::cl::AddExtraVersionPrinter(
      [](llvm::raw_ostream &os) { os << "idealloc " IDEALLOC_VERSION "\n"; });

  mlir::DialectRegistry registry;
  mlir::registerAllDialects(registry);
  mlir::registerAllExtensions(registry);
  return mlir::asMainReturnCode(mlir::MlirOptMain(
      argc, argv, "MLIR optimizer with idealloc\n", registry));
}
