cmake_minimum_required(VERSION 3.18)
project(mean_power LANGUAGES CXX)

find_package(gnuradio-twdp 1.0 REQUIRED)
find_package(Gnuradio REQUIRED COMPONENTS blocks)

add_executable(mean_power mean_power.cc)
target_link_libraries(mean_power PRIVATE gnuradio::gnuradio-twdp gnuradio::gnuradio-blocks)
