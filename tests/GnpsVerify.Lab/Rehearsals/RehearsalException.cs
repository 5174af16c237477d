namespace GnpsVerify.Lab.Rehearsals;

/// <summary>A step failed, or a file holds something that the rehearsal cannot do.</summary>
internal sealed class RehearsalException(string message) : Exception(message)
{
    public static RehearsalException Unknown(string what) =>
        new($"the rehearsal does not know {what}. Teach it in tests/GnpsVerify.Lab/Rehearsals.");
}
