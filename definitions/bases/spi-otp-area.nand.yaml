# What SPI parts keep in their OTP area.
format: 1
name: parameters-in-otp-page-1
abstract: true
supports: [parameter-page]
parameterPage: { otpPage: 1 }
---
# A part adds `otp.pages`.
format: 1
name: lockable-otp
abstract: true
supports: [otp, otp-lock]
registers:
  Configuration:
    fields:
      OtpProtect: { bits: 7, yields: true, summary: "Whether the OTP area is locked, or about to be." }
commands:
  EnterOtpMode: { writes: { OtpEnable: 1, OtpProtect: 0 } }
  EnterOtpLockMode: { writes: { OtpEnable: 1, OtpProtect: 1 } }
  LeaveOtpMode: { writes: { OtpEnable: 0, OtpProtect: 0 } }
---
format: 1
name: parameters-in-otp-page-0
abstract: true
supports: [parameter-page]
parameterPage: { otpPage: 0 }
---
# Sixteen copies of sixteen bytes, each followed by its complement. The part also has a parameter page or OTP pages.
format: 1
name: unique-id-in-otp-page-0
abstract: true
uniqueId: { otpPage: 0 }
---
# The next three are the whole areas that ufprog gives to the parts of several makers.
format: 1
name: otp-pages-0-3
abstract: true
extends: lockable-otp
otp: { pages: 0-3 }
---
format: 1
name: otp-pages-1-63
abstract: true
extends: [lockable-otp, parameters-in-otp-page-0]
otp: { pages: 1-63 }
---
format: 1
name: otp-pages-2-31
abstract: true
extends: [lockable-otp, parameters-in-otp-page-1, unique-id-in-otp-page-0]
otp: { pages: 2-31 }
