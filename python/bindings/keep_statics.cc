// SPDX-License-Identifier: GPL-3.0-or-later
// A daemon thread may still be reading the engine's tables while the process exits, so no static
// object of an extension is ever destroyed. The linker's --wrap sends their destructors here.

// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming): the linker's name
extern "C" int __wrap___cxa_atexit(void (* /*destroy*/)(void*), void* /*object*/, void* /*library*/)
{
    return 0;
}
