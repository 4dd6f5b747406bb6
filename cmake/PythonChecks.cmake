# An extension works only with GNU Radio's own Python and pybind11. Say so now, not at import.

# scikit-build-core names the interpreter that runs pip. GNU Radio names its own in capitals.
if(SKBUILD AND DEFINED Python_EXECUTABLE)
    set(identify "import sys; print(sys.base_prefix, *sys.version_info[:2])")
    execute_process(COMMAND ${Python_EXECUTABLE} -I -c "${identify}" OUTPUT_VARIABLE of_pip)
    execute_process(COMMAND ${PYTHON_EXECUTABLE} -I -c "${identify}" OUTPUT_VARIABLE of_gnuradio)
    if(NOT of_pip STREQUAL of_gnuradio)
        message(FATAL_ERROR
            "GNU Radio is built for ${PYTHON_EXECUTABLE}, not for ${Python_EXECUTABLE}. Run\n"
            "  ${PYTHON_EXECUTABLE} -m venv --system-site-packages DIR\n"
            "and install with DIR/bin/pip.")
    endif()
endif()

find_package(pybind11 REQUIRED)
execute_process(COMMAND gnuradio-config-info --pybind
                OUTPUT_VARIABLE gnuradio_pybind OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
string(REGEX MATCH "^[0-9]+\\.[0-9]+" gnuradio_pybind "${gnuradio_pybind}")
if(gnuradio_pybind AND NOT pybind11_VERSION MATCHES "^${gnuradio_pybind}\\.")
    message(FATAL_ERROR
        "GNU Radio was built with pybind11 ${gnuradio_pybind}, but ${pybind11_DIR} holds "
        "${pybind11_VERSION}. Point -Dpybind11_DIR at the system's copy (Debian: pybind11-dev).")
endif()

# For the prefix /usr GNU Radio proposes site-packages, where Debian's Python does not look.
if(CMAKE_INSTALL_PREFIX STREQUAL "/usr" AND EXISTS /usr/lib/python3/dist-packages/gnuradio
   AND NOT DEFINED CACHE{GR_PYTHON_DIR})
    set(GR_PYTHON_DIR lib/python3/dist-packages)
endif()
