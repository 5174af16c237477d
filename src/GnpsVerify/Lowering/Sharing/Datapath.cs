using GnpsVerify.Netlist;

namespace GnpsVerify.Lowering.Sharing;

/// <summary>A net of the datapath. In a word that is bound, the node of a bit is the <see cref="Id"/> of its line.</summary>
internal sealed class Line(int id, bool isRegister)
{
    public int Id => id;

    public bool IsRegister => isRegister;

    /// <summary>It grows with the widest value that the line carries.</summary>
    public int Width { get; set; }
}

/// <summary>How an input is filled above an operand that is narrower.</summary>
internal enum Filling
{
    /// <summary>Those bits reach no bit of the result that is used.</summary>
    Any,
    Sign,
    Zeros,
}

/// <summary>What one input of a unit is given in each cycle.</summary>
internal sealed class UnitInput(Filling filling)
{
    // A bit of the control word is cheaper than one of a selector.
    private const int ConstantBitsForACell = 4;

    private readonly HashSet<Word> _distinct = [];

    public SortedDictionary<int, Word> ByCycle { get; } = [];

    public Filling Filling => filling;

    public int Width { get; private set; }

    public void Take(int cycle, Word operand)
    {
        ByCycle.Add(cycle, operand);
        _distinct.Add(operand);
        Width = Math.Max(Width, operand.Width);
    }

    public Word Filled(Word operand, int width) => operand.Resize(width, signed: filling != Filling.Zeros);

    /// <summary>About the cells that it takes to select this operand too.</summary>
    public int CostOf(Word operand)
    {
        var width = filling == Filling.Any ? operand.Width : Math.Max(Width, operand.Width);
        int Distance(Word known)
        {
            var bits = Filled(known, width).Bits.Zip(Filled(operand, width).Bits).Count(pair => pair.First != pair.Second);
            return known.Value is not null && operand.Value is not null ? (bits + ConstantBitsForACell - 1) / ConstantBitsForACell : bits;
        }
        return _distinct.Contains(operand) ? 0 : _distinct.Min(Distance);
    }
}

/// <summary>A register that keeps results of one unit, each from the cycle that writes it to the last that reads it.</summary>
internal sealed record Keeper(Line Line, List<(int Written, int LastRead)> Spans);

/// <summary>Hardware that does one kind of work, in any number of cycles.</summary>
internal sealed class Unit(Work work, Resource? resource, Line output, ImmutableArray<UnitInput> inputs)
{
    public Work Work => work;

    public Resource? Resource => resource;

    public Line Output => output;

    public ImmutableArray<UnitInput> Inputs => inputs;

    public List<Operation> Operations { get; } = [];

    /// <summary>The register that has its output of the cycle before, if anything reads that.</summary>
    public Line? Last { get; set; }

    public List<Keeper> Keepers { get; } = [];

    public bool IsFreeIn(int cycle) => Operations is not [.., var last] || last.Start.Cycle < cycle;
}

/// <summary>
/// A schedule on its units. The model's registers and inputs are <paramref name="Given"/>, and <paramref name="Sampled"/> registers keep the
/// inputs. The <paramref name="Results"/> are as the last cycle reads them.
/// </summary>
internal sealed record Datapath(
    Schedule Schedule,
    ImmutableArray<Unit> Units,
    ImmutableArray<(Line Line, Net.Named Net)> Given,
    ImmutableArray<(Line Line, Net.Named Input)> Sampled,
    ImmutableArray<Word> Results
);
