# Which blocks the lock bits, 6-1 of feature A0h, protect. The first value that locks all is the one that LockAll writes.

# BP3-BP0, TB, and a bit that is about the WP# pin.
format: 1
name: lock-from-1-of-512
abstract: true
registers:
  BlockLock: { powerUp: 7C }
protection:
  ranges:
    "0000 x x": none
    "0001 0 x": upper 1/512
    "0010 0 x": upper 1/256
    "0011 0 x": upper 1/128
    "0100 0 x": upper 1/64
    "0101 0 x": upper 1/32
    "0110 0 x": upper 1/16
    "0111 0 x": upper 1/8
    "1000 0 x": upper 1/4
    "1001 0 x": upper 1/2
    "0001 1 x": lower 1/512
    "0010 1 x": lower 1/256
    "0011 1 x": lower 1/128
    "0100 1 x": lower 1/64
    "0101 1 x": lower 1/32
    "0110 1 x": lower 1/16
    "0111 1 x": lower 1/8
    "1000 1 x": lower 1/4
    "1001 1 x": lower 1/2
    "1111 1 x": all
    "11xx x x": all
    "101x x x": all
---
format: 1
name: lock-from-1-of-1024
abstract: true
registers:
  BlockLock: { powerUp: 7C }
protection:
  ranges:
    "0000 x x": none
    "0001 0 x": upper 1/1024
    "0010 0 x": upper 1/512
    "0011 0 x": upper 1/256
    "0100 0 x": upper 1/128
    "0101 0 x": upper 1/64
    "0110 0 x": upper 1/32
    "0111 0 x": upper 1/16
    "1000 0 x": upper 1/8
    "1001 0 x": upper 1/4
    "1010 0 x": upper 1/2
    "0001 1 x": lower 1/1024
    "0010 1 x": lower 1/512
    "0011 1 x": lower 1/256
    "0100 1 x": lower 1/128
    "0101 1 x": lower 1/64
    "0110 1 x": lower 1/32
    "0111 1 x": lower 1/16
    "1000 1 x": lower 1/8
    "1001 1 x": lower 1/4
    "1010 1 x": lower 1/2
    "1111 1 x": all
    "11xx x x": all
    "1011 x x": all
---
# A reserved bit, BP2-BP0, INV and CMP.
format: 1
name: lock-from-1-of-64
abstract: true
protection:
  ranges:
    "x 000 x x": none
    "x 111 x x": all
    "x 001 0 0": upper 1/64
    "x 010 0 0": upper 1/32
    "x 011 0 0": upper 1/16
    "x 100 0 0": upper 1/8
    "x 101 0 0": upper 1/4
    "x 110 0 0": upper 1/2
    "x 001 1 0": lower 1/64
    "x 010 1 0": lower 1/32
    "x 011 1 0": lower 1/16
    "x 100 1 0": lower 1/8
    "x 101 1 0": lower 1/4
    "x 110 1 0": lower 1/2
    "x 001 0 1": lower 63/64
    "x 010 0 1": lower 31/32
    "x 011 0 1": lower 15/16
    "x 100 0 1": lower 7/8
    "x 101 0 1": lower 3/4
    "x 001 1 1": upper 63/64
    "x 010 1 1": upper 31/32
    "x 011 1 1": upper 15/16
    "x 100 1 1": upper 7/8
    "x 101 1 1": upper 3/4
    "x 110 x 1": 0
---
# The same on parts that have neither INV nor CMP.
format: 1
name: lock-upper-from-1-of-64
abstract: true
protection:
  ranges:
    "x 000 x x": none
    "x 111 x x": all
    "x 001 0 0": upper 1/64
    "x 010 0 0": upper 1/32
    "x 011 0 0": upper 1/16
    "x 100 0 0": upper 1/8
    "x 101 0 0": upper 1/4
    "x 110 0 0": upper 1/2
---
format: 1
name: freeze-with-pin
abstract: true
registers:
  BlockLock:
    fields:
      FreezeWithPin: { bits: 7, yields: true, summary: "Whether the register cannot change while WP# is low." }
protection:
  freezeWithPin: { FreezeWithPin: 1 }
