/* What the C library costs: the CPU time of opening a chip and of a status poll, and the memory of a chip. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "nandgen_sim.h"

enum { POLLS = 1000000, PASSES = 7, CHIPS = 100, PAGES = 20000 };

static double cpu_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static double resident_bytes(void)
{
    long all = 0, resident = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    if (!file || fscanf(file, "%ld %ld", &all, &resident) != 2) {
        exit(EXIT_FAILURE);
    }

    fclose(file);
    return (double)resident * sysconf(_SC_PAGESIZE);
}

static nandgen_sim *open_chip(const char *part)
{
    nandgen_sim *chip = nandgen_sim_open(part, "warm");
    if (!chip) {
        puts(nandgen_sim_error());
        exit(EXIT_FAILURE);
    }

    return chip;
}

static int poll_spi(nandgen_sim *chip)
{
    unsigned char status = 0xFF;
    nandgen_sim_select(chip, 1);
    nandgen_sim_exchange(chip, "\x0F\xC0", NULL, 2, 1);
    nandgen_sim_exchange(chip, NULL, &status, 1, 1);
    nandgen_sim_select(chip, 0);
    return (status & 1) == 0;
}

static int poll_parallel(nandgen_sim *chip)
{
    unsigned char status = 0;
    nandgen_sim_command(chip, 0x70);
    nandgen_sim_delay(chip, 200);
    nandgen_sim_read(chip, &status, 1, 8);
    nandgen_sim_delay(chip, 200);
    return (status & 0x40) != 0;
}

static double best_poll_nanoseconds(nandgen_sim *chip, int (*is_ready)(nandgen_sim *))
{
    double best = 1e9;
    for (int pass = 0; pass < PASSES; pass++) {
        double start = cpu_seconds();
        for (int count = 0; count < POLLS; count++) {
            if (!is_ready(chip)) {
                exit(EXIT_FAILURE);
            }
        }

        double time = (cpu_seconds() - start) * 1e9 / POLLS;
        best = time < best ? time : best;
    }

    return best;
}

int main(void)
{
    puts("| | |\n|---|--:|");
    double start = cpu_seconds();
    nandgen_sim *chip = open_chip("W25N01GV");
    printf("| Opening the first chip | %.0f ms |\n", (cpu_seconds() - start) * 1e3);
    printf("| An SPI status poll, in four calls | %.0f ns |\n", best_poll_nanoseconds(chip, poll_spi));
    printf("| A parallel status poll, in four calls | %.0f ns |\n", best_poll_nanoseconds(open_chip("FSNS8A001G"), poll_parallel));

    double before = resident_bytes();
    for (int count = 0; count < CHIPS; count++) {
        open_chip("W25N01GV");
    }

    printf("| Memory of an erased chip of 128 MiB | %.0f KiB |\n", (resident_bytes() - before) / CHIPS / 1024);

    static unsigned char data[2048];
    before = resident_bytes();
    for (int page = 0; page < PAGES; page++) {
        if (nandgen_sim_poke(chip, page / 64, page % 64, data, sizeof data) != 0) {
            return EXIT_FAILURE;
        }
    }

    printf("| Memory for each written page of 2112 bytes, garbage included | %.0f bytes |\n", (resident_bytes() - before) / PAGES);
    return EXIT_SUCCESS;
}
