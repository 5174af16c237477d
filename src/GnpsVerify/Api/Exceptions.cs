namespace GnpsVerify;

/// <summary>A model, a scenario or a name is faulty. The message gives the place, the cause and the remedy.</summary>
public sealed class ModelException : Exception
{
    internal ModelException(string message)
        : base(message) { }
}

/// <summary>A check did not pass, or a bench waited in vain.</summary>
public sealed class VerificationException : Exception
{
    internal VerificationException(string message)
        : base(message) { }
}
