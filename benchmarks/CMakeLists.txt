find_package(Gnuradio REQUIRED COMPONENTS blocks)

add_executable(kernel_benchmark kernel.cc)
target_link_libraries(kernel_benchmark PRIVATE twdp-engine Volk::volk)

add_executable(cost_benchmark costs.cc)
target_link_libraries(cost_benchmark PRIVATE twdp-engine)

add_executable(soak_benchmark soak.cc)
target_link_libraries(soak_benchmark PRIVATE gnuradio-twdp gnuradio::gnuradio-blocks)

find_library(ITPP_LIBRARY itpp)
if(ITPP_LIBRARY)
    add_executable(itpp_peer itpp_peer.cc)
    target_link_libraries(itpp_peer PRIVATE ${ITPP_LIBRARY})
endif()

# Built here too, so that it is linted and cannot fall behind the headers.
add_executable(mean_power ${PROJECT_SOURCE_DIR}/examples/cpp/mean_power.cc)
target_link_libraries(mean_power PRIVATE gnuradio-twdp gnuradio::gnuradio-blocks)
