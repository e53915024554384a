# Asynchronous parallel NAND with large pages. A part switches optional sets on with `supports`,
# and takes the parameter page away with `lacks: [parameter-page]`.
format: 1
name: onfi-1.0
abstract: true
extends: nand-common
bus: parallel
supports: [parameter-page, reset-first]

badBlockMarker: { pages: [first, second, last], offset: 0 }

# No part is known to allow less than these, so a shorter gap is an error even where the part's own figure is not known.
facts:
  tWHR: { known: assumed, majority: 60ns }
  tRR: { known: assumed, majority: 20ns }
  tRHW: { known: assumed, majority: 30ns }
  tWW: { known: assumed, majority: 100ns }

driverFacts:
  info-read-length: { known: assumed, note: a driver reads only the copies that it needs }

# ONFI timing mode 0, the slowest, and array times with room for any part.
timings:
  tPowerUp: min 5ms assumed
  tWB: max 200ns assumed
  tWHR: min 120ns assumed
  tADL: min 400ns assumed
  tRR: min 40ns assumed
  tRHW: min 200ns assumed
  tCCS: min 500ns assumed
  tWW: min 100ns assumed
  tRC: min 100ns assumed
  tWC: min 100ns assumed
  tR: max 400us assumed
  tPROG: max 5ms assumed
  tBERS: max 25ms assumed
  tRST: max 1ms assumed
  tRCBSY: max 400us assumed
  tCBSY: max 5ms assumed
  tDBSY: max 10us assumed
  tFEAT: max 1us assumed

replies:
  Status:
    summary: The status byte.
    fields:
      Failed:
        bits: 0
        summary: Whether the last program or erase failed.
        leadsTo: { result: checked }
      PreviousFailed:
        bits: 1
        set: cache-program
        summary: Whether the page before the last one of a cache program failed.
      IsArrayReady:
        bits: 5
        summary: Whether the array is idle. During cache operations it stays busy after the chip is ready for the next command.
        proves:
          - { chip: ready }
          - { when: { cache: [program, planeProgram] }, cache: none }
      IsReady:
        bits: 6
        summary: Whether the chip takes commands, as R/B# shows.
        proves: { chip: ready }
      IsWriteProtected:
        bits: 7
        activeLow: true
        summary: Whether WP# or a lock keeps the chip from writing.

# The first value of each is the state after power-up, and after a reset unless it survives one.
states:
  chip: [ready, busy, writing, loadingParameters, resetting]
  sequence: [none, program, programLoaded, copyBack, erase]
  output: [none, page, parameters, uniqueId]
  selected: [data, status]
  source: [none, page, copyBack, copyBackChecked, planes]
  cache: [none, read, program, planeProgram]
  plane: [none, program, erase, read]
  result: [checked, pending]
  mode: { values: [array, otp], survivesReset: true }

# A command that names no groups is in both `starts` and `standalone`.
groups:
  starts: # begins something of its own
    leadsTo: { output: none, selected: data, source: none, result: checked }
  standalone: {} # has no place inside a cache program or a two-plane operation
  confirms: # closes a sequence
    leadsTo: { sequence: none }
  continuesRead: # moves on within loaded data
    leadsTo: { selected: data }
  readsStatus:
    leadsTo: { selected: status }
  usesArray: {}

operations:
  control: { groups: [starts, standalone] }
  pageRead: { groups: [starts, standalone, usesArray], leadsTo: { output: page, source: page } }
  read: { groups: [starts, standalone, usesArray] }
  write: { groups: [starts, standalone, usesArray] }

commands:
  StartReset:
    summary: Resets the chip. A program or erase under way is cut short, and its page or block is left undefined.
    cycles: C FF | busy tRST
    groups: []
    resets: true
    leadsTo: { chip: resetting }
  StartDieReset:
    summary: Resets the die that holds a block. A program or erase under way there is cut short.
    set: die-reset
    cycles: C FA | A block | busy tRST
    groups: []
    leadsTo: { chip: resetting, sequence: none, output: none, selected: data, source: none, cache: none, plane: none, result: checked }
  ReadStatus:
    summary: Reads the status byte. The chip returns status until the next command.
    cycles: C 70 | R Status
    groups: [readsStatus]
  ReadId:
    summary: Reads the chip's ID.
    cycles: C 90 | A 00 | R id
  ReadOnfiSignature:
    summary: Reads the four bytes that spell "ONFI".
    set: parameter-page
    cycles: C 90 | A 20 | R 4

  StartRead:
    summary: Starts loading a page into the chip's register.
    cycles: C 00 | A column page | C 30 | busy tR
    groups: [starts, standalone, usesArray]
    leadsTo: { output: page, source: page }
  ResumeRead:
    summary: Selects the loaded data for output again, after a status read.
    cycles: C 00 | delay tWHR
    groups: [continuesRead]
  ChangeReadColumn:
    summary: Moves the output to another column of the loaded data.
    cycles: C 05 | A column | C E0 | delay tCCS tWHR
    groups: [continuesRead]
  ReadData:
    summary: Reads loaded data, from the chip's column on.
    cycles: R data
    groups: []
    leadsTo:
      - { when: { source: copyBack }, source: copyBackChecked }

  BeginProgram:
    summary: Opens a program of a page.
    cycles: C 80 | A column page | delay tADL
    groups: [starts, usesArray]
    leadsTo: { sequence: program }
  WriteData:
    summary: Loads data into the open program, from the chip's column on.
    cycles: W data
    groups: []
    leadsTo:
      - { when: { sequence: program }, sequence: programLoaded }
  ChangeWriteColumn:
    summary: Moves the input to another column of the open program.
    cycles: C 85 | A column | delay tCCS tADL
    groups: []
  ConfirmProgram:
    summary: Closes the open program and starts it.
    cycles: C 10 | busy tPROG
    groups: [confirms]
    leadsTo: { chip: writing, cache: none, plane: none, result: pending }

  BeginErase:
    summary: Opens an erase of a block. It does not look at the block's bad-block mark.
    cycles: C 60 | A block
    groups: [starts]
    leadsTo: { sequence: erase }
  ConfirmErase:
    summary: Closes the open erase and starts it.
    cycles: C D0 | busy tBERS
    groups: [confirms]
    leadsTo: { chip: writing, plane: none, result: pending }

  StartReadParameterPage:
    summary: Starts loading the copies of the parameter page.
    set: parameter-page
    cycles: C EC | A 00 | busy tR
    leadsTo: { chip: loadingParameters, output: parameters }
  StartReadUniqueId:
    summary: Starts loading the copies of the unique ID, each followed by its complement.
    set: unique-id
    cycles: C ED | A 00 | busy tR
    leadsTo: { output: uniqueId }
  ReadStatusEnhanced:
    summary: Reads the status of the plane and die that hold a block.
    set: enhanced-status
    cycles: C 78 | A block | R Status
    groups: [readsStatus]

  StartCacheReadNext:
    summary: Moves the page last fetched to the output, from column 0, and starts fetching the page after it.
    set: cache-read
    cycles: C 31 | busy tRCBSY
    groups: [continuesRead]
    nextPage: true
    leadsTo: { cache: read, source: none }
  StartCacheRead:
    summary: Moves the page last fetched to the output, from column 0, and starts fetching this one.
    set: cache-read
    cycles: C 00 | A noColumn page | C 31 | busy tRCBSY
    groups: [continuesRead]
    leadsTo: { cache: read, source: none }
  StartCacheReadEnd:
    summary: Moves the page last fetched to the output, from column 0, and ends the cache read.
    set: cache-read
    cycles: C 3F | busy tRCBSY
    groups: [continuesRead]
    leadsTo: { cache: none }
  ConfirmCacheProgram:
    summary: Closes the open program and queues it. The chip is ready for the next page while the array still programs this one.
    set: cache-program
    cycles: C 15 | busy tCBSY
    groups: [confirms]
    leadsTo:
      - { cache: program, plane: none }
      - { when: { plane: program }, cache: planeProgram }

  ConfirmPlaneProgram:
    summary: Closes the first half of a two-plane program.
    set: two-plane
    cycles: C 11 | busy tDBSY
    groups: [confirms]
    leadsTo: { plane: program }
  ConfirmPlaneErase:
    summary: Closes the first half of a two-plane erase.
    set: two-plane
    cycles: C D1 | busy tDBSY
    groups: [confirms]
    leadsTo: { plane: erase }
  BeginSecondPlaneErase:
    summary: Adds a block of another plane to the open erase, with no confirm between the two.
    set: two-plane-jedec-erase
    cycles: C 60 | A block
    groups: []
    leadsTo: { plane: erase }

  StartFirstPlaneRead:
    summary: Names the first page of a two-plane read.
    set: two-plane-read
    cycles: C 00 | A column page | C 32 | busy tDBSY
    groups: [starts, standalone, usesArray]
    leadsTo: { plane: read }
  StartSecondPlaneRead:
    summary: Names the second page of a two-plane read, and starts loading both.
    set: two-plane-read
    cycles: C 00 | A column page | C 30 | busy tR
    groups: [starts, usesArray]
    leadsTo: { plane: none, output: page, source: planes }
  SelectPlaneOutput:
    summary: Moves the output to one of the two pages of a two-plane read, and to a column of it.
    set: two-plane-read
    cycles: C 06 | A column page | C E0 | delay tCCS tWHR
    groups: [continuesRead]

  StartCopyBackRead:
    summary: Starts loading a page that is to be programmed elsewhere.
    set: copy-back
    cycles: C 00 | A column page | C 35 | busy tR
    leadsTo: { output: page, source: copyBack }
  BeginCopyBackProgram:
    summary: Opens a program of the loaded page to another place. Data written before the confirm patches it.
    set: copy-back
    cycles: C 85 | A column page | delay tCCS tADL
    groups: [starts]
    leadsTo: { sequence: copyBack }

  GetFeature:
    summary: Reads a feature register.
    set: features
    private: true
    cycles: C EE | A address | wait tFEAT | R 4
    arguments: { address: { summary: The register's address. } }
  SetFeature:
    summary: Writes a feature register.
    set: features
    private: true
    cycles: C EF | A address | W value 00 00 00 | wait tFEAT
    arguments: { address: { summary: The register's address. }, value: { summary: Its new value. } }

  # A part that supports `otp` gives each of the three mode commands its `writes`.
  EnterOtpMode:
    summary: Turns reads and programs to the OTP area. A reset does not undo it.
    set: otp
    leadsTo: { mode: otp }
  EnterOtpLockMode:
    summary: Makes the next program lock the OTP area for good.
    set: otp
    private: true
    leadsTo: { mode: otp }
  LeaveOtpMode:
    summary: Turns reads and programs back to the array.
    set: otp
    leadsTo: { mode: array }
  StartOtpRead:
    summary: Starts loading a page of the OTP area.
    set: otp
    cycles: C 00 | A column otpPage | C 30 | busy tR
    leadsTo: { output: page }
  BeginOtpProgram:
    summary: Opens a program of a page of the OTP area.
    set: otp
    cycles: C 80 | A column otpPage | delay tADL
    leadsTo: { sequence: program }
  StartOtpLock:
    summary: Sends the empty program that locks the OTP area.
    set: otp
    private: true
    cycles: C 80 | A noColumn noRow | C 10 | busy tPROG

# Of the rules that one call breaks, the one listed first is reported.
rules:
  data-while-busy:
    kind: busy
    basis: stated
    fault: the chip is busy
    remedy: call WaitReady first
    fix: WaitReady
    forbids: { ReadData: { chip: not ready } }
  command-while-busy:
    kind: busy
    basis: stated
    fault: the chip is busy
    remedy: call WaitReady first
    fix: WaitReady
    forbids:
      starts confirms continuesRead WriteData ChangeWriteColumn BeginSecondPlaneErase: { chip: not ready }
  enhanced-status-in-parameter-read:
    kind: busy
    basis: none
    fault: the chip does not take an enhanced status read while it loads the parameter page
    remedy: use ReadStatus or WaitReady
    forbids: { ReadStatusEnhanced: { chip: loadingParameters } }
  enhanced-status-in-reset:
    kind: busy
    basis: none
    fault: the chip does not take an enhanced status read during a reset
    remedy: use ReadStatus or WaitReady
    forbids: { ReadStatusEnhanced: { chip: resetting } }
  write-protect-stable:
    kind: busy
    basis: implied
    fault: WP# must not move until the program or erase is over
    remedy: finish the operation and wait for it first
    forbids:
      SetWriteProtect:
        - { chip: writing }
        - { sequence: not none }
        - { cache: [program, planeProgram] }
        - { plane: not none }

  confirm-without-setup:
    kind: not-open
    basis: stated
    fault: no sequence is open
    remedy: call BeginProgram or BeginErase first
    forbids: { confirms BeginSecondPlaneErase: { sequence: none } }
  confirm-mismatch:
    kind: not-open
    basis: implied
    fault: the open sequence is of another kind
    remedy: use the confirm that belongs to it
    forbids:
      ConfirmProgram: { sequence: erase }
      ConfirmCacheProgram ConfirmPlaneProgram: { sequence: [erase, copyBack] }
      ConfirmErase ConfirmPlaneErase BeginSecondPlaneErase: { sequence: [program, programLoaded, copyBack] }
  data-in-without-program:
    kind: not-open
    basis: implied
    fault: no program is open
    remedy: call BeginProgram first
    forbids: { WriteData: { sequence: [none, erase] } }
  column-in-needs-program:
    kind: not-open
    basis: stated
    fault: no program is open
    remedy: call BeginProgram first
    forbids: { ChangeWriteColumn: { sequence: [none, erase] } }
  program-without-data:
    kind: not-open
    basis: none
    fault: the open program holds no data
    remedy: call WriteData first
    forbids: { ConfirmProgram: { sequence: program } }
  setup-not-confirmed:
    kind: left-open
    basis: implied
    fault: a program or erase is still open
    remedy: confirm it, or reset the chip
    forbids:
      starts continuesRead readsStatus: { sequence: not none }

  two-plane-mixed:
    set: [two-plane, two-plane-read, two-plane-jedec-erase]
    kind: left-open
    basis: stated
    fault: the first half of the two-plane operation was of the other kind
    remedy: finish it with a half of the same kind
    forbids:
      BeginProgram: { plane: [erase, read] }
      BeginErase: { plane: [program, read] }
      StartSecondPlaneRead: { plane: [program, erase] }
  two-plane-incomplete:
    set: [two-plane, two-plane-read, two-plane-jedec-erase]
    kind: left-open
    basis: stated
    fault: a two-plane operation waits for its second and last half
    remedy: send that half and close it with ConfirmProgram, ConfirmCacheProgram or ConfirmErase
    forbids:
      standalone ConfirmPlaneProgram ConfirmPlaneErase BeginCopyBackProgram BeginSecondPlaneErase: { plane: not none }
  cache-read-not-ended:
    set: cache-read
    kind: left-open
    basis: stated
    fault: a cache read is still running
    remedy: end it with StartCacheReadEnd, or reset the chip
    forbids: { starts: { cache: read } }
  cache-program-not-ended:
    set: cache-program
    kind: left-open
    basis: stated
    fault: the array may still be programming a cached page
    remedy: close the last page with ConfirmProgram, or poll ReadStatus until IsArrayReady
    forbids:
      standalone BeginErase BeginCopyBackProgram: { cache: [program, planeProgram] }

  otp-no-erase:
    set: otp
    kind: mode
    basis: stated
    fault: the chip is in OTP mode, where nothing can be erased
    remedy: call LeaveOtpMode first
    forbids: { BeginErase: { mode: otp } }
  otp-no-cache-read:
    kind: mode
    basis: none
    fault: the chip is in OTP mode, which has no cache read
    remedy: read each page with StartOtpRead
    forbids:
      StartCacheReadNext StartCacheRead StartCacheReadEnd: { mode: otp }
  enhanced-status-in-otp:
    kind: mode
    basis: none
    fault: the chip is in OTP mode, which has no enhanced status
    remedy: use ReadStatus
    forbids: { ReadStatusEnhanced: { mode: otp } }
  otp-needs-mode:
    set: otp
    kind: mode
    basis: stated
    fault: the chip is not in OTP mode, so this would reach the array
    remedy: call EnterOtpMode first
    forbids:
      StartOtpRead BeginOtpProgram: { mode: array }
  otp-mode-not-left:
    set: otp
    kind: mode
    basis: stated
    fault: the chip is still in OTP mode, which a reset does not end
    remedy: call LeaveOtpMode first
    forbids:
      usesArray StartCopyBackRead: { mode: otp }
  otp-plain-operations-only:
    set: otp
    kind: mode
    basis: assumed
    fault: only plain programs are described for the OTP area
    remedy: use ConfirmProgram
    forbids:
      ConfirmCacheProgram ConfirmPlaneProgram: { mode: otp }

  data-out-without-read:
    kind: no-output
    basis: implied
    fault: nothing is selected for output
    remedy: call StartRead and WaitReady first
    forbids: { ReadData: { output: none } }
  data-after-status:
    kind: no-output
    basis: stated
    fault: the chip still returns its status
    remedy: call ResumeRead first
    fix: ResumeRead
    forbids: { ReadData: { selected: status } }
  column-out-needs-page:
    kind: no-output
    basis: stated
    fault: no data is loaded
    remedy: call StartRead and WaitReady first
    forbids: { ChangeReadColumn: { output: none } }

  cache-read-needs-read:
    set: cache-read
    kind: no-source
    basis: stated
    fault: a cache read must begin with a page read
    remedy: call StartRead and WaitReady first
    forbids:
      StartCacheReadNext StartCacheRead: { cache: not read, source: not page }
  two-plane-read-needs-first:
    set: two-plane-read
    kind: no-source
    basis: implied
    fault: no two-plane read has been begun
    remedy: call StartFirstPlaneRead and WaitReady first, or StartRead for a single page
    forbids: { StartSecondPlaneRead: { plane: none } }
  plane-output-needs-read:
    set: two-plane-read
    kind: no-source
    basis: stated
    fault: no two-plane read has loaded this page
    remedy: call StartFirstPlaneRead and StartSecondPlaneRead first, and wait after each
    forbids: { SelectPlaneOutput: { source: not planes } }
    relates: { SelectPlaneOutput: samePage }
  cache-end-without-cache:
    set: cache-read
    kind: no-source
    basis: implied
    fault: no cache read is running
    remedy: read a single page with ReadData alone
    forbids: { StartCacheReadEnd: { cache: not read } }
  copyback-needs-read:
    set: copy-back
    kind: no-source
    basis: stated
    fault: no page is loaded for copy-back
    remedy: call StartCopyBackRead and WaitReady first
    forbids: { BeginCopyBackProgram: { source: [none, page, planes] } }

  copyback-parity:
    kind: relation
    basis: none
    fault: copy-back cannot move between an odd and an even page
    remedy: use CopyPage, which then goes through the host
    relates: { BeginCopyBackProgram: samePageParity }
  copyback-same-die:
    set: copy-back
    kind: relation
    basis: assumed
    fault: the page is loaded in another die
    remedy: use CopyPage, which then goes through the host
    relates: { BeginCopyBackProgram: sameDie }
  copyback-same-plane:
    set: copy-back
    kind: relation
    basis: assumed
    fault: the page is loaded in another plane
    remedy: use CopyPage, which then goes through the host
    relates: { BeginCopyBackProgram: samePlane }
  cache-program-one-block:
    set: cache-program
    kind: relation
    basis: assumed
    fault: a cache program cannot go on into another block
    remedy: close the block's last page with ConfirmProgram
    relates:
      BeginProgram: { relation: sameBlock, when: { cache: program, plane: none } }
  cache-read-past-end:
    set: cache-read
    kind: relation
    basis: assumed
    fault: the chip's last page has been fetched
    remedy: use StartCacheReadEnd
    relates: { StartCacheReadNext: notLastPage }
  two-plane-different-planes:
    set: [two-plane, two-plane-read, two-plane-jedec-erase]
    kind: relation
    basis: stated
    fault: both halves lie in the same plane
    remedy: pair blocks of different planes
    relates:
      BeginProgram BeginErase: { relation: otherPlane, when: { plane: not none } }
      StartSecondPlaneRead BeginSecondPlaneErase: otherPlane
  two-plane-same-page:
    set: [two-plane, two-plane-read]
    kind: relation
    basis: stated
    fault: the halves name different pages
    remedy: use the same page of both blocks
    relates:
      BeginProgram: { relation: samePage, when: { plane: program } }
      StartSecondPlaneRead: samePage
  die-reset-other-die:
    set: die-reset
    kind: relation
    basis: implied
    fault: the operation under way is in another die, which would go on with it
    remedy: reset that die, or all of them with StartReset
    relates:
      StartDieReset:
        relation: sameDie
        when: [{ chip: [busy, writing] }, { sequence: not none }, { cache: not none }, { plane: not none }]

  reset-first:
    set: reset-first
    basis: assumed

  fail-bit-before-ready:
    kind: early-status
    basis: stated
    fault: the status was read before the operation was over, so this bit means nothing
    remedy: wait first; after ConfirmCacheProgram, Failed counts only once IsArrayReady is true
    forbids:
      Status.Failed:
        - { chip: not ready }
        - { cache: [program, planeProgram] }
      Status.PreviousFailed: { chip: not ready }
  copyback-verify:
    set: copy-back
    kind: unchecked
    basis: advised
    fault: the page was not read out, so its bit flips are copied too
    remedy: use CopyPage, or read the page and check its ECC first
    forbids: { BeginCopyBackProgram: { source: copyBack } }
  status-not-checked:
    kind: unchecked
    basis: advised
    fault: nothing checked whether the last program or erase failed
    remedy: after the wait, test Failed and IsWriteProtected on ReadStatus()
    forbids: { starts: { result: pending } }

  x16-alignment: { kind: alignment, basis: implied, fault: an x16 part moves whole words, remedy: use an even column and length }
  info-read-length:
    kind: length
    basis: implied
    fault: the chip promises no data this far
    remedy: stay within the copies of the parameter page or unique ID
  x16-upper-byte: { basis: stated }
  address-missing: { basis: implied }
  address-cycle-count: { basis: stated }
  read-setup-required: { basis: stated }
  read-setup-at-power-up: { basis: stated }
  otp-lock-any-row: { basis: none }
  reset-during-reset: { basis: none }
  unused-address-bits: { basis: stated }
  id-address: { basis: stated }
  info-address-zero: { basis: stated }
  enhanced-status-target: { set: enhanced-status, basis: stated }
  cache-read-column: { set: cache-read, basis: stated }
  status-unused-bits: { basis: advised }
  write-protect-pin: { basis: stated }
  write-protect-at-power: { basis: advised }
  one-die-at-a-time: { basis: implied }
  unique-id-complement: { set: unique-id, basis: stated }
