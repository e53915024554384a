namespace NandGen;

/// <summary>The word that a caller gives before an OTP area is locked. No value is zero, so a default never locks.</summary>
public enum OtpLockConsent
{
    /// <summary>The whole OTP area becomes read-only for the life of the chip.</summary>
    LockPermanently = 0x4C4F434B,
}
