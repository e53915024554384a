# Ways of reporting on on-die ECC that several makers share. Name one in `extends`, after spi-nand.
# The same status byte means opposite things in different tables, so a part must never be given one by guess.
format: 1
name: ecc-status-two-failures
abstract: true
ecc:
  status:
    bits: 5-4
    values: { "00": clean, "01": corrected, "10": failed, "11": failed }
---
format: 1
name: ecc-status-7-or-8
abstract: true
ecc:
  status:
    bits: 5-4
    values: { "00": clean, "01": 1-7, "10": failed, "11": 8 }
---
format: 1
name: ecc-status-ranges
abstract: true
ecc:
  status:
    bits: 6-4
    values: { "000": clean, "001": 1-3, "010": failed, "011": 4-6, "101": 7-8, otherwise: undefined }
---
format: 1
name: ecc-status-counts
abstract: true
ecc:
  status:
    bits: 6-4
    values: { "000": clean, "001": 1-3, "010": 4, "011": 5, "100": 6, "101": 7, "110": 8, "111": failed }
---
format: 1
name: ecc-count-in-30h
abstract: true
ecc:
  status:
    bits: 5-4
    values: { "00": clean, "01": detail, "10": failed, "11": detail }
  detail: { register: 30, bits: 7-4, values: count }
---
format: 1
name: ecc-count-by-7Ch
abstract: true
ecc:
  status:
    bits: 5-4
    values: { "00": clean, "01": detail, "10": failed, "11": undefined }
  # The high nibble is the worst page of a continuous read.
  detail: { command: ReadEccCount, bits: 3-0, values: count }
commands:
  ReadEccCount:
    summary: Reads how many flips on-die ECC corrected. The low nibble is for the page just read.
    cycles: 7C d:8 r:1
---
format: 1
name: ecc-status-3-or-4
abstract: true
ecc:
  status:
    bits: 5-4
    values: { "00": clean, "01": 1-3, "10": failed, "11": 4 }
---
format: 1
name: ecc-status-counts-to-4
abstract: true
ecc:
  status:
    bits: 6-4
    values: { "000": clean, "001": 1, "010": 2, "011": 3, "100": 4, "111": failed, otherwise: undefined }
---
# The flips of each ECC sector, as ufprog reads them from Winbond's K parts and from Toshiba's. The driver needs only the worst count.
format: 1
name: flips-of-4-sectors
abstract: true
ecc: { sectorFlips: [Sector0Flips, Sector1Flips, Sector2Flips, Sector3Flips] }
registers:
  FlipsOfSectors0And1:
    address: 40
    yields: true
    summary: The flips in ECC sectors 0 and 1 of the page last read.
    readOnly: true
    fields:
      Sector0Flips: { bits: 3-0, summary: &flips The flips that were corrected. It is 15 if there were too many. }
      Sector1Flips: { bits: 7-4, summary: *flips }
  FlipsOfSectors2And3:
    address: 50
    yields: true
    summary: The flips in ECC sectors 2 and 3 of the page last read.
    readOnly: true
    fields:
      Sector2Flips: { bits: 3-0, summary: *flips }
      Sector3Flips: { bits: 7-4, summary: *flips }
---
format: 1
name: flips-of-8-sectors
abstract: true
extends: flips-of-4-sectors
ecc:
  sectorFlips: [Sector0Flips, Sector1Flips, Sector2Flips, Sector3Flips, Sector4Flips, Sector5Flips, Sector6Flips, Sector7Flips]
registers:
  FlipsOfSectors4And5:
    address: 60
    yields: true
    summary: The flips in ECC sectors 4 and 5 of the page last read.
    readOnly: true
    fields:
      Sector4Flips: { bits: 3-0, summary: &flips The flips that were corrected. It is 15 if there were too many. }
      Sector5Flips: { bits: 7-4, summary: *flips }
  FlipsOfSectors6And7:
    address: 70
    yields: true
    summary: The flips in ECC sectors 6 and 7 of the page last read.
    readOnly: true
    fields:
      Sector6Flips: { bits: 3-0, summary: *flips }
      Sector7Flips: { bits: 7-4, summary: *flips }
