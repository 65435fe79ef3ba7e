# The install rules, the CMake package and the CPack archive.
include(CMakePackageConfigHelpers)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/Idealloc")

# Two export sets, so that the planner can be found where there is no MLIR.
install(TARGETS IdeallocPlanner IdeallocReport IdeallocPlannerCAPI
  EXPORT IdeallocPlannerTargets)
install(EXPORT IdeallocPlannerTargets NAMESPACE Idealloc::
  DESTINATION "${package_dir}")
install(DIRECTORY include/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}"
  FILES_MATCHING PATTERN "*.h" PATTERN "*.td")
install(DIRECTORY docs/ DESTINATION "${CMAKE_INSTALL_DOCDIR}/docs")
install(FILES README.md DESTINATION "${CMAKE_INSTALL_DOCDIR}")
if(IDEALLOC_BUILD_TOOLS)
  install(TARGETS idealloc)
endif()

if(IDEALLOC_ENABLE_MLIR)
  install(TARGETS IdeallocAnalysis IdeallocTransforms IdeallocCAPI
    EXPORT IdeallocMLIRTargets)
  install(EXPORT IdeallocMLIRTargets NAMESPACE Idealloc::
    DESTINATION "${package_dir}")
  install(DIRECTORY "${PROJECT_BINARY_DIR}/include/"
    DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}"
    FILES_MATCHING PATTERN "*.h.inc" PATTERN CMakeFiles EXCLUDE)
  if(IDEALLOC_BUILD_TOOLS)
    install(TARGETS idealloc-opt IdeallocPlugin
      LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}")
  endif()
endif()

configure_package_config_file(cmake/IdeallocConfig.cmake.in
  IdeallocConfig.cmake INSTALL_DESTINATION "${package_dir}")
write_basic_package_version_file(IdeallocConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion)
install(FILES
  "${PROJECT_BINARY_DIR}/IdeallocConfig.cmake"
  "${PROJECT_BINARY_DIR}/IdeallocConfigVersion.cmake"
  cmake/FindDependencies.cmake
  DESTINATION "${package_dir}")

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_NAME idealloc)
  set(CPACK_PACKAGE_VENDOR idealloc)
  include(CPack)
endif()
