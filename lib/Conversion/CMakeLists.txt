# All passes are declared and registered together, so they are one library.
target_sources(IdeallocTransforms PRIVATE
  CNames.cpp
  Header.cpp
  LibraryCalls.cpp
  Loops.cpp
  MemRefsToC.cpp
  ToEmitC.cpp
  ToLLVM.cpp)
idealloc_link_mlir(IdeallocTransforms PUBLIC
  MLIRAffineToStandard
  MLIRArithToEmitC
  MLIRArithToLLVM
  MLIRArithTransforms
  MLIRBufferizationToMemRef
  MLIRComplexToLLVM
  MLIRComplexToStandard
  MLIRControlFlowToLLVM
  MLIRFuncToEmitC
  MLIRFuncToLLVM
  MLIRIndexToLLVM
  MLIRMathToEmitC
  MLIRMathToLLVM
  MLIRMathToLibm
  MLIRMathTransforms
  MLIRMemRefToLLVM
  MLIRSCFToControlFlow
  MLIRSCFToEmitC
  MLIRSCFTransforms
  MLIRUBToLLVM
  MLIRVectorToLLVM
  MLIRVectorToSCF)
