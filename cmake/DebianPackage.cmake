# `cpack` makes a .deb for the configured prefix. scripts/build-deb configures /usr.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGING_INSTALL_PREFIX ${CMAKE_INSTALL_PREFIX})
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The gr-twdp authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Two-wave with diffuse power (TWDP) fading for GNU Radio")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Flat, multipath and MIMO fading blocks, their theory, and the twdp command.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION comm)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "gnuradio, python3-numpy, python3-scipy, python3-matplotlib, python3-tqdm")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gnuradio-dev, python3-h5py, python3-skyfield")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/prerm)
include(CPack)
