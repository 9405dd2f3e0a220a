# Read by CPack for each kind of package: the .deb depends on the libraries, the tarball holds them.

if(CPACK_GENERATOR STREQUAL DEB)
  set(components Unspecified extras debian)
else()
  set(components Unspecified extras zsh libraries)
endif()

list(GET CPACK_INSTALL_CMAKE_PROJECTS 0 build)
set(CPACK_INSTALL_CMAKE_PROJECTS)
foreach(component ${components})
  list(APPEND CPACK_INSTALL_CMAKE_PROJECTS ${build} gilt ${component} /)
endforeach()
