namespace GnpsVerify.Diagnostics;

/// <summary>Bounds on input, far above real use. docs/language.md lists them.</summary>
internal static class Limits
{
    public const int FileBytes = 8 << 20;
    public const int YamlDepth = 100;
    public const int YamlNodes = 1_000_000;
    public const int ExpandedCharacters = 32 << 20;
    public const int Brackets = 100;
    public const int ExpressionDepth = 500;
    public const int ExpandedParts = 1_000_000;
    public const int ProgramCharacters = 100_000;
    public const int NameCharacters = 200;
    public const int ListEntries = 65_536;
    public const int ArrayElements = 65_536;
    public const int ElementRules = 1_000_000;
    public const int PathDepth = 1000;
    public const int ValueBits = 512;
    public const int FractionBits = 256;
    public const int HighestPower = 8;
    public const int Rules = 100_000;
    public const int Variables = 100_000;
    public const int Instances = 10_000;
    public const int FileDepth = 64;
    public const int Errors = 200;
    public const int PropertySteps = 1 << 30;
    public const int CheckerDelay = 1 << 16;
    public const int CyclesPerBit = 100_000;
    public const int Latency = 4096;
    public const int ResetCycles = 4096;
    public const int CyclesPerStep = 4096;
    public const int Multipliers = 4096;
    public const int LineCharacters = 1 << 20;
    public const int SignalBits = 1 << 20;
    public const int FileListWords = 200_000;
    public const int Frequencies = 1000;
    public const int LoopSums = 32;
    public const int LoopOrder = 256;
    public const int TotalOrder = 2048;
    public const int ToneWork = 1_000_000_000;

    /// <exception cref="LimitException">The amount is past the limit.</exception>
    public static void Check(long amount, int limit, SourceSpan? span, string what, string remedy = "Make the model smaller.")
    {
        if (amount > limit)
            throw new LimitException(span, what, limit, remedy);
    }
}
