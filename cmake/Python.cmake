# Finds Python and pybind11. The blocks work only with GNU Radio's own, so a mismatch is reported now
# rather than at import. Sets Python_EXECUTABLE, GR_PYTHON_DIR and GNURADIO_PYBIND_DEFINITIONS.

if(TWDP_BLOCKS)
    file(READ ${Gnuradio_DIR}/GnuradioConfig.cmake gnuradio_config)
    set(gnuradio_python python3)
    if(gnuradio_config MATCHES "set\\(PYTHON_EXECUTABLE \"?([^\")]+)")
        set(gnuradio_python ${CMAKE_MATCH_1})
    endif()
    # With pip, or -DPython_EXECUTABLE, this is set already.
    find_program(Python_EXECUTABLE ${gnuradio_python} REQUIRED)

    set(identify "import sys; print(sys.base_prefix, *sys.version_info[:2])")
    execute_process(COMMAND ${Python_EXECUTABLE} -I -c "${identify}" OUTPUT_VARIABLE chosen)
    execute_process(COMMAND ${gnuradio_python} -I -c "${identify}" OUTPUT_VARIABLE of_gnuradio)
    if(NOT chosen STREQUAL of_gnuradio)
        message(FATAL_ERROR
            "GNU Radio is built for ${gnuradio_python}, not for ${Python_EXECUTABLE}. "
            "Activate the conda environment that holds GNU Radio, or run\n"
            "  ${gnuradio_python} -m venv --system-site-packages DIR\n"
            "and install with DIR/bin/pip.")
    endif()
endif()

find_package(Python COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
    missing("the development files of ${Python_EXECUTABLE}" python3-dev python)
endif()
if(NOT TWDP_BLOCKS)
    # That of this Python, which pip brings, goes before the system's, which may not know NumPy 2.
    execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir
                    OUTPUT_VARIABLE own_pybind OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    string(REGEX REPLACE "^['\"]|['\"]$" "" pybind11_ROOT "${own_pybind}")
endif()
find_package(pybind11 CONFIG)
if(NOT pybind11_FOUND)
    missing("pybind11" pybind11-dev pybind11)
endif()

if(TWDP_BLOCKS)
    # conda's solver matches the two by their ABI, which several versions share.
    file(GLOB matched_by_conda ${pybind11_INCLUDE_DIR}/../conda-meta/gnuradio-core-*.json)
    execute_process(COMMAND gnuradio-config-info --pybind
                    OUTPUT_VARIABLE gnuradio_pybind OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    string(REGEX MATCH "^[0-9]+\\.[0-9]+" gnuradio_pybind "${gnuradio_pybind}")
    if(gnuradio_pybind AND NOT matched_by_conda AND NOT pybind11_VERSION MATCHES "^${gnuradio_pybind}\\.")
        message(FATAL_ERROR
            "GNU Radio was built with pybind11 ${gnuradio_pybind}, but ${pybind11_DIR} holds "
            "${pybind11_VERSION}. Point -Dpybind11_DIR at the system's copy (Debian: pybind11-dev).")
    endif()

    # Extensions share types only if pybind11 gives them the same ABI name. conda-forge's GNU Radio
    # overrides parts of that name, in macros that we do not call.
    file(READ ${Gnuradio_DIR}/GrPybind.cmake gnuradio_macros)
    string(REGEX MATCHALL "PYBIND11_[A-Z_]+=\"[^\"]*\"" GNURADIO_PYBIND_DEFINITIONS "${gnuradio_macros}")
endif()

# The folder of packages under the prefix: one that this Python searches, if there is one.
if(NOT DEFINED GR_PYTHON_DIR)
    execute_process(COMMAND ${Python_EXECUTABLE} -I -c [[
import os, site, sys, sysconfig
prefix = sys.argv[1]
searched = [path for path in site.getsitepackages() if path.startswith(os.path.join(prefix, "lib"))]
usual = sysconfig.get_path("platlib", "posix_prefix", {"platbase": prefix})
print(os.path.relpath([*searched, usual][0], prefix), end="")
]] ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE GR_PYTHON_DIR)
endif()
