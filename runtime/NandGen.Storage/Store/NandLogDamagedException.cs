using NandGen.CompilerServices;

namespace NandGen.Storage;

/// <summary>Records of a log are lost, since a page of it cannot be read. Those after them can still be read.</summary>
/// <param name="context">Where it happened.</param>
/// <param name="cause">What is lost.</param>
/// <param name="resumeFrom">The first number after the lost records.</param>
[Usage("resumes-at=ResumeFrom")]
public sealed class NandLogDamagedException(NandContext context, string cause, long resumeFrom) : NandVolumeException(context, cause)
{
    /// <summary>The first number after the lost records. Give it to <see cref="NandLog.ReadAsync"/> to go on.</summary>
    public long ResumeFrom { get; } = resumeFrom;
}
