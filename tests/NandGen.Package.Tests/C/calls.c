/* Calls the simulator's C library rightly on a parallel part, and wrongly in every way. Prints each expectation that fails. */
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "nandgen_sim.h"

#define EXPECT(condition) ((condition) ? (void)0 : (void)printf("line %d: %s (%s)\n", __LINE__, #condition, nandgen_sim_error()))
#define REFUSED(call, cause) EXPECT((call) < 0 && strstr(nandgen_sim_error(), cause))
#define UNOPENED(part, options, cause) EXPECT(!nandgen_sim_open(part, options) && strstr(nandgen_sim_error(), cause))

static unsigned char bytes[4096];

static void refuse_every_call(nandgen_sim *chip, const char *cause)
{
    REFUSED(nandgen_sim_get(chip, NANDGEN_SIM_BLOCKS), cause);
    REFUSED(nandgen_sim_delay(chip, 1), cause);
    REFUSED(nandgen_sim_write_protect(chip, 1), cause);
    REFUSED(nandgen_sim_power_cycle(chip), cause);
    REFUSED(nandgen_sim_select(chip, 1), cause);
    REFUSED(nandgen_sim_exchange(chip, bytes, bytes, 1, 1), cause);
    REFUSED(nandgen_sim_dummy(chip, 8), cause);
    REFUSED(nandgen_sim_command(chip, 0xFF), cause);
    REFUSED(nandgen_sim_address(chip, bytes, 1), cause);
    REFUSED(nandgen_sim_write(chip, bytes, 1, 8), cause);
    REFUSED(nandgen_sim_read(chip, bytes, 1, 8), cause);
    REFUSED(nandgen_sim_wait_ready(chip, 1), cause);
    REFUSED(nandgen_sim_chip_enable(chip, 0), cause);
    REFUSED(nandgen_sim_peek(chip, 0, 0, bytes, 1), cause);
    REFUSED(nandgen_sim_poke(chip, 0, 0, bytes, 1), cause);
    REFUSED(nandgen_sim_peek_feature(chip, 0xA0), cause);
    REFUSED(nandgen_sim_poke_feature(chip, 0xA0, 0), cause);
    REFUSED(nandgen_sim_flip(chip, 0, 0, 0, 0), cause);
    REFUSED(nandgen_sim_fault(chip, NANDGEN_SIM_FAIL_BLOCK, 0, 0), cause);
    REFUSED(nandgen_sim_snapshot(chip), cause);
    REFUSED(nandgen_sim_restore(chip, 0), cause);
    EXPECT(!nandgen_sim_next_finding(chip));
    nandgen_sim_close(chip);
}

static void open_wrongly(void)
{
    EXPECT(strcmp(nandgen_sim_error(), "") == 0);
    UNOPENED(NULL, NULL, "null");
    UNOPENED("W25N01XX", NULL, "W25N01");
    UNOPENED("\xFF\xFE", "", "");
    UNOPENED("absent.nand.yaml", NULL, "absent.nand.yaml");
    UNOPENED("W25N01GV", "hot", "The options are warm");
    UNOPENED("W25N01GV", "gap=1", "unit");
    UNOPENED("W25N01GV", "gap=-1us", "Gap");
    UNOPENED("W25N01GV", "clock=1e30", "clock=1e30");
    UNOPENED("W25N01GV", "feature=77:00", "no feature 77h");
    UNOPENED("W25N01GV", "relax=page-ordre", "page-order");
    UNOPENED("W25N01GV", "flips=2", "between 0 and 1");
    UNOPENED("W25N01GV", "image=no/such/folder/chip.bin", "chip.bin");
}

static void use_spi_wrongly(void)
{
    nandgen_sim *chip = nandgen_sim_open("w25n01gv", " Warm , gap=1us,feature=B0:18");
    EXPECT(nandgen_sim_peek_feature(chip, 0xB0) == 0x18);
    REFUSED(nandgen_sim_exchange(chip, bytes, NULL, 1, 1), "not selected");
    REFUSED(nandgen_sim_dummy(chip, 8), "not selected");
    REFUSED(nandgen_sim_command(chip, 0xFF), "SPI part");
    EXPECT(nandgen_sim_select(chip, 0) == 0 && nandgen_sim_select(chip, 1) == 0 && nandgen_sim_select(chip, 1) == 0);
    REFUSED(nandgen_sim_dummy(chip, 8), "after the opcode");
    REFUSED(nandgen_sim_dummy(chip, -1), "clocks");
    REFUSED(nandgen_sim_exchange(chip, bytes, NULL, 1, 3), "lanes");
    REFUSED(nandgen_sim_exchange(chip, bytes, NULL, (size_t)-1, 1), "more than");
    REFUSED(nandgen_sim_exchange(chip, NULL, NULL, (size_t)-1, 1), "more than");

    /* The frame has outlasted all that. */
    unsigned char id[] = { 0x9F, 0, 0, 0, 0 };
    EXPECT(nandgen_sim_exchange(chip, id, id, sizeof id, 1) == 0 && memcmp(id, "\xFF\xFF\xEF\xAA\x21", sizeof id) == 0);
    EXPECT(nandgen_sim_select(chip, 0) == 0 && !nandgen_sim_next_finding(chip));

    REFUSED(nandgen_sim_delay(chip, UINT64_MAX), "days");
    REFUSED(nandgen_sim_flip(chip, 1024, 0, 0, 0), "block");
    REFUSED(nandgen_sim_flip(chip, 0, -1, 0, 0), "page");
    REFUSED(nandgen_sim_flip(chip, 0, 0, INT_MAX, 0), "column");
    REFUSED(nandgen_sim_flip(chip, 0, 0, 0, 8), "bit");
    REFUSED(nandgen_sim_peek(chip, 0, 0, NULL, 1), "null");
    REFUSED(nandgen_sim_peek(chip, 0, 0, bytes, sizeof bytes), "2112");
    REFUSED(nandgen_sim_poke(chip, 0, 0, bytes, sizeof bytes), "2112");
    REFUSED(nandgen_sim_poke_feature(chip, 0xB0, 256), "not a byte");
    REFUSED(nandgen_sim_get(chip, NANDGEN_SIM_NANOSECONDS + 1), "no nandgen_sim_fact");
    REFUSED(nandgen_sim_fault(chip, NANDGEN_SIM_ADD_DAYS + 1, 0, 0), "no nandgen_sim_fault");
    REFUSED(nandgen_sim_fault(chip, NANDGEN_SIM_FAIL_BLOCK, 1LL << 32, 0), "out of range");
    REFUSED(nandgen_sim_restore(chip, -1), "no snapshot");
    nandgen_sim_close(chip);
    refuse_every_call(chip, "closed");
}

static void use_parallel(void)
{
    static const unsigned char place[] = { 0, 0, 0x40, 0x01 };
    nandgen_sim *chip = nandgen_sim_open("FSNS8A001G", "warm,gap=1us");
    EXPECT(nandgen_sim_get(chip, NANDGEN_SIM_BLOCKS) == 1024 && nandgen_sim_get(chip, NANDGEN_SIM_IS_SPI) == 0);
    REFUSED(nandgen_sim_select(chip, 1), "parallel part");
    REFUSED(nandgen_sim_write(chip, NULL, 1, 8), "null");
    REFUSED(nandgen_sim_read(chip, bytes, 2, 16), "eight data lines");
    REFUSED(nandgen_sim_read(chip, bytes, 2, 9), "8 or 16");
    REFUSED(nandgen_sim_chip_enable(chip, 1), "chip enables");

    nandgen_sim_command(chip, 0x80);
    nandgen_sim_address(chip, place, sizeof place);
    nandgen_sim_write(chip, "NAND", 4, 8);
    nandgen_sim_command(chip, 0x10);
    EXPECT(nandgen_sim_wait_ready(chip, 0) == 0 && nandgen_sim_wait_ready(chip, UINT64_MAX) == 1);
    nandgen_sim_command(chip, 0x70);
    EXPECT(nandgen_sim_read(chip, bytes, 1, 8) == 0 && (bytes[0] & 0x41) == 0x40);
    EXPECT(nandgen_sim_peek(chip, 5, 0, bytes, 5) == 0 && memcmp(bytes, "NAND\xFF", 5) == 0);
    EXPECT(nandgen_sim_get(chip, NANDGEN_SIM_PROGRAMS) == 1 && !nandgen_sim_next_finding(chip));

    /* A breach is a finding, and no failure. */
    nandgen_sim_command(chip, 0x00);
    nandgen_sim_address(chip, place, sizeof place);
    nandgen_sim_command(chip, 0x30);
    EXPECT(nandgen_sim_read(chip, bytes, 4, 8) == 0);
    const char *finding = nandgen_sim_next_finding(chip);
    EXPECT(finding && strstr(finding, "error data-while-busy: ") == finding && !nandgen_sim_next_finding(chip));

    EXPECT(nandgen_sim_fault(chip, NANDGEN_SIM_LOSE_POWER_AFTER, 0, 0) == 0);
    EXPECT(nandgen_sim_command(chip, 0xFF) == NANDGEN_SIM_NO_POWER);
    EXPECT(nandgen_sim_power_cycle(chip) == 0 && nandgen_sim_command(chip, 0xFF) == 0);
    nandgen_sim_close(chip);
}

static unsigned next_random(void)
{
    static unsigned state = 1;
    state = state * 1664525 + 1013904223;
    return state >> 8;
}

/* Whatever comes, in whatever order, the chip only objects. A call fails only if it is out of order. */
static void send_noise(const char *part)
{
    static const unsigned char opcodes[] = { 0x00, 0x02, 0x03, 0x05, 0x06, 0x0F, 0x10, 0x11, 0x13, 0x15, 0x1F, 0x30, 0x31, 0x32, 0x36, 0x3D,
                                             0x3F, 0x60, 0x6B, 0x70, 0x78, 0x80, 0x84, 0x85, 0x90, 0x9F, 0xC2, 0xD0, 0xD8, 0xEB, 0xEC, 0xEF,
                                             0xE0, 0xFF, 0xA0, 0xB0, 0xC0 };
    nandgen_sim *chip = nandgen_sim_open(part, NULL);
    int is_spi = nandgen_sim_get(chip, NANDGEN_SIM_IS_SPI) == 1;
    for (int call = 0; call < 100000; call++) {
        for (int index = 0; index < 6; index++) {
            bytes[index] = next_random() % 3 ? opcodes[next_random() % sizeof opcodes] : (unsigned char)next_random();
        }

        size_t count = next_random() % 50 ? next_random() % 6 : next_random() % sizeof bytes;
        int result = 0;
        switch (next_random() % 6) {
        case 0: result = is_spi ? nandgen_sim_select(chip, 0) | nandgen_sim_select(chip, 1) : nandgen_sim_command(chip, bytes[0]); break;
        case 1: result = is_spi ? nandgen_sim_select(chip, 0) | nandgen_sim_select(chip, 1) : nandgen_sim_address(chip, bytes, count); break;
        case 2: result = is_spi ? nandgen_sim_exchange(chip, bytes, bytes, count, 1) : nandgen_sim_write(chip, bytes, count, 8); break;
        case 3: result = is_spi ? nandgen_sim_exchange(chip, NULL, bytes, count, 1 << count % 3) : nandgen_sim_read(chip, bytes, count, 8); break;
        case 4: result = is_spi ? nandgen_sim_exchange(chip, bytes, NULL, count, 1) : nandgen_sim_command(chip, bytes[0]); break;
        default: result = is_spi && count == 4 ? nandgen_sim_dummy(chip, bytes[0] % 12) : nandgen_sim_delay(chip, next_random()); break;
        }

        if (result < 0 && !strstr(nandgen_sim_error(), "not selected") && !strstr(nandgen_sim_error(), "after the opcode")) {
            printf("%s, call %d: %s\n", part, call, nandgen_sim_error());
            break;
        }
    }

    EXPECT(nandgen_sim_next_finding(chip));
    nandgen_sim_close(chip);
}

int main(void)
{
    open_wrongly();
    refuse_every_call(NULL, "null");
    refuse_every_call((nandgen_sim *)bytes, "never opened");
    use_spi_wrongly();
    use_parallel();
    static const char *const parts[] = { "FM25G02BI3", "W25M02GV", "MT29F2G01ABAGD", "MX30UF2G16AB", "FMND4G08U3F", "K9F1208U0C" };
    for (size_t index = 0; index < sizeof parts / sizeof parts[0]; index++) {
        send_noise(parts[index]);
    }

    puts("done");
    return 0;
}
