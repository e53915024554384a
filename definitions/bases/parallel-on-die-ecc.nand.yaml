# On-die ECC of parallel parts. After a read, bit 0 of the status says that the page could not be corrected, so no table lists it.
# Neither maker's status counts a few flips, so a page with some reads as clean.
format: 1
name: benand
abstract: true
extends: onfi-1.0
# Linux's nand_toshiba.c: always on, with the parity out of reach and all the spare but the marker's two bytes free.
ecc: { strength: 8, step: 528, onDie: true, switch: null, status: { bits: 3, values: { "0": clean, "1": corrected } } }
spare: { protected: 0-15 every 16, free: [2-15, 16-63] }
---
format: 1
name: micron-on-die-4
abstract: true
extends: onfi-1.0
supports: [features]
# Linux's nand_micron.c: the last 8 bytes of each 16 are parity. The datasheet leaves bytes 2 and 3 of each 16 outside the code.
registers:
  ArrayMode:
    address: 90
    summary: The array's operation mode.
    fields:
      InternalEcc: { bits: 3, summary: Whether on-die ECC is on. }
ecc: { strength: 4, step: 512, onDie: true, switch: { InternalEcc: 1 }, status: { bits: 3, values: { "0": clean, "1": corrected } } }
spare: { protected: 4-7 every 16, parity: 8-15 every 16, free: 2-7 every 16 }
# Linux's nand_micron.c: in the fifth ID byte, 10b in the low bits says that the chip has on-die ECC, and the top bit that it is on.
# Some chips are made with it on for good.
eccOnId: { id: xx xx xx xx 82, mask: 00 00 00 00 83 }
---
format: 1
name: micron-on-die-8
abstract: true
extends: micron-on-die-4
# Linux's nand_micron.c: the second half of the spare is parity. It is laid out here for pages of 2048+128 bytes.
ecc: { strength: 8, status: { bits: 4-3, values: { "00": clean, "10": 1-3, "01": 4-6, "11": 7-8 } } }
spare: { protected: null, parity: 64-127, free: 2-63 }
