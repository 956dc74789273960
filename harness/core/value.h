/* Reads and writes 1, 2, 4 or 8 bytes, plainly. */
#ifndef HARNESS_VALUE_H
#define HARNESS_VALUE_H

#include <stdint.h>
#include <string.h>

union value {
    uint8_t u8;
    uint16_t u16;
    uint32_t u32;
    uint64_t u64;
};

static inline uint64_t value_read(const void *address, uint32_t size)
{
    union value value;
    switch (size) {
    case sizeof value.u8:
        return *(const uint8_t *)address;
    case sizeof value.u16:
        memcpy(&value.u16, address, sizeof value.u16);
        return value.u16;
    case sizeof value.u32:
        memcpy(&value.u32, address, sizeof value.u32);
        return value.u32;
    default:
        memcpy(&value.u64, address, sizeof value.u64);
        return value.u64;
    }
}

static inline void value_write(void *address, uint32_t size, uint64_t value)
{
    switch (size) {
    case sizeof(uint8_t):
        *(uint8_t *)address = (uint8_t)value;
        break;
    case sizeof(uint16_t):
        memcpy(address, &(uint16_t){(uint16_t)value}, sizeof(uint16_t));
        break;
    case sizeof(uint32_t):
        memcpy(address, &(uint32_t){(uint32_t)value}, sizeof(uint32_t));
        break;
    default:
        memcpy(address, &value, sizeof value);
    }
}

#endif
