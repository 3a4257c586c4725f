cmake_minimum_required(VERSION 3.13)
project(downstream C)

find_package(PkgConfig REQUIRED)
pkg_check_modules(STHEDG REQUIRED IMPORTED_TARGET sthedg>=1.0)

add_executable(plain plain.c support/small_wave.c)
target_link_libraries(plain PRIVATE PkgConfig::STHEDG m)
