using GnpsVerify.Numbers;

namespace GnpsVerify.Tables;

/// <summary>A number from a user's file. Where it has no value in an arithmetic, the error names its place.</summary>
internal interface IGivenNumber
{
    double Real();

    long Encode(NumberType type);
}
