namespace GnpsVerify;

/// <summary>A model, a scenario or a name is faulty. The message gives the place, the cause and the remedy.</summary>
public sealed class ModelException : Exception
{
    internal ModelException(string message)
        : base(MemberNames.In(message)) { }
}

/// <summary>A check did not pass, or a bench waited in vain.</summary>
public sealed class VerificationException : Exception
{
    /// <summary>For a driver of your own.</summary>
    /// <param name="message">What went wrong.</param>
    public VerificationException(string message)
        : base(message) { }

    internal VerificationException(CheckResult result)
        : base(result.Report) => Result = result;

    /// <summary>The result of the check, if that is what did not pass.</summary>
    public CheckResult? Result { get; }
}
