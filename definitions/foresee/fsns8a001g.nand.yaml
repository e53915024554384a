format: 1
name: FSNS8A001G
vendor: FORESEE
origin: datasheet
source: FORESEE FSNS8A001G datasheet
extends: onfi-1.0
supports: [copy-back, features, otp, unique-id]
# The datasheet allows a read straight after power-up.
lacks: [reset-first]

id: CD F1 00 95 40
geometry: { page: 2048, spare: 64, pagesPerBlock: 64, blocks: 1024 }
minGoodBlocks: 1004
endurance: 100000
programsPerPage: 4
ecc: { strength: 1, step: 528 }
badBlockMarker: { pages: [first, second] }
supply: 2.7V-3.6V
uniqueId: { bytes: 16, copies: 16, complement: true }
# The datasheet gives no program count for OTP pages; the array's stands in.
otp: { pages: 2-63, programsPerPage: 4 }

# Bit 5 is unused on this part and reads 0, so waiting for it would never end.
replies:
  Status: { fields: { IsArrayReady: null } }

# Table 8 gives only the codes that this part has.
idFields:
  Dies: { byte: 3, bits: 1-0, values: { "00": One } }
  CellLevels: { byte: 3, bits: 3-2, values: { "00": Two } }
  SimultaneousPages: { byte: 3, bits: 5-4, values: { "00": One } }
  HasDieInterleaving: { byte: 3, bits: 6 }
  HasCacheProgram: { byte: 3, bits: 7 }
  PageSize: { byte: 4, bits: 1-0, values: { "01": KiB2 } }
  SparePer512: { byte: 4, bits: 2, values: { "1": Bytes16 } }
  BlockSize: { byte: 4, bits: 5-4, values: { "01": KiB128 } }
  IsX16: { byte: 4, bits: 6 }
  AccessTime: { byte: 4, bits: [7, 3], values: { "10": Ns25 } }
  EccLevel: { byte: 5, bits: 1-0, values: { "00": Bits1Per528 } }
  Planes: { byte: 5, bits: 3-2, values: { "00": One } }
  PlaneSize: { byte: 5, bits: 6-4, values: { "100": Gbit1 } }
  HasOnDieEcc: { byte: 5, bits: 7 }

facts:
  parameterPage: { known: assumed, note: the datasheet gives the copies no end }

parameterPage:
  manufacturer: FORESEE
  model: FSNS8A001G
  # §10.2.5 lists further copies from byte 768, and §2 gives the page as 2 kB.
  readable: 2048
  bytes:
    # Byte 6 claims copy-back between odd and even pages, which §10.4 forbids.
    4: 02 00 10 00 34 00
    86: 00 02 00 00 10 00
    102: 01 14 00 01 05 01 01 03 04 00 01 00 00
    128: 08 1F 00 00 00 BC 02 10 27 19 00 3C 00
  vendorFields:
    VendorRevision: { offset: 164, bytes: 2, summary: The revision of the vendor's block. }

registers:
  OperationMode:
    address: 90
    summary: Where reads and programs go.
    fields:
      Mode: { bits: 1-0, values: { "00": Normal, "01": Otp, "11": OtpLock } }
  BlockProtection:
    address: A0
    summary: Which blocks are locked.
    fields:
      BlockProtect: { bits: 6-3, summary: "How much is locked (BP3-BP0)." }
      FromBottom: { bits: 2, summary: Whether the locked range begins at block 0 (TB). }
      SolidProtect: { bits: 0, summary: Whether the register is frozen until power is cycled (SP). }

commands:
  EnterOtpMode: { writes: { Mode: Otp } }
  EnterOtpLockMode: { writes: { Mode: OtpLock } }
  LeaveOtpMode: { writes: { Mode: Normal } }
  # R/B# does not fall for this command, so its time is waited out.
  SetFeature: { cycles: C EF | A address | W value 00 00 00 | delay tWB | delay tFEAT }

protection:
  by: [FromBottom, BlockProtect]
  ranges:
    x 0000: none
    0 0001: 1022-1023
    0 0010: 1020-1023
    0 0011: 1016-1023
    0 0100: 1008-1023
    0 0101: 992-1023
    0 0110: 960-1023
    0 0111: 896-1023
    0 1000: 768-1023
    0 1001: 512-1023
    1 0001: 0-1
    1 0010: 0-3
    1 0011: 0-7
    1 0100: 0-15
    1 0101: 0-31
    1 0110: 0-63
    1 0111: 0-127
    1 1000: 0-255
    1 1001: 0-511
    x 11xx: all
    x 101x: all
  unlock:
    - { FromBottom: 0, BlockProtect: 0, SolidProtect: 0 }
  freeze: { SolidProtect: 1 }
  refusedStatus: 41

timings:
  tPowerUp: min 1ms
  tR: max 25us
  tPROG: typ 350us max 700us
  tBERS: typ 2ms max 10ms
  tFEAT: max 1us
  tPBSY: max 3us
  tRST: max 200us
  tRSTIdle: max 0us
  tRSTRead: max 5us
  tRSTProgram: max 20us
  tADL: min 70ns
  tALS: min 12ns
  tALH: min 5ns
  tCS: min 20ns
  tCH: min 5ns
  tCLS: min 12ns
  tCLH: min 5ns
  tDS: min 12ns
  tDH: min 5ns
  tWC: min 25ns
  tWP: min 12ns
  tWH: min 10ns
  tWW: min 100ns
  tAR: min 10ns
  tCLR: min 10ns
  tRC: min 25ns
  tRR: min 20ns
  tRHW: min 100ns
  tWB: max 100ns
  tWHR: min 60ns
  tCCS: min 60ns
  tCEA: max 25ns
  tCHZ: max 50ns
  tCSD: min 0ns
  tCOH: min 15ns
  tIR: min 0ns
  tREA: max 20ns
  tREH: min 10ns
  tRHOH: min 15ns
  tRHZ: max 100ns
  tRLOH: min 5ns
  tRP: min 12ns

rules:
  undefined-command: { basis: stated }
  program-without-data: { basis: stated }
  copyback-parity: { basis: stated }
  page-order: { basis: stated }
  otp-page-order: { basis: assumed }
  program-needs-erase: { basis: stated }
  bad-block-write: { basis: stated }
  block-locked: { basis: stated }
  solid-protect-final: { basis: stated }
  write-protect-stable: { basis: stated }

sources:
  geometry ecc host-ecc-required endurance: "§2"
  id idFields ReadId ReadOnfiSignature id-address: "§10.2.4"
  address address-cycle-count unused-address-bits block-range page-range: Table 3
  Status status-unused-bits: Table 6
  timings bus-delays: Tables 9 and 19 to 21
  supply: Table 15
  minGoodBlocks: Table 12
  commands rules: "§9"
  StartReset reset-aborts-write: "§10.1"
  StartRead ReadData data-while-busy data-out-without-read read-setup-required column-range transfer-past-page-end: "§10.2.1"
  ChangeReadColumn column-out-needs-page: "§10.2.2"
  ReadStatus ResumeRead data-after-status: "§10.2.3"
  parameterPage StartReadParameterPage parameter-page-crc info-read-length: "§10.2.5"
  uniqueId StartReadUniqueId unique-id-complement info-address-zero: "§10.2.6"
  programsPerPage BeginProgram WriteData ConfirmProgram data-in-without-program program-without-data: "§10.3.1"
  partial-program-count program-needs-erase fail-bit-before-ready: "§10.3.1"
  ChangeWriteColumn column-in-needs-program: "§10.3.2"
  StartCopyBackRead BeginCopyBackProgram copyback-needs-read copyback-verify copyback-parity: "§10.4"
  BeginErase ConfirmErase erase-page-bits: "§10.5"
  GetFeature SetFeature feature-length features-volatile: "§10.6"
  registers feature-address feature-reserved-bits feature-value: Table 10
  otp EnterOtpMode LeaveOtpMode StartOtpRead BeginOtpProgram otp-needs-mode otp-mode-not-left otp-no-erase: "§10.7"
  otp-plain-operations-only otp-page-range otp-partial-program-count: "§10.7.1"
  EnterOtpLockMode StartOtpLock otp-lock-sequence otp-locked: "§10.7.2"
  protection block-locked solid-protect-final: "§10.8, Table 11"
  write-protect-pin write-protect-stable: "§10.9"
  badBlockMarker scan-before-erase bad-block-write marker-byte-reserved: "§11.2"
  status-not-checked failed-block-reuse: "§11.3"
  page-order: "§11.4"
  power-up-delay write-protect-at-power: "§12.3"
