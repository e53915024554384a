/* Bare-metal firmware for board.repl. It stores a page with the driver of ../CDriver, and reads it back. */
#include "../CDriver/flash.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define SPI_CONTROL REGISTER(0x40013000)
#define SPI_STATUS REGISTER(0x40013008)
#define SPI_DATA REGISTER(0x4001300C)
#define PORT_MODE REGISTER(0x40020000)
#define PORT_SET_RESET REGISTER(0x40020018)
#define SYSTICK_CONTROL REGISTER(0xE000E010)
#define SYSTICK_RELOAD REGISTER(0xE000E014)
#define SYSTICK_VALUE REGISTER(0xE000E018)
#define VERDICT REGISTER(0x20000000)

enum { SELECT_PIN = 4, SPI_MASTER_ON = 0x44, SPI_HAS_BYTE = 1, SYSTICK_ON = 5, SYSTICK_MASK = 0xFFFFFF, TICKS_PER_US = 16 };
enum { STACK_TOP = 0x20010000, STORED = 0x600D, LOST = 0xBAD };

void board_select(int selected)
{
    PORT_SET_RESET = 1u << (selected ? SELECT_PIN + 16 : SELECT_PIN);
}

void board_exchange(const void *send, void *receive, size_t bytes)
{
    for (size_t index = 0; index < bytes; index++) {
        SPI_DATA = send ? ((const uint8_t *)send)[index] : 0xFF;
        while (!(SPI_STATUS & SPI_HAS_BYTE)) {
        }

        uint8_t answer = (uint8_t)SPI_DATA;
        if (receive) {
            ((uint8_t *)receive)[index] = answer;
        }
    }
}

void board_delay_us(unsigned microseconds)
{
    uint32_t start = SYSTICK_VALUE;
    while (((start - SYSTICK_VALUE) & SYSTICK_MASK) <= microseconds * TICKS_PER_US) {
    }
}

static int stores_a_page(void)
{
    uint8_t data[FLASH_PAGE_BYTES], back[FLASH_PAGE_BYTES];
    for (int index = 0; index < FLASH_PAGE_BYTES; index++) {
        data[index] = (uint8_t)(index * 7);
    }

    if (flash_start() || flash_erase(5) || flash_program(5, 0, data) || flash_read(5, 0, back)) {
        return 0;
    }

    for (int index = 0; index < FLASH_PAGE_BYTES; index++) {
        if (back[index] != data[index]) {
            return 0;
        }
    }

    return 1;
}

void reset(void)
{
    PORT_MODE = 1u << (2 * SELECT_PIN);
    board_select(0);
    SPI_CONTROL = SPI_MASTER_ON;
    SYSTICK_RELOAD = SYSTICK_MASK;
    SYSTICK_CONTROL = SYSTICK_ON;

    VERDICT = stores_a_page() ? STORED : LOST;
    for (;;) {
        __asm__("wfi");
    }
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t stack;
    void (*reset)(void);
} vectors = { STACK_TOP, reset };
