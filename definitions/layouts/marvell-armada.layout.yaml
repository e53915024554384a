# yaml-language-server: $schema=../layout.schema.json
format: 1
name: marvell-armada
summary: Marvell Armada, NFCv2. The code always corrects 16 flips, so a smaller step is stronger. 1024 gives 8 flips in 512 bytes.
confirmed: hardware
source: >-
  The four pages of 2048 bytes published in devjoseph-me/unknown-bch are codewords. Larger pages and smaller steps are read from the
  table of layouts in Linux's marvell_nand.c, and are not confirmed.
parameters:
  step: [2048, 1024, 704, 512]
  strength: 16
  # The free bytes in each sector of the full size.
  free: [32 if step == 2048 else 0, 32 if step == 2048 and page != 8192 else 0]
  # The free bytes in the last sector, which is shorter, and may hold no data at all.
  lastFree:
    - >-
      0 if step == 2048 else (32 if page == 2048 else 64 if page == 4096 else 160) if step == 1024
      else (0 if page == 2048 else 32 if page == 4096 else 64) if step == 704 else 32
    - >-
      0 if step == 2048 else (64 if page <= 4096 else 160) if step == 1024
      else (0 if page == 2048 else 32 if page == 4096 else 64) if step == 704 else 32
minor: [free, lastFree]
let:
  full: 1 if page == 2048 and step == 1024 else page / step
  rest: page - full * step
  count: full + (step < 2048)
  parity: 30
  # The sector with the first free bytes, of which two stand for the bad-block marker.
  first: 0 if free > 0 else full
require:
  a page is whole sectors, or has 2048, 4096 or 8192 bytes: >-
    full > 0 and rest == 0 if step == 2048 else page == 2048 or page == 4096 or page == 8192
  the free bytes and the parity fit the spare: full * free + lastFree + count * parity <= spare
preferred:
  free: free == 0 or page != 8192
code: { strength: strength, polynomial: 0x8003, bitOrder: low-nibble-first }
sectors: count
eachSector:
  - { kind: data, bytes: step if i < full else rest }
  - { kind: reserved, bytes: 2, if: i == first and free + lastFree > 0 }
  - { kind: free, bytes: (free if i < full else lastFree) - 2 * (i == first), if: free + lastFree > 0 }
  - { kind: parity, bytes: parity }
