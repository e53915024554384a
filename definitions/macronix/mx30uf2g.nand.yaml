format: 1
name: MX30UF2G
vendor: Macronix
origin: datasheet
source: Macronix MX30UF2G18AB datasheet
extends: onfi-1.0
# The parameter page claims copy-back, but the command table has no 35h and the text never mentions it.
supports: [cache-read, cache-program, two-plane, enhanced-status, features, otp, unique-id]
# The chip resets itself as it powers up (§8-2).
lacks: [reset-first]

geometry: { page: 2048, spare: 64, pagesPerBlock: 64, blocks: 2048, planes: 2 }
minGoodBlocks: 2008
endurance: 100000
programsPerPage: 4
ecc: { strength: 4, step: 528 }
badBlockMarker: { pages: [first, second] }
supply: 1.7V-1.95V
uniqueId: { bytes: 16, copies: 16, complement: true }
otp: { pages: 2-31, programsPerPage: 8 }

# Bytes count from 1 here; Table 3 counts them from 0.
idFields:
  Dies: { byte: 3, bits: 1-0, values: { "00": One, "01": Two } }
  CellLevels: { byte: 3, bits: 3-2, values: { "00": Two } }
  SimultaneousPages: { byte: 3, bits: 5-4, values: { "00": One, "01": Two } }
  HasDieInterleaving: { byte: 3, bits: 6 }
  HasCacheProgram: { byte: 3, bits: 7 }
  PageSize: { byte: 4, bits: 1-0, values: { "01": KiB2 } }
  SparePer512: { byte: 4, bits: 2, values: { "1": Bytes16 } }
  BlockSize: { byte: 4, bits: 5-4, values: { "01": KiB128 } }
  IsX16: { byte: 4, bits: 6 }
  AccessTime: { byte: 4, bits: [7, 3], values: { "00": Ns25 } }
  EccLevel: { byte: 5, bits: 1-0, values: { "10": Bits4Per512 } }
  Planes: { byte: 5, bits: 3-2, values: { "00": One, "01": Two, "10": Four } }
  PlaneSize: { byte: 5, bits: 6-4, values: { "000": Gbit1 } }

facts:
  parameterPage: { known: assumed, note: the datasheet gives the copies no end }

parameterPage:
  manufacturer: MACRONIX
  # §6-12 lists further copies from byte 768 and gives no end. They cannot outrun a page.
  readable: 2048
  bytes:
    4: 02 00
    8: 3F 00
    86: 00 02 00 00 10 00
    102: 01 28 00 01 05 01 01 03 04 00 04 01 0E
    128: 0A 1F 00 1F 00 58 02 AC 0D 19 00 50 00
  vendorFields:
    VendorRevision: { offset: 164, bytes: 2, summary: The revision of the vendor's block. }

registers:
  TimingMode:
    address: "01"
    summary: The ONFI timing mode.
    fields:
      # Table 6-2 also lists mode 5, which the parameter page does not claim.
      Mode: { bits: 2-0, values: { "000": Mode0, "001": Mode1, "010": Mode2, "011": Mode3, "100": Mode4 } }
  DriveStrength:
    address: 80
    summary: How hard the chip drives its I/O pins. The AC timings hold only at full strength.
    fields:
      Strength: { bits: 1-0, values: { "00": Full, "01": ThreeQuarters, "10": Half, "11": Quarter } }
  ReadyPinStrength:
    address: 81
    summary: How hard the chip pulls R/B# down.
    fields:
      Strength: { bits: 1-0, values: { "00": Full, "01": ThreeQuarters, "10": Half, "11": Quarter } }
  OperationMode:
    address: 90
    summary: Where reads and programs go.
    fields:
      Mode: { bits: 1-0, values: { "00": Normal, "01": Otp, "11": OtpLock } }

replies:
  LockStatus:
    summary: A block's protection. With PT low at power-up the chip does not answer, and the two freeze bits need not differ.
    fields:
      IsFrozen: { bits: 0, summary: Whether protection is frozen until power is cycled (SP). }
      IsNotFrozen: { bits: 1, summary: "The opposite of IsFrozen (SP#)." }
      IsLocked: { bits: 2, activeLow: true, summary: "Whether the block is locked (PT#)." }

states:
  bounds: [none, lowerSent]

commands:
  EnterOtpMode: { writes: { OperationMode.Mode: Otp } }
  EnterOtpLockMode: { writes: { OperationMode.Mode: OtpLock } }
  LeaveOtpMode: { writes: { OperationMode.Mode: Normal } }
  UnlockLower:
    summary: Names the first block of the range to unlock.
    cycles: C 23 | A block
    leadsTo: { bounds: lowerSent }
  UnlockUpper:
    summary: Names the last block of the range. The range is unlocked and every other block locked.
    cycles: C 24 | A block+invert
    arguments:
      invert: { flag: true, summary: Whether to lock the range and unlock the other blocks instead. }
    follows: { bounds: lowerSent }
    leadsTo: { bounds: none }
  LockEveryBlock:
    summary: Locks every block.
    cycles: C 2A
  SolidLock:
    summary: Freezes the protection of every block until power is cycled. WP# must be high.
    cycles: C 2C
  ReadBlockLock:
    summary: Reads a block's protection.
    cycles: C 7A | A block | R LockStatus

# A write to a locked block leaves the fail bit clear; only bit 7 shows the refusal.
protection:
  needsEnablePin: true
  refusedStatus: 60

timings:
  tPowerUp: min 1ms
  tR: max 25us
  tPROG: typ 320us max 600us
  tBERS: typ 1ms max 3.5ms
  tCBSY: typ 5us max 700us
  tRCBSY: typ 2us max 25us
  tDBSY: typ 0.5us max 1us
  tFEAT: max 1us
  tOBSY: max 30us
  tPBSY: max 3us
  tRST: max 500us
  tRSTIdle: max 5us
  tRSTRead: max 5us
  tRSTProgram: max 10us
  tCLS: min 10ns
  tCLH: min 5ns
  tCS: min 20ns
  tCH: min 5ns
  tWP: min 12ns
  tALS: min 10ns
  tALH: min 5ns
  tDS: min 10ns
  tDH: min 5ns
  tWC: min 25ns
  tWH: min 10ns
  tADL: min 70ns
  tWW: min 100ns
  tRR: min 20ns
  tRP: min 12ns
  tRC: min 25ns
  tREA: max 22ns
  tCEA: max 25ns
  tRLOH: min 3ns
  tOH: min 15ns
  tRHZ: max 60ns
  tCHZ: max 50ns
  tCOH: min 15ns
  tREH: min 10ns
  tIR: min 0ns
  tRHW: min 60ns
  tWHR: min 80ns
  tWB: max 100ns
  tCLR: min 10ns
  tAR: min 10ns
  tCCS: min 80ns

rules:
  undefined-command: { basis: stated }
  read-setup-at-power-up: { basis: none }
  enhanced-status-in-reset: { basis: stated }
  enhanced-status-in-otp: { basis: stated }
  otp-no-cache-read: { basis: stated }
  otp-lock-any-row: { basis: stated }
  reset-during-reset: { basis: stated }
  page-order: { basis: stated }
  otp-partial-program-count: { basis: stated }
  block-locked: { basis: stated }
  locked-at-power-up: { basis: stated }
  solid-protect-final: { basis: stated }
  solid-protect-needs-wp: { basis: stated }
  protection-needs-pt: { basis: stated }
  write-protect-stable: { basis: stated }
  unprotect-pair:
    kind: left-open
    basis: stated
    fault: the two bounds of an unlock must come one after the other
    remedy: call UnlockLower, then UnlockUpper
    forbids:
      starts continuesRead readsStatus: { bounds: lowerSent }
      UnlockUpper: { bounds: none }
  unprotect-bounds:
    kind: relation
    basis: implied
    fault: the upper bound lies below the lower one
    remedy: give the lower block to UnlockLower
    relates: { UnlockUpper: notBefore }

sources:
  geometry endurance: "§1"
  ecc host-ecc-required: "§2"
  id ReadId ReadOnfiSignature id-address: "§6-8"
  idFields: Table 3
  address address-cycle-count unused-address-bits block-range page-range x16-alignment x16-upper-byte: Tables 1-1 and 1-2
  Status status-unused-bits: Table 4
  timings bus-delays: Tables 5, 13 and 14
  supply: Table 9
  minGoodBlocks: Table 17
  commands rules: Table 16-1
  StartRead ChangeReadColumn ReadData data-while-busy data-out-without-read column-out-needs-page: "§6-2"
  read-setup-required column-range: "§6-2"
  StartCacheReadNext StartCacheReadEnd ResumeRead data-after-status: "§6-3"
  cache-read-needs-read cache-read-not-ended cache-end-without-cache cache-read-past-end cache-read-column: "§6-3"
  StartCacheRead: "§6-4"
  programsPerPage BeginProgram WriteData ChangeWriteColumn ConfirmProgram data-in-without-program column-in-needs-program: "§6-5"
  partial-program-count page-order program-needs-erase transfer-past-page-end: "§6-5"
  ConfirmCacheProgram cache-program-not-ended cache-program-one-block fail-bit-before-ready: "§6-6"
  BeginErase ConfirmErase erase-page-bits status-not-checked: "§6-7"
  ReadStatus: "§6-9"
  ReadStatusEnhanced enhanced-status-in-reset enhanced-status-in-otp enhanced-status-target: "§6-10"
  StartReset reset-during-reset reset-aborts-write: "§6-11"
  parameterPage StartReadParameterPage parameter-page-crc info-read-length info-address-zero: "§6-12"
  uniqueId StartReadUniqueId unique-id-complement: "§6-13"
  GetFeature SetFeature feature-length features-volatile: "§6-14"
  registers feature-address feature-reserved-bits feature-value: Tables 6-1 to 6-5
  otp EnterOtpMode EnterOtpLockMode LeaveOtpMode StartOtpRead BeginOtpProgram StartOtpLock: "§6-14-3"
  otp-needs-mode otp-mode-not-left otp-no-erase otp-no-cache-read otp-plain-operations-only: "§6-14-3"
  otp-lock-sequence otp-page-range otp-partial-program-count otp-locked: "§6-14-3"
  otp-lock-any-row: Figure 32
  two-plane-mixed two-plane-different-planes two-plane-same-page: "§6-15"
  ConfirmPlaneProgram two-plane-incomplete: "§6-16"
  ConfirmPlaneErase: "§6-17"
  protection locked-at-power-up protection-needs-pt: "§6-18"
  UnlockLower UnlockUpper unprotect-pair unprotect-bounds: "§6-18-1"
  LockEveryBlock: "§6-18-2"
  SolidLock block-locked solid-protect-final solid-protect-needs-wp: "§6-18-3"
  LockStatus ReadBlockLock: "§6-18-4"
  power-up-delay write-protect-at-power: "§8-2"
  write-protect-pin write-protect-stable: "§8-2-1"
  badBlockMarker scan-before-erase bad-block-write marker-byte-reserved: "§9-1"
  failed-block-reuse: "§9-3"

variants:
  - name: MX30UF2G18AB
    id: C2 AA 90 15 06
    parameterPage: { model: MX30UF2G18AB, bytes: { 6: 18 00 } }
  - name: MX30UF2G16AB
    id: C2 BA 90 55 06
    geometry: { busWidth: 16 }
    parameterPage: { model: MX30UF2G16AB, bytes: { 6: 19 00 } }
