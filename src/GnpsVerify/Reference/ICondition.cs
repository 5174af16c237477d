using GnpsVerify.Diagnostics;

namespace GnpsVerify.Reference;

/// <summary>A condition on a row of values that somebody else keeps up to date.</summary>
internal interface ICondition
{
    /// <summary>Tells of the first value in the condition itself that did not fit, after which its answer may be wrong.</summary>
    Diagnostic? Overflow => null;

    /// <exception cref="InputException">It has no value on this row.</exception>
    bool Holds();

    /// <summary>The present values of the names in it, such as "count = 3, led = 1".</summary>
    string Values();
}
