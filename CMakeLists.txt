cmake_minimum_required(VERSION 3.18)
# C++ is enabled only to link CaDiCaL's runtime.
project(gilt VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Language server and checker for temporal requirements")

option(GILT_TESTS "Build the unit tests" OFF)
option(GILT_WERROR "Treat warnings as errors" OFF)
set(GILT_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# Assertions stay on: stopping is better than a wrong verdict.
set(CMAKE_C_FLAGS_RELEASE "-O2")
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(GILT_SANITIZE)
  add_compile_options(-fsanitize=${GILT_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g -O1)
  add_link_options(-fsanitize=${GILT_SANITIZE})
endif()

include(GNUInstallDirs)
add_subdirectory(server)
add_subdirectory(server/packaging)

if(GILT_TESTS)
  enable_testing()
  add_subdirectory(tests/unit)
endif()
