/* User-space stand-ins for what Linux's two ECC files take from the kernel. */
#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* glibc defines this on every machine; the kernel only on big-endian ones. */
#undef __BIG_ENDIAN

typedef uint8_t u8;
typedef uint32_t u32;

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define DIV_ROUND_UP(a, b) (((a) + (b) - 1) / (b))
#define WARN_ON(condition) (condition)
#define EXPORT_SYMBOL(name)
#define EXPORT_SYMBOL_GPL(name)
#define MODULE_LICENSE(text)
#define MODULE_AUTHOR(text)
#define MODULE_DESCRIPTION(text)
#define kmalloc(size, flags) malloc(size)
#define kzalloc(size, flags) calloc(1, size)
#define kfree free
#define cpu_to_be32 __builtin_bswap32
#define hweight32 __builtin_popcount
#define swap(a, b) do { __typeof__(a) kept = (a); (a) = (b); (b) = kept; } while (0)

static inline int fls(unsigned int value)
{
  return value ? 32 - __builtin_clz(value) : 0;
}

/* A table look-up, as in the kernel. The benchmark never swaps bits, so only the cost of the branch around it counts. */
u8 peer_reversed_bytes[256];
#define bitrev8(value) peer_reversed_bytes[value]
