// SPDX-License-Identifier: GPL-3.0-or-later
#include "allocation_counter.h"

static thread_local size_t count = 0;

// NOLINTBEGIN(bugprone-reserved-identifier): the names are the sanitizer's and glibc's.
#pragma GCC visibility push(default)
#ifdef __SANITIZE_ADDRESS__

extern "C" void __sanitizer_malloc_hook(const volatile void* /*block*/, size_t /*size*/)
{
    ++count;
}

#else

extern "C" {
void* __libc_malloc(size_t size);
void* __libc_memalign(size_t alignment, size_t size);

void* malloc(size_t size)
{
    ++count;
    return __libc_malloc(size);
}

// Behind aligned operator new.
void* aligned_alloc(size_t alignment, size_t size)
{
    ++count;
    return __libc_memalign(alignment, size);
}

// FFTW's allocator.
void* memalign(size_t alignment, size_t size)
{
    ++count;
    return __libc_memalign(alignment, size);
}
}

#endif
#pragma GCC visibility pop
// NOLINTEND(bugprone-reserved-identifier)

size_t allocations_so_far() { return count; }
