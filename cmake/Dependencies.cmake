# Finds Highway, FFTW and, for the blocks, GNU Radio, and says what is missing.

function(missing what debian_package conda_package)
    message(FATAL_ERROR "gr-twdp needs ${what}, which CMake did not find.\n"
                        "  Debian: sudo apt install ${debian_package}\n"
                        "  conda:  conda install -c conda-forge ${conda_package}")
endfunction()

# An active conda environment with GNU Radio is searched first, and is the place to install to.
if(DEFINED ENV{CONDA_PREFIX} AND EXISTS "$ENV{CONDA_PREFIX}/lib/cmake/gnuradio")
    list(APPEND CMAKE_PREFIX_PATH "$ENV{CONDA_PREFIX}")
    if(CMAKE_INSTALL_PREFIX_INITIALIZED_TO_DEFAULT)
        set_property(CACHE CMAKE_INSTALL_PREFIX PROPERTY VALUE "$ENV{CONDA_PREFIX}")
    endif()
    set(CMAKE_INSTALL_LIBDIR lib CACHE PATH "Where libraries go")
endif()

if(TWDP_BLOCKS)
    # GNU Radio would look for Python with modules that CMake is removing. Python.cmake does it instead.
    set(ENABLE_PYTHON OFF CACHE INTERNAL "")
    find_package(Gnuradio 3.10 CONFIG)
    if(NOT Gnuradio_DIR)
        missing("the development files of GNU Radio 3.10 for its blocks (-DTWDP_BLOCKS=OFF does without)"
                gnuradio-dev gnuradio-core)
    elseif(Gnuradio_NOT_FOUND_MESSAGE MATCHES "Boost")
        missing("the development files of the Boost that GNU Radio was built with"
                "libboost-{date-time,program-options,regex,system,test,thread}-dev" libboost-devel)
    elseif(NOT Gnuradio_FOUND)
        message(FATAL_ERROR "GNU Radio is in ${Gnuradio_DIR}, but: ${Gnuradio_NOT_FOUND_MESSAGE}")
    endif()
endif()

find_package(hwy CONFIG)
if(NOT hwy_FOUND)
    missing("the development files of Highway" libhwy-dev libhwy)
endif()

find_library(FFTW3F_LIBRARY fftw3f)
find_library(FFTW3F_THREADS_LIBRARY fftw3f_threads)
if(NOT FFTW3F_LIBRARY OR NOT FFTW3F_THREADS_LIBRARY)
    missing("the development files of FFTW" libfftw3-dev fftw)
endif()
