find_package(Boost REQUIRED COMPONENTS unit_test_framework)

function(add_unit_test name)
    add_executable(${name} main.cc ${ARGN})
    target_link_libraries(${name} PRIVATE twdp-engine Boost::unit_test_framework)
    target_compile_definitions(${name} PRIVATE BOOST_TEST_DYN_LINK)
    add_test(NAME ${name} COMMAND ${name})
endfunction()

file(GLOB engine_tests CONFIGURE_DEPENDS qa_*.cc)
list(FILTER engine_tests EXCLUDE REGEX qa_blocks)
add_unit_test(qa_engine ${engine_tests})
add_unit_test(qa_blocks qa_blocks.cc allocation_counter.cc)
target_link_libraries(qa_blocks PRIVATE twdp-blocks)
