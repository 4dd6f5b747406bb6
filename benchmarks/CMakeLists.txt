find_package(Gnuradio REQUIRED COMPONENTS blocks)

add_executable(kernel_benchmark kernel.cc)
target_link_libraries(kernel_benchmark PRIVATE twdp-engine Volk::volk)

add_executable(soak_benchmark soak.cc)
target_link_libraries(soak_benchmark PRIVATE gnuradio-twdp gnuradio::gnuradio-blocks)
