# What SPI NAND parts have in common. A part states its ECC, its spare layout and any wider forms of the cache commands.
format: 1
name: spi-nand
abstract: true
extends: nand-common
bus: spi
supports: [features]

badBlockMarker: { pages: [first], offset: 0, bytes: 2 }

# Times with room for any part.
timings:
  tPowerUp: min 12ms assumed
  tSHSL: min 100ns assumed
  tWW: min 100ns assumed
  tR: max 2ms assumed
  tPROG: max 10ms assumed
  tBERS: max 50ms assumed
  tRST: max 5ms assumed

driverFacts:
  tR: { known: assumed, majority: 60us }
  lockBits: { known: assumed, majority: 6-3, note: "no source gives the part's table, and on most parts only bits 6-3 lock blocks" }
  Configuration.powerUp: assumed
  badBlockMarker: assumed
  cache-read-needs-page-read: { known: assumed, note: many chips give out whatever their cache holds }
  marker-read-ecc-off: { known: assumed, note: on many chips ECC does not cover the mark }

spi:
  writeEnable: before-load

# `open` registers have further bits that differ between parts. The driver keeps them as they are.
registers:
  BlockLock:
    address: A0
    summary: Which blocks are locked.
    open: true
    powerUp: 38
    fields:
      LockBits: { bits: 6-1, summary: The bits that lock blocks. With all of them zero no block is locked. }
  Configuration:
    address: B0
    summary: The chip's modes.
    open: true
    powerUp: 10
    fields:
      OtpEnable: { bits: 6, summary: Whether reads and programs go to the OTP area. }
      EccEnable: { bits: 4, summary: Whether on-die ECC is on. }

protection:
  by: [LockBits]
  ranges: { "000000": none }
  unlock:
    - { LockBits: 0 }

# These take effect when a part says `onDie: true`. Makers disagree on what 11 means, so it never reads as good.
ecc:
  switch: { EccEnable: 1 }
  status:
    bits: 5-4
    values: { "00": clean, "01": corrected, "10": failed, "11": undefined }

replies:
  Status:
    summary: The status register, feature C0h.
    fields:
      IsReady:
        bits: 0
        activeLow: true
        summary: Whether no operation is in progress (OIP).
        proves: { chip: ready }
      IsWriteEnabled: { bits: 1, summary: Whether the write-enable latch is set (WEL). }
      EraseFailed:
        bits: 2
        summary: Whether the last erase failed or was refused (E_FAIL).
        leadsTo:
          - { when: { result: erasePending }, result: checked }
      ProgramFailed:
        bits: 3
        summary: Whether the last program failed or was refused (P_FAIL).
        leadsTo:
          - { when: { result: programPending }, result: checked }
    ecc:
      leadsTo: { ecc: checked }

# The first value of each is the state after power-up, and after a reset unless it survives one.
states:
  chip: [ready, busy]
  latch: [clear, set, consumed]
  cache: [boot, empty, page, pageSeen, loaded]
  result: [checked, programPending, erasePending]
  ecc: [checked, pending]
  mode: { values: [array, otp], survivesReset: true }

# A command that names no groups is in both `starts` and `standalone`.
groups:
  starts: {} # anything but a status read, a feature read or a reset
  standalone: {}
  startsArray: # the next array operation, by which time the last one's result should have been looked at
    leadsTo: { result: checked, ecc: checked }
  writes:
    leadsTo: { latch: consumed, result: programPending }
  usesArray: {}

operations:
  control: { groups: [starts, standalone] }
  pageRead: { groups: [starts, standalone, startsArray, usesArray], leadsTo: { cache: pageSeen } }
  read: { groups: [starts, standalone, startsArray, usesArray], leadsTo: { cache: empty } }
  write: { groups: [starts, standalone, startsArray, usesArray], leadsTo: { cache: empty, latch: consumed } }

commands:
  StartReset:
    summary: Resets the chip. A program or erase under way is cut short. Feature registers keep their values.
    cycles: FF | busy tRST
    groups: []
    resets: true
    leadsTo: { cache: empty }
  ReadStatus:
    summary: Reads the status register.
    cycles: 0F a:C0 r:Status
    groups: []
  ReadId:
    summary: Reads the chip's ID.
    cycles: 9F d:8 r:id
  GetFeature:
    summary: Reads a feature register.
    private: true
    cycles: 0F a:address r:1
    arguments: { address: { summary: The register's address. } }
    groups: []
  SetFeature:
    summary: Writes a feature register.
    private: true
    cycles: 1F a:address w:value
    arguments: { address: { summary: The register's address. }, value: { summary: Its new value. } }

  WriteEnable:
    summary: Sets the write-enable latch, which each program and erase needs and uses up.
    cycles: "06"
    leadsTo: { latch: set }
  WriteDisable:
    summary: Clears the write-enable latch.
    cycles: "04"
    leadsTo: { latch: consumed }

  StartRead:
    summary: Starts loading a page into the cache.
    cycles: 13 a:page | busy tR
    groups: [starts, standalone, startsArray, usesArray]
    leadsTo: { cache: page, ecc: pending }
  ReadFromCache:
    summary: Reads from the cache.
    cycles: 03 a:column d:8 r:data
    leadsTo:
      - { when: { cache: page }, cache: pageSeen }

  ProgramLoad:
    summary: Begins a new page in the cache. Not every chip clears the rest of its cache, so load the whole page.
    cycles: 02 a:column w:data
    leadsTo: { cache: loaded }
  ProgramLoadRandom:
    summary: Patches the page in the cache.
    cycles: 84 a:column w:data
    leadsTo:
      - { when: { cache: [boot, empty] }, cache: loaded }
      - { when: { cache: pageSeen }, cache: page }
  StartProgram:
    summary: Starts programming the cache into a page.
    cycles: 10 a:page | busy tPROG
    groups: [starts, standalone, startsArray, usesArray, writes]
    leadsTo: { cache: empty }
  StartErase:
    summary: Starts erasing a block. It does not look at the block's bad-block mark.
    cycles: D8 a:block | busy tBERS
    groups: [starts, standalone, startsArray, writes]
    leadsTo: { result: erasePending }

  EnterOtpMode:
    summary: Turns reads and programs to the OTP area. A reset does not undo it.
    set: [otp, parameter-page]
    writes: { OtpEnable: 1 }
    leadsTo: { mode: otp }
  LeaveOtpMode:
    summary: Turns reads and programs back to the array.
    writes: { OtpEnable: 0 }
    leadsTo: { mode: array }
  StartOtpRead:
    summary: Starts loading a page of the OTP area into the cache.
    set: [otp, parameter-page]
    cycles: 13 a:otpPage | busy tR
    groups: [starts, standalone, startsArray]
    leadsTo: { cache: page }
  StartOtpProgram:
    summary: Starts programming the cache into a page of the OTP area.
    set: otp
    cycles: 10 a:otpPage | busy tPROG
    groups: [starts, standalone, startsArray, writes]
    leadsTo: { cache: empty }
  # A part that can lock its OTP area supports `otp-lock` and gives this its `writes`.
  EnterOtpLockMode:
    summary: Makes the next program lock the OTP area for good.
    set: otp-lock
    private: true
    leadsTo: { mode: otp }
  StartOtpLock:
    summary: Sends the empty program that locks the OTP area.
    set: otp-lock
    private: true
    cycles: 10 a:noRow | busy tPROG
    groups: [starts, standalone, writes]

# Of the rules that one call breaks, the one listed first is reported.
rules:
  spi-command-while-busy:
    kind: busy
    basis: stated
    fault: the chip is busy
    remedy: call WaitReady first
    fix: WaitReady
    forbids: { starts: { chip: busy } }

  otp-no-erase:
    set: [otp, parameter-page]
    kind: mode
    basis: stated
    fault: the chip is in OTP mode, where nothing can be erased
    remedy: call LeaveOtpMode first
    forbids: { StartErase: { mode: otp } }
  otp-needs-mode:
    set: [otp, parameter-page]
    kind: mode
    basis: stated
    fault: the chip is not in OTP mode, so this would reach the array
    remedy: call EnterOtpMode first
    forbids:
      StartOtpRead StartOtpProgram: { mode: array }
  otp-mode-not-left:
    set: [otp, parameter-page]
    kind: mode
    basis: stated
    fault: the chip is still in OTP mode, which a reset does not end
    remedy: call LeaveOtpMode first
    forbids: { usesArray: { mode: otp } }
  otp-page-range: { set: [otp, parameter-page] }

  write-enable-missing:
    kind: write-enable
    basis: stated
    fault: the write-enable latch is clear, so the chip would ignore the command
    remedy: call WriteEnable first
    fix: WriteEnable
    forbids: { writes: { latch: clear } }
  write-enable-consumed:
    kind: write-enable
    basis: stated
    fault: the write-enable latch has been used up or cleared, so the chip would ignore the command
    remedy: call WriteEnable again first
    fix: WriteEnable
    forbids: { writes: { latch: consumed } }
  cache-read-needs-page-read:
    kind: no-source
    basis: stated
    fault: the cache holds no page that was read
    remedy: call StartRead and WaitReady first
    forbids: { ReadFromCache: { cache: [empty, loaded] } }
  execute-without-load:
    kind: no-source
    basis: implied
    fault: nothing was loaded into the cache
    remedy: call ProgramLoad first, or StartRead for a data move
    forbids:
      StartProgram StartOtpProgram: { cache: [boot, empty] }
  write-enable-before-load:
    kind: write-enable
    basis: none
    fault: this part takes a load only while the write-enable latch is set
    remedy: call WriteEnable first
    fix: WriteEnable
    forbids: { ProgramLoad: { latch: not set } }
  load-discards-cache:
    kind: no-source
    basis: assumed
    fault: a fresh load may throw away what the cache holds
    remedy: use ProgramLoadRandom to patch it
    forbids: { ProgramLoad: { cache: [page, loaded] } }

  data-move-parity:
    kind: relation
    basis: none
    fault: a data move cannot go between an odd and an even block
    remedy: use CopyPage, which then goes through the host
    relates:
      StartProgram: { relation: sameBlockParity, when: { cache: [page, pageSeen] } }
  copyback-same-die:
    kind: relation
    basis: assumed
    fault: the page is loaded in another die
    remedy: use CopyPage, which then goes through the host
    relates:
      StartProgram: { relation: sameDie, when: { cache: [page, pageSeen] } }
  plane-mismatch: { basis: stated }

  fail-bit-before-ready:
    kind: early-status
    basis: implied
    fault: the status was read before the operation was over, so this bit means nothing
    remedy: use the status that WaitReady returns
    forbids:
      Status.EraseFailed Status.ProgramFailed Status.Ecc: { chip: busy }
  random-load-outside-move:
    kind: order
    basis: none
    fault: the datasheet describes this load only for patching a page that StartRead loaded
    remedy: load the whole page with one ProgramLoad
    forbids: { ProgramLoadRandom: { cache: [boot, empty, loaded] } }
  load-before-write-enable:
    kind: order
    basis: none
    fault: the datasheet's order is load, write enable, execute
    remedy: move WriteEnable after the load
    forbids: { ProgramLoad: { latch: set } }
  status-not-checked:
    kind: unchecked
    basis: advised
    fault: nothing checked whether the last program or erase failed
    remedy: test ProgramFailed after a program, or EraseFailed after an erase, on the status that WaitReady returns
    forbids: { startsArray: { result: not checked } }
  ecc-status-not-checked:
    kind: unchecked
    basis: advised
    fault: nothing checked whether the last page read could be corrected
    remedy: test Ecc on the status that WaitReady returns
    forbids: { startsArray: { ecc: pending } }

  failed-block-reuse: { basis: assumed }
  block-locked: { basis: stated }
  locked-at-power-up: { basis: stated }
  status-read-only: { basis: implied }
  spi-frame-shape: { basis: stated }
  quad-needs-qe: { basis: stated }
  quad-takes-pins: { basis: stated }
  marker-read-ecc-off: { basis: stated }
  ecc-segment-whole: { basis: stated }
  ecc-parity-area: { basis: stated }
  ecc-status-when-off: { basis: stated }
