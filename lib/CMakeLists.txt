file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS engine/*.cc)
list(FILTER engine_sources EXCLUDE REGEX neon_without_aes)
add_library(twdp-engine STATIC ${engine_sources})
target_include_directories(twdp-engine PUBLIC . ${PROJECT_SOURCE_DIR}/include)
# Only the multiply-adds that the code spells out, so that rounding is the same in every loop.
target_compile_options(twdp-engine PRIVATE -ffp-contract=off)
target_link_libraries(twdp-engine PUBLIC hwy::hwy PRIVATE ${FFTW3F_THREADS_LIBRARY} ${FFTW3F_LIBRARY})
if(hwy_VERSION VERSION_GREATER_EQUAL 1.1)
    # What came after plain AVX-512 adds nothing that the kernels use, only time to compile.
    target_compile_definitions(twdp-engine PUBLIC "HWY_DISABLED_TARGETS=(HWY_AVX3-1)")
elseif(CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64)
    # INTERFACE, because nothing refers to it and the linker would leave it in the archive.
    target_sources(twdp-engine INTERFACE engine/simd/neon_without_aes.cc)
endif()

if(NOT TWDP_BLOCKS)
    return()
endif()

# The extension and the tests hold these objects, so no installed library can stand in for them.
file(GLOB block_sources CONFIGURE_DEPENDS blocks/*.cc)
add_library(twdp-blocks OBJECT ${block_sources})
target_compile_definitions(twdp-blocks PRIVATE gnuradio_twdp_EXPORTS)
target_link_libraries(twdp-blocks PUBLIC gnuradio::gnuradio-runtime twdp-engine)

# The library for C++ programs. A wheel has nowhere to put it.
if(NOT SKBUILD)
    add_library(gnuradio-twdp SHARED)
    target_include_directories(gnuradio-twdp PUBLIC
        $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
    target_link_libraries(gnuradio-twdp PUBLIC gnuradio::gnuradio-runtime PRIVATE twdp-blocks twdp-engine)
    # A minor version keeps sources working, but may add members and so change the ABI.
    set_target_properties(gnuradio-twdp PROPERTIES
        VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

    install(TARGETS gnuradio-twdp EXPORT gnuradio-twdp)
    install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/ TYPE INCLUDE)

    include(CMakePackageConfigHelpers)
    set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/gnuradio-twdp)
    write_basic_package_version_file(gnuradio-twdpConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
    install(EXPORT gnuradio-twdp NAMESPACE gnuradio:: FILE gnuradio-twdpTargets.cmake
            DESTINATION ${config_dir})
    install(FILES ${PROJECT_SOURCE_DIR}/cmake/gnuradio-twdpConfig.cmake
                  ${CMAKE_CURRENT_BINARY_DIR}/gnuradio-twdpConfigVersion.cmake
            DESTINATION ${config_dir})
endif()

if(BUILD_TESTING)
    add_subdirectory(qa)
endif()
