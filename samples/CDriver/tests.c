/* Runs the driver on a simulated chip. The argument names a test. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "flash.h"
#include "nandgen_sim.h"

#define EXPECT(condition) \
    do { \
        if (!(condition)) { \
            printf("not so: %s\n", #condition); \
            failures++; \
        } \
    } while (0)

static nandgen_sim *chip;
static int failures;
static uint8_t data[FLASH_PAGE_BYTES], back[FLASH_PAGE_BYTES];

void board_select(int selected)
{
    nandgen_sim_select(chip, selected);
}

void board_exchange(const void *send, void *receive, size_t bytes)
{
    nandgen_sim_exchange(chip, send, receive, bytes, 1);
}

void board_delay_us(unsigned microseconds)
{
    nandgen_sim_delay(chip, microseconds * 1000ull);
}

static void keeps_data(void)
{
    EXPECT(flash_read(5, 0, back) == FLASH_OK);
    EXPECT(memcmp(data, back, sizeof data) == 0);
}

static void reports_a_lost_page(void)
{
    for (int flip = 0; flip <= nandgen_sim_get(chip, NANDGEN_SIM_ECC_STRENGTH); flip++) {
        nandgen_sim_flip(chip, 5, 0, flip, 0);
    }

    EXPECT(flash_read(5, 0, back) == FLASH_UNCORRECTABLE);
}

static void minds_bad_blocks(void)
{
    nandgen_sim_fault(chip, NANDGEN_SIM_FACTORY_BAD, 6, 0);
    EXPECT(flash_erase(6) == FLASH_BAD_BLOCK);
    nandgen_sim_fault(chip, NANDGEN_SIM_FAIL_NEXT_PROGRAM, 0, 0);
    EXPECT(flash_program(5, 1, data) == FLASH_FAILED);
}

/* Cuts the power at every byte from the end of the load on, each time from the same state. A good page is old or new. */
static void survives_every_cut(void)
{
    uint8_t erased[FLASH_PAGE_BYTES];
    memset(erased, 0xFF, sizeof erased);
    int start = nandgen_sim_snapshot(chip);
    flash_result stored = FLASH_FAILED;
    for (int cut = 0; stored != FLASH_OK && failures == 0; cut++) {
        nandgen_sim_restore(chip, start);
        flash_start();
        nandgen_sim_fault(chip, NANDGEN_SIM_LOSE_POWER_AFTER, FLASH_PAGE_BYTES + cut, 0);
        stored = flash_program(5, 1, data);
        nandgen_sim_fault(chip, NANDGEN_SIM_LOSE_POWER_AFTER, INT64_MAX, 0);

        nandgen_sim_power_cycle(chip);
        flash_start();
        int is_lost = flash_read(5, 1, back) == FLASH_UNCORRECTABLE;
        int is_new = !is_lost && memcmp(back, data, sizeof back) == 0;
        EXPECT(is_new || (stored != FLASH_OK && (is_lost || memcmp(back, erased, sizeof back) == 0)));
    }
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } tests[] = {
        { "keeps_data", keeps_data },
        { "reports_a_lost_page", reports_a_lost_page },
        { "minds_bad_blocks", minds_bad_blocks },
        { "survives_every_cut", survives_every_cut },
    };

    chip = nandgen_sim_open("FM25G02BI3", "clock=20MHz");
    if (!chip) {
        puts(nandgen_sim_error());
        return EXIT_FAILURE;
    }

    for (size_t index = 0; index < sizeof data; index++) {
        data[index] = (uint8_t)(index * 7);
    }

    EXPECT(flash_start() == FLASH_OK && flash_erase(5) == FLASH_OK && flash_program(5, 0, data) == FLASH_OK);
    int found = 0;
    for (size_t index = 0; index < sizeof tests / sizeof tests[0]; index++) {
        if (argc == 2 && strcmp(argv[1], tests[index].name) == 0) {
            found = 1;
            tests[index].run();
        }
    }

    EXPECT(found);
    for (const char *finding; (finding = nandgen_sim_next_finding(chip));) {
        puts(finding);
        failures += strncmp(finding, "error", strlen("error")) == 0;
    }

    nandgen_sim_close(chip);
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
