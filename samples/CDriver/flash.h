/* A small driver for the FM25G02BI3. It knows nothing of the simulator: the board supplies the three functions at the end. */
#ifndef FLASH_H
#define FLASH_H

#include <stddef.h>
#include <stdint.h>

enum { FLASH_PAGE_BYTES = 2048, FLASH_PAGES_PER_BLOCK = 64 };

typedef enum { FLASH_OK, FLASH_NO_CHIP, FLASH_TIMEOUT, FLASH_BAD_BLOCK, FLASH_FAILED, FLASH_UNCORRECTABLE } flash_result;

flash_result flash_start(void);
flash_result flash_erase(int block);
flash_result flash_program(int block, int page, const uint8_t *data);
flash_result flash_read(int block, int page, uint8_t *data);

void board_select(int selected);
void board_exchange(const void *send, void *receive, size_t bytes);
void board_delay_us(unsigned microseconds);

#endif
