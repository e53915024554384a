cmake_minimum_required(VERSION 3.18)
project(flash C)

set(NANDGEN_SIM "" CACHE PATH "The folder with the published simulator and its header")
option(PLANT_BUG "Build the driver with a bug, to see the tests find it")
find_library(SIMULATOR nandgen_sim PATHS "${NANDGEN_SIM}" REQUIRED)

add_executable(tests tests.c flash.c)
target_include_directories(tests PRIVATE "${NANDGEN_SIM}")
target_link_libraries(tests PRIVATE "${SIMULATOR}")
if(PLANT_BUG)
  target_compile_definitions(tests PRIVATE PLANTED_BUG)
endif()

enable_testing()
foreach(name keeps_data reports_a_lost_page minds_bad_blocks survives_every_cut)
  add_test(NAME ${name} COMMAND tests ${name})
endforeach()
