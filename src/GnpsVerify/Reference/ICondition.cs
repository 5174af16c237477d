using GnpsVerify.Diagnostics;

namespace GnpsVerify.Reference;

/// <summary>A condition on a row of values that somebody else keeps up to date.</summary>
internal interface ICondition
{
    /// <exception cref="InputException">It has no value on this row.</exception>
    bool Holds();

    /// <summary>The present values of the names in it, such as "count = 3, led = 1".</summary>
    string Values();
}
