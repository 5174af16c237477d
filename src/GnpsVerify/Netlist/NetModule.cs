using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;

namespace GnpsVerify.Netlist;

/// <summary>One module of hardware, in the order in which a reader should meet it. No name in it is escaped.</summary>
internal sealed record NetModule(string Name, ImmutableArray<string> Remarks, NetClocking Clocking)
{
    public required ImmutableArray<NetParameter> Parameters { get; init; }
    public required ImmutableArray<NetPort> Ports { get; init; }
    public required ImmutableArray<NetConstant> Constants { get; init; }
    public required ImmutableArray<NetFunction> Functions { get; init; }
    public required ImmutableArray<NetParagraph> Body { get; init; }

    /// <summary>Every name that is in use, for a back end that needs more.</summary>
    public required IReadOnlyCollection<string> Names { get; init; }

    /// <summary>Its body holds functions that are written out, which drop bits on purpose.</summary>
    public bool IsWrittenOut { get; private init; }

    /// <summary>With long steps, the cycles in which it computes. It waits in the others.</summary>
    public int? Stages { get; init; }

    /// <summary>For a scheduled module, the units that the cycles of its step share.</summary>
    public ImmutableArray<NetUnit> Units { get; init; } = [];

    /// <summary>For a scheduled module, what the cycles of its step do.</summary>
    public ImmutableArray<NetScheduleRow> Schedule { get; init; } = [];

    /// <summary>With such a body, and without the functions that it no longer calls.</summary>
    public NetModule WithWrittenOut(ImmutableArray<NetParagraph> body)
    {
        var called = new HashSet<string>();
        void Note(Net net)
        {
            if (net is Net.Call { Function: var function } && called.Add(function.Name))
                function.Unrolled.Select(assignment => assignment.Value).Append(function.Result).ToList().ForEach(Note);
            foreach (var operand in net is Net.Words ? [] : net.Operands)
                Note(operand);
        }
        foreach (var item in body.SelectMany(paragraph => paragraph.Items))
        {
            if (item is NetItem.Wire wire)
                Note(wire.Value);
            else if (item is NetItem.Process process)
                process.Steps.SelectMany(step => step.Nets).ToList().ForEach(Note);
            else if (item is NetItem.Latched latched)
                latched.All.Select(latch => latch.Value).ToList().ForEach(Note);
        }
        return this with { Body = body, Functions = [.. Functions.Where(function => called.Contains(function.Name))], IsWrittenOut = true };
    }
}

/// <summary>
/// Without a <paramref name="Reset"/>, registers take their initial values at power-up. With <paramref name="HasBothStyles"/>, reset is
/// synchronous in one module at or below this one, and not in another.
/// </summary>
internal sealed record NetClocking(Net.Named Clock, Net.Named? Reset, bool ActiveHigh, bool Synchronous, bool HasBothStyles);

/// <summary>One that no net reads has only its <paramref name="Real"/> value. One that <paramref name="IsPinned"/> must not be overridden.</summary>
internal sealed record NetParameter(string Name, Net.Literal? Value, double Real, string Remark, bool IsPinned);

/// <summary>A unit such as a multiplier, with the cycles of a step in which it works, counted from 0.</summary>
internal sealed record NetUnit(string Name, string What, ImmutableArray<int> Cycles)
{
    public int MultiplierBlocks { get; init; }
}

/// <summary>A run of cycles, the rule or alias that it serves, and the units that it takes.</summary>
internal sealed record NetScheduleRow(string Cycles, string Serves, string Units);

internal sealed record NetPort(Net.Named Net, bool IsInput, string? Remark);

internal sealed record NetConstant(Net.Named Net, Net.Literal Value, string Remark);

internal sealed record NetParagraph(string? Remark, ImmutableArray<NetItem> Items)
{
    /// <summary>The rule that it computes, if it is one's.</summary>
    public Rule? Rule { get; init; }

    /// <summary>The register whose next value it computes, if it is one's.</summary>
    public Signal? Register { get; init; }

    /// <summary>Where it was written, if it is neither a rule's nor shared among some.</summary>
    public SourceSpan? Span { get; init; }

    /// <summary>Several rules use its wires.</summary>
    public bool IsShared { get; init; }
}

internal abstract record NetItem
{
    /// <summary>The net that it computes, if it is a wire or a process.</summary>
    public Net.Named? Driven => (this as Wire)?.Net ?? (this as Process)?.Net;

    /// <summary>Nets that a later item drives.</summary>
    internal sealed record Declaration(ImmutableArray<Net.Named> Nets, string? Remark = null) : NetItem;

    /// <summary>Drives a net, and declares it if nothing has. The value has its width.</summary>
    internal sealed record Wire(Net.Named Net, Net Value, string? Remark = null) : NetItem
    {
        /// <summary>The net that this one was split from, to cut it into stages.</summary>
        public Net.Named? PartOf { get; init; }
    }

    /// <summary>Drives a net by steps, in each of which the net itself stands for its value so far.</summary>
    internal sealed record Process(Net.Named Net, ImmutableArray<NetStep> Steps) : NetItem;

    /// <summary>A pin without a net is tied to zero, at whatever width it has.</summary>
    internal sealed record Instance(
        string Module,
        string Name,
        ImmutableArray<Parameter> Parameters,
        ImmutableArray<(string Port, Net? Net)> Pins
    ) : NetItem;

    /// <summary>The reset in the opposite polarity, for an instance that needs that.</summary>
    internal sealed record InvertedReset(Net.Named Net) : NetItem;

    /// <summary>Without the <paramref name="Enable"/>, if there is one, they keep their values.</summary>
    internal sealed record Registers(ImmutableArray<(Net.Named State, Net Initial, Net Next)> All, Net? Enable) : NetItem
    {
        /// <summary>The style of their reset, if it may differ from the module's.</summary>
        public bool? Synchronous { get; init; }
    }

    /// <summary>Registers that keep their values, but for the one that a write's address names. Writes to one address have one value.</summary>
    internal sealed record Addressed(
        ImmutableArray<(int Address, Net.Named State, Net Initial)> All,
        ImmutableArray<NetWrite> Writes,
        Net? Enable
    ) : NetItem;

    /// <summary>Registers without a reset, each of which is written before it is read.</summary>
    internal sealed record Latched(ImmutableArray<(Net.Named Register, Net Value)> All, Net? Enable) : NetItem;

    /// <summary>Each edge with the <paramref name="Enable"/> writes one word, and puts another into <paramref name="Read"/>.</summary>
    internal sealed record Memory(Net.Named Words, int Depth, Net WriteAddress, Net Written, Net ReadAddress, Net.Named Read, Net? Enable)
        : NetItem
    {
        /// <summary>If there is one, only the edges with it write.</summary>
        public Net? WriteEnable { get; init; }
    }
}

internal sealed record NetWrite(Net Enable, Net Address, Net Value);

internal abstract record NetStep
{
    /// <summary>Its conditions and its values.</summary>
    public IEnumerable<Net> Nets =>
        this is When block ? block.Steps.SelectMany(step => step.Nets).Append(block.Condition) : [((Set)this).Value];

    internal sealed record Set(Net Value) : NetStep;

    internal sealed record When(Net Condition, params ImmutableArray<NetStep> Steps) : NetStep;
}
