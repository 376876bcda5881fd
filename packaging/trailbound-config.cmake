# find_package(trailbound) gives trailbound::c and, in a project with C++, trailbound::trailbound.
get_filename_component(_trailbound_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

if(NOT TARGET trailbound::c)
  add_library(trailbound::c SHARED IMPORTED)
  set_target_properties(trailbound::c PROPERTIES
    IMPORTED_LOCATION "${_trailbound_prefix}/lib/libtrailbound.so.0"
    INTERFACE_INCLUDE_DIRECTORIES "${_trailbound_prefix}/include")
endif()

if(CMAKE_CXX_COMPILER_LOADED AND NOT TARGET trailbound::trailbound)
  include(CMakeFindDependencyMacro)
  find_dependency(absl)
  add_library(trailbound::trailbound INTERFACE IMPORTED)
  target_compile_features(trailbound::trailbound INTERFACE cxx_std_20)
  target_link_libraries(trailbound::trailbound INTERFACE trailbound::c absl::status absl::statusor)
endif()

unset(_trailbound_prefix)
