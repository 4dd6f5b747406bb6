// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/attributes.h>

#ifdef gnuradio_twdp_EXPORTS
#define TWDP_API __GR_ATTR_EXPORT
#else
#define TWDP_API __GR_ATTR_IMPORT
#endif
