using GnpsVerify.Netlist;

namespace GnpsVerify.Miters.Rtl;

/// <summary>What a memory holds. <paramref name="Unknowns"/> has the bits that may be x, and no words if the circuit does not follow those.</summary>
internal sealed record MemoryWords(Word[] Values, Word[] Unknowns);

/// <summary>One memory of the RTL, with the logic of its values and that of their unknown bits.</summary>
internal sealed class RtlMemory(string name, MemoryLogic values, MemoryLogic unknowns)
{
    public string Name => name;
    public MemoryLogic Values => values;
    public MemoryLogic Unknowns => unknowns;

    /// <summary>Of one that is written: the variables for its words. The first cycle that is built sets this.</summary>
    public Word[]? Variables { get; set; }

    /// <summary>The variable places in the row of words at which some cycle has read.</summary>
    public HashSet<Word> ReadAt { get; } = [];
}
