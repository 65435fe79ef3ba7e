add_idealloc_library(Report
  Csv/BufferTable.cpp
  Csv/CsvHeader.cpp
  Csv/CsvNumber.cpp
  Csv/CsvReader.cpp
  Csv/CsvSyntax.cpp
  Csv/CsvWriter.cpp
  Csv/TextInput.cpp
  Html.cpp
  Json.cpp
  OutputFiles.cpp
  ProgressLine.cpp)
target_link_libraries(IdeallocReport PUBLIC IdeallocPlanner PRIVATE Iconv::Iconv)

foreach(asset Plot.html Plot.js)
  file(READ ${asset} text)
  file(CONFIGURE OUTPUT ${asset}.inc CONTENT "R\"asset(@text@)asset\"\n" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${asset})
endforeach()
target_include_directories(IdeallocReport PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
