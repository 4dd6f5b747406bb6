// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>

// Heap allocations so far by this thread, those inside libraries included.
size_t allocations_so_far();
