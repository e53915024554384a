format: 1
name: FM25G02BI3
vendor: Fudan
origin: datasheet
source: Fudan FM25G02BI3 datasheet
extends: spi-nand
supports: [otp, otp-lock]

id: A1 D2
geometry: { page: 2048, spare: 128, pagesPerBlock: 64, blocks: 2048 }
minGoodBlocks: 2007
endurance: 100000
programsPerPage: 4
badBlockMarker: { pages: [first], bytes: 1 }
supply: 2.7V-3.6V
uniqueId: { bytes: 8 }
# The datasheet gives no program count for OTP pages; the array's stands in.
otp: { pages: 0-7, programsPerPage: 4 }

ecc:
  strength: 8
  step: 528
  onDie: true
  status:
    bits: 6-4
    values: { "000": clean, "001": 1-3, "010": 4, "011": 5, "100": 6, "101": 7, "110": 8, "111": failed }

spare:
  protected: 0-15 every 16
  parity: 64-79 every 16
  # Byte 1 is the user's by Table 12, but Linux reads it as part of the bad-block mark.
  free: 2-63

spi:
  maxClock: 108MHz
  writeEnable: after-load
  quadEnable: { QuadEnable: 1 }
  wraps: { 2176: "0000", 2048: "4000", 64: "8000", 16: C000 }

# Only the power-up values of ECC_EN, BP2-BP0 and WPS are given; the other bits are taken as 0.
registers:
  EccConfiguration:
    address: 90
    summary: The on-die ECC switch, which most parts have in feature B0h.
    powerUp: 10
    fields:
      EccEnable: { bits: 4, summary: Whether on-die ECC is on (ECC_EN). }
  BlockLock:
    open: false
    fields:
      LockBits: null
      FreezeWithPin: { bits: 7, summary: "Whether the register cannot change while WP# is low (BRWD)." }
      BlockProtect: { bits: 5-3, summary: "How much is locked (BP2-BP0)." }
      Invert: { bits: 2, summary: Whether the range is counted from the other end (INV). }
      Complement: { bits: 1, summary: Whether the blocks outside the range are locked instead (CMP). }
  Configuration:
    open: false
    powerUp: "00"
    fields:
      EccEnable: null
      OtpProtect: { bits: 7, summary: "Whether the OTP area is locked, or about to be (OTP_PRT)." }
      PerBlockLocks: { bits: 5, summary: Whether each block has its own lock in place of the ranges (WPS). }
      QuadEnable: { bits: 0, summary: "Whether WP# and HOLD# serve as data lanes (QE)." }

commands:
  ReadFromCache:
    forms:
      Fast: 0B a:column d:8 r:data
      X2: 3B a:column d:8 r:data/2
      DualIO: BB a:column/2 d:4 r:data/2
      X4: 6B a:column d:8 r:data/4
      # Table 5 shows no dummy byte here; only its note 5 does.
      QuadIO: EB a:column/4 d:2 r:data/4
  ProgramLoad:
    forms:
      X4: 32 a:column w:data/4
  ProgramLoadRandom:
    forms:
      X4: 34 a:column w:data/4
      X4Alternate: C4 a:column w:data/4
      QuadIO: 72 a:column/4 w:data/4
  EnterOtpMode: { writes: { OtpEnable: 1, OtpProtect: 0 } }
  EnterOtpLockMode: { writes: { OtpEnable: 1, OtpProtect: 1 } }
  LeaveOtpMode: { writes: { OtpEnable: 0, OtpProtect: 0 } }
  ReadUniqueIdBytes:
    summary: Reads the unique ID.
    cycles: 4B d:32 r:8
  StartLockBlock:
    summary: Starts locking one block. It counts only with per-block locks on.
    cycles: 36 a:block<<12 | busy tLCK
  StartUnlockBlock:
    summary: Starts unlocking one block. It counts only with per-block locks on.
    cycles: 39 a:block<<12 | busy tLCK
  ReadBlockLock:
    summary: Reads one block's own lock.
    cycles: 3D a:block<<12 r:LockStatus
  StartLockAll:
    summary: Starts setting every block's own lock, as a reset also does.
    cycles: 7E | busy tLCKAll
  StartUnlockAll:
    summary: Starts clearing every block's own lock.
    cycles: 98 | busy tLCKAll

replies:
  LockStatus:
    summary: A block's own lock.
    fields:
      IsLocked: { bits: 0, summary: Whether the block is locked. }

protection:
  by: [Complement, Invert, BlockProtect]
  ranges:
    x x 000: none
    x x 111: all
    0 0 001: 2016-2047
    0 0 010: 1984-2047
    0 0 011: 1920-2047
    0 0 100: 1792-2047
    0 0 101: 1536-2047
    0 0 110: 1024-2047
    0 1 001: 0-31
    0 1 010: 0-63
    0 1 011: 0-127
    0 1 100: 0-255
    0 1 101: 0-511
    0 1 110: 0-1023
    1 0 001: 0-2015
    1 0 010: 0-1983
    1 0 011: 0-1919
    1 0 100: 0-1791
    1 0 101: 0-1535
    1 1 001: 32-2047
    1 1 010: 64-2047
    1 1 011: 128-2047
    1 1 100: 256-2047
    1 1 101: 512-2047
    # Not the half that the pattern would give: the table's range and label agree on block 0.
    1 x 110: 0
  unlock:
    - { FreezeWithPin: 0, BlockProtect: 0, Invert: 0, Complement: 0 }
  freezeWithPin: { FreezeWithPin: 1 }
  perBlockLocks: { PerBlockLocks: 1 }

# tR and tPROG are the times with ECC on, as it is after power-up.
timings:
  tPowerUp: min 1ms
  tPUW: min 12ms
  tR: typ 240us max 450us
  tREccOff: typ 120us max 140us
  tPROG: max 800us
  tPROGEccOff: typ 400us max 700us
  tBERS: typ 3ms max 10ms
  tRST: max 500us
  tLCK: max 5us
  tLCKAll: max 64us
  tCH1: min 4.5ns
  tCL1: min 4.5ns
  tSLCH: min 5ns
  tCHSH: min 5ns
  tSHCH: min 5ns
  tCHSL: min 5ns
  tSHSL: min 20ns
  tSHQZ: max 10ns
  tCLQX: min 0ns
  tDVCH: min 2ns
  tCHDX: min 3ns
  tHLCH: min 5ns
  tHHCH: min 5ns
  tCHHH: min 5ns
  tCHHL: min 5ns
  tHLQZ: max 15ns
  tCLQV: max 8ns
  tWHSL: min 20ns
  tSHWL: min 100ns

rules:
  random-load-outside-move: { basis: advised }
  load-before-write-enable: { basis: advised }
  transfer-past-page-end: { basis: stated }
  page-order: { basis: stated }
  otp-page-order: { basis: stated }
  marker-byte-reserved: { basis: stated }
  reset-aborts-write: { basis: assumed }
  lock-address-format: { basis: stated }
  wrap-bits: { basis: stated }
  spi-clock: { basis: stated }
  lock-scheme-select: { basis: stated }
  reset-relocks: { basis: stated }
  lock-register-frozen: { basis: stated }

sources:
  geometry block-range page-range: Table 2
  id ReadId: Table 3, note 8
  endurance: "§2"
  supply: Table 16
  commands rules: Tables 3 to 5
  spi spi-clock timings bus-delays: Tables 18 and 19
  power-up-delay: Table 15
  Status spi-command-while-busy fail-bit-before-ready ecc-status-not-checked ecc-status-when-off block-locked: Table 9
  registers feature-address feature-reserved-bits lock-register-frozen: Table 6
  ReadStatus: "§9"
  WriteEnable write-enable-missing: "§8.2.1"
  WriteDisable write-enable-consumed: "§8.2.2"
  GetFeature SetFeature features-volatile status-read-only otp-mode-not-left: "§8.3.1"
  address StartRead ReadFromCache cache-read-needs-page-read column-range: "§8.4.1"
  wrap-bits: Table 7
  uniqueId ReadUniqueIdBytes: "§8.4.8"
  programsPerPage ProgramLoad StartProgram execute-without-load load-discards-cache load-before-write-enable: "§8.5"
  partial-program-count page-order program-needs-erase status-not-checked transfer-past-page-end: "§8.5"
  ProgramLoadRandom random-load-outside-move: "§8.5.7"
  StartErase erase-page-bits: "§8.6.1"
  StartReset reset-aborts-write: "§8.7"
  protection locked-at-power-up: Table 8
  lock-scheme-select reset-relocks: "§8.8"
  StartLockBlock lock-address-format: "§8.8.1"
  StartUnlockBlock: "§8.8.2"
  LockStatus ReadBlockLock: "§8.8.3"
  StartLockAll: "§8.8.4"
  StartUnlockAll: "§8.8.5"
  quad-needs-qe: "§7.1.3"
  quad-takes-pins: "§7.6"
  otp EnterOtpMode EnterOtpLockMode LeaveOtpMode StartOtpRead StartOtpProgram StartOtpLock: "§10"
  otp-needs-mode otp-no-erase otp-lock-sequence otp-page-range otp-page-order otp-partial-program-count otp-locked: "§10"
  minGoodBlocks badBlockMarker scan-before-erase bad-block-write failed-block-reuse: "§11"
  ecc ecc-segment-whole ecc-parity-area: "§12"
  spare marker-byte-reserved marker-read-ecc-off: Table 12
