/*
 * NandGen's strict NAND simulator, for the tests of firmware in C. MIT licence.
 *
 * No call aborts the process. A call that fails returns a negative number or null, and nandgen_sim_error says why.
 * A breach of the chip's rules is no failure: the chip goes on as a real one might, and nandgen_sim_next_finding reports it.
 * Any thread may call. The calls for one chip take turns.
 */
#ifndef NANDGEN_SIM_H
#define NANDGEN_SIM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct nandgen_sim nandgen_sim;

enum {
    NANDGEN_SIM_FAILED = -1,
    NANDGEN_SIM_NO_POWER = -2 /* every bus call, from a power cut until nandgen_sim_power_cycle */
};

/*
 * Powers up an erased chip. The part is a built-in part's name or order code, or a YAML file that defines one part.
 * The options are null, or a list with commas:
 *   warm             no delay and no reset is owed after power-up
 *   strict           guesses count as facts, and leaning on what a chip ignores is an error
 *   gap=1us          the host's time before each SPI frame or parallel call, in ns, us or ms
 *   image=FILE       keep the pages in a raw dump
 *   clock=20MHz      the SPI clock
 *   seed=N           decides every random fault
 *   slowest          be busy for the datasheet's longest times
 *   order=IT         the ending of the order code, where the part's codes power up differently
 *   feature=B0:18    a feature register's value at power-up, in hex; may be repeated
 *   relax=RULE+RULE  do not check these rules
 *   flips=1e-5       the chance that a bit is wrong in one read
 *   unstable=0.5     the chance that a write which is cut short reads well at first
 *   worn=1e-4, yearly=1e-4, disturb=1e-4
 *                    the chance that a stored bit has flipped: at the rated erases, after a year, after a million reads
 */
nandgen_sim *nandgen_sim_open(const char *part, const char *options);
void nandgen_sim_close(nandgen_sim *);

/* Why this thread's last failed call failed, or "". The text lasts until another of its calls fails. */
const char *nandgen_sim_error(void);

/*
 * The oldest finding not yet returned, as "error RULE: text" or "warning RULE: text"; null at the end. The text lasts until the
 * next call of this function for the chip. Of each rule, at most 100 errors and 100 warnings wait to be returned.
 * A breach of a fact that is only assumed, or on which the sources disagree, is a warning whose text says so.
 */
const char *nandgen_sim_next_finding(nandgen_sim *);

enum nandgen_sim_fact {
    NANDGEN_SIM_PAGE_BYTES,
    NANDGEN_SIM_SPARE_BYTES,
    NANDGEN_SIM_PAGES_PER_BLOCK,
    NANDGEN_SIM_BLOCKS,
    NANDGEN_SIM_ECC_STRENGTH,
    NANDGEN_SIM_ECC_STEP_BYTES,
    NANDGEN_SIM_HAS_ON_DIE_ECC,
    NANDGEN_SIM_IS_SPI,
    NANDGEN_SIM_READS, /* page reads, programs and erases so far */
    NANDGEN_SIM_PROGRAMS,
    NANDGEN_SIM_ERASES,
    NANDGEN_SIM_CYCLES, /* bus cycles so far; on SPI, bytes */
    NANDGEN_SIM_NANOSECONDS /* the virtual clock, to the nearest 100 ns below */
};
int64_t nandgen_sim_get(nandgen_sim *, enum nandgen_sim_fact);

/* Both buses. Only bus calls and delays move the virtual clock. */
int nandgen_sim_delay(nandgen_sim *, uint64_t nanoseconds);
int nandgen_sim_write_protect(nandgen_sim *, int protect);
int nandgen_sim_power_cycle(nandgen_sim *);

/* SPI. Select sets the level of CS#, so repeating it does nothing. Lanes are 1, 2 or 4. Either buffer may be null, or both the same. */
int nandgen_sim_select(nandgen_sim *, int selected);
int nandgen_sim_exchange(nandgen_sim *, const void *send, void *receive, size_t bytes, int lanes);
int nandgen_sim_dummy(nandgen_sim *, int clocks); /* dummy clocks may also be sent as bytes */

/* Parallel. The width is 8, or 16 for the data cycles of an x16 part, whose lower byte comes first. */
int nandgen_sim_command(nandgen_sim *, uint8_t opcode);
int nandgen_sim_address(nandgen_sim *, const void *cycles, size_t count);
int nandgen_sim_write(nandgen_sim *, const void *data, size_t bytes, int width);
int nandgen_sim_read(nandgen_sim *, void *data, size_t bytes, int width);
int nandgen_sim_wait_ready(nandgen_sim *, uint64_t timeout_nanoseconds); /* 1 if R/B# is high by then, else 0; 0 ns only looks */
int nandgen_sim_chip_enable(nandgen_sim *, int target);

/* The chip's insides, with no bus cycle. A page is its data and then its spare; fewer bytes are the first of them. */
int nandgen_sim_peek(nandgen_sim *, int block, int page, void *raw, size_t bytes);
int nandgen_sim_poke(nandgen_sim *, int block, int page, const void *raw, size_t bytes); /* on-die ECC adds its parity */
int nandgen_sim_peek_feature(nandgen_sim *, int address);
int nandgen_sim_poke_feature(nandgen_sim *, int address, int value);

/* Inverts a stored bit until its block is erased. */
int nandgen_sim_flip(nandgen_sim *, int block, int page, int column, int bit);

enum nandgen_sim_fault {              /* a                           b */
    NANDGEN_SIM_FACTORY_BAD,          /* block                         */
    NANDGEN_SIM_FAIL_BLOCK,           /* block                         */
    NANDGEN_SIM_FAIL_PAGE,            /* block                       page */
    NANDGEN_SIM_FAIL_NEXT_PROGRAM,    /* programs before it            */
    NANDGEN_SIM_FAIL_NEXT_ERASE,      /* erases before it              */
    NANDGEN_SIM_STICK_BUSY,           /* busy periods before it        */
    NANDGEN_SIM_LOSE_POWER_AFTER,     /* bus cycles before it          */
    NANDGEN_SIM_LOSE_POWER_IN_WRITE,  /* programs and erases before it */
    NANDGEN_SIM_LOSE_CONTACT,         /* bus cycles before it        cycles that it lasts; the lines read FFh */
    NANDGEN_SIM_DRIFT_TO_READ_LEVEL,  /* block                       the read-retry level at which it reads well */
    NANDGEN_SIM_ADD_WEAR,             /* block                       erases */
    NANDGEN_SIM_ADD_READS,            /* block                       reads */
    NANDGEN_SIM_ADD_DAYS              /* days                          */
};
int nandgen_sim_fault(nandgen_sim *, enum nandgen_sim_fault, int64_t a, int64_t b);

/* Saves all that outlasts a power cycle, and returns its number. Restoring powers the chip up in that state, any number of times. */
int nandgen_sim_snapshot(nandgen_sim *);
int nandgen_sim_restore(nandgen_sim *, int snapshot);

#ifdef __cplusplus
}
#endif

#endif
