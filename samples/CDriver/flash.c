#include "flash.h"

enum { LOCKS = 0xA0, ECC_CONFIGURATION = 0x90, STATUS = 0xC0 };
enum { ECC_ON = 0x10, BUSY = 0x01, ERASE_FAILED = 0x04, PROGRAM_FAILED = 0x08, ECC_FAILED = 0x70 };
enum { POWER_UP_US = 12000, POLL_US = 20, MOST_POLLS = 1000 };

static void frame(const uint8_t *header, size_t header_bytes, const void *send, void *receive, size_t bytes)
{
    board_select(1);
    board_exchange(header, NULL, header_bytes);
    board_exchange(send, receive, bytes);
    board_select(0);
}

static void command(uint8_t opcode)
{
    frame(&opcode, 1, NULL, NULL, 0);
}

static void row_command(uint8_t opcode, int block, int page)
{
    uint32_t row = (uint32_t)block * FLASH_PAGES_PER_BLOCK + (uint32_t)page;
    uint8_t header[] = { opcode, (uint8_t)(row >> 16), (uint8_t)(row >> 8), (uint8_t)row };
    frame(header, sizeof header, NULL, NULL, 0);
}

static void set_feature(uint8_t address, uint8_t value)
{
    uint8_t header[] = { 0x1F, address };
    frame(header, sizeof header, &value, NULL, 1);
}

static uint8_t read_status(void)
{
    uint8_t header[] = { 0x0F, STATUS };
    uint8_t status = 0xFF;
    frame(header, sizeof header, NULL, &status, 1);
    return status;
}

/* Returns the status once the chip is ready, or -1. */
static int wait_ready(void)
{
    for (int polls = 0; polls < MOST_POLLS; polls++) {
        uint8_t status = read_status();
        if (!(status & BUSY)) {
            return status;
        }

        board_delay_us(POLL_US);
    }

    return -1;
}

static flash_result finish_write(int failure_bit)
{
    int status = wait_ready();
    if (status < 0) {
        return FLASH_TIMEOUT;
    }

    return status & failure_bit ? FLASH_FAILED : FLASH_OK;
}

static void read_cache(int column, uint8_t *data, size_t bytes)
{
    uint8_t header[] = { 0x03, (uint8_t)(column >> 8), (uint8_t)column, 0 };
    frame(header, sizeof header, NULL, data, bytes);
}

/* ECC could correct a mark away, so it is off meanwhile. */
static flash_result check_mark(int block)
{
    uint8_t mark = 0;
    set_feature(ECC_CONFIGURATION, 0);
    row_command(0x13, block, 0);
    if (wait_ready() < 0) {
        return FLASH_TIMEOUT;
    }

    read_cache(FLASH_PAGE_BYTES, &mark, 1);
    set_feature(ECC_CONFIGURATION, ECC_ON);
    return mark == 0xFF ? FLASH_OK : FLASH_BAD_BLOCK;
}

flash_result flash_start(void)
{
    uint8_t header[] = { 0x9F, 0 };
    uint8_t id[2] = { 0 };
    board_delay_us(POWER_UP_US);
    command(0xFF);
    if (wait_ready() < 0) {
        return FLASH_NO_CHIP;
    }

    frame(header, sizeof header, NULL, id, sizeof id);
    if (id[0] != 0xA1 || id[1] != 0xD2) {
        return FLASH_NO_CHIP;
    }

    set_feature(ECC_CONFIGURATION, ECC_ON);
    set_feature(LOCKS, 0);
    return FLASH_OK;
}

flash_result flash_erase(int block)
{
    flash_result mark = check_mark(block);
    if (mark != FLASH_OK) {
        return mark;
    }

    command(0x06);
    row_command(0xD8, block, 0);
    return finish_write(ERASE_FAILED);
}

flash_result flash_program(int block, int page, const uint8_t *data)
{
    uint8_t header[] = { 0x02, 0, 0 };
    frame(header, sizeof header, data, NULL, FLASH_PAGE_BYTES);
    command(0x06);
    row_command(0x10, block, page);
    return finish_write(PROGRAM_FAILED);
}

flash_result flash_read(int block, int page, uint8_t *data)
{
    row_command(0x13, block, page);
#ifdef PLANTED_BUG
    /* Long enough for a typical chip, so it works on the bench. It also never sees what ECC has found. */
    board_delay_us(300);
    int status = 0;
#else
    int status = wait_ready();
#endif
    if (status < 0) {
        return FLASH_TIMEOUT;
    }

    read_cache(0, data, FLASH_PAGE_BYTES);
    return (status & ECC_FAILED) == ECC_FAILED ? FLASH_UNCORRECTABLE : FLASH_OK;
}
