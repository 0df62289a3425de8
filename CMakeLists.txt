cmake_minimum_required(VERSION 3.18)
project(fqfactor VERSION 0.1.0 LANGUAGES C)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

find_package(OpenMP REQUIRED)
find_library(FLINT_LIBRARY flint REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)

include_directories(src)
add_compile_definitions(_GNU_SOURCE)
# The kernels' error bounds count each rounding, so the compiler must not fuse operations.
add_compile_options(-Wall -Wextra -ffp-contract=off)

set(kernel_sets portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND kernel_sets avx2 avx512)
endif()
set(flags_avx2 -mavx2 -mfma -mpclmul -mbmi2)
set(flags_avx512 ${flags_avx2} -mavx512f -mavx512dq -mavx512bw -mavx512vl -mavx512ifma
    -mavx512vnni -mavx512vbmi -mgfni -mvpclmulqdq)

file(GLOB kernel_sources CONFIGURE_DEPENDS src/kernel/simd/*.c)
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/base/*.c src/kernel/*.c src/ring/*.c
     src/factor/*.c src/job/*.c)
list(FILTER core_sources EXCLUDE REGEX "/kernel/simd/")
add_library(fqfactor_core STATIC ${core_sources})
target_link_libraries(fqfactor_core PUBLIC ${FLINT_LIBRARY} ${GMP_LIBRARY} OpenMP::OpenMP_C m)
foreach(set IN LISTS kernel_sets)
  string(TOUPPER ${set} upper)
  add_library(kernels_${set} OBJECT ${kernel_sources})
  target_compile_definitions(kernels_${set} PRIVATE FQF_SET_${upper})
  target_compile_options(kernels_${set} PRIVATE ${flags_${set}})
  target_sources(fqfactor_core PRIVATE $<TARGET_OBJECTS:kernels_${set}>)
endforeach()
