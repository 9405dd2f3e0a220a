# Run at install time: copies the shared libraries of ${program}, but for the C and C++ runtimes, to
# where its run path points, with their copyright notices where the system has them.

set(destination $ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/lib/gilt)
file(MAKE_DIRECTORY ${destination})

file(GET_RUNTIME_DEPENDENCIES EXECUTABLES ${program} RESOLVED_DEPENDENCIES_VAR libraries
     PRE_INCLUDE_REGEXES "^lib(tree-sitter|uv|cjson|cadical)[.]" PRE_EXCLUDE_REGEXES ".")
foreach(library ${libraries})
  get_filename_component(name ${library} NAME)
  configure_file(${library} ${destination}/${name} COPYONLY)
endforeach()

foreach(name tree-sitter uv1 cjson cadical)
  set(notice /usr/share/doc/lib${name}-dev/copyright)
  if(EXISTS ${notice})
    configure_file(${notice} ${destination}/lib${name}.copyright COPYONLY)
  endif()
endforeach()
