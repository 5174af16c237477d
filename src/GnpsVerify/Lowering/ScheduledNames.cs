using GnpsVerify.Files;
using GnpsVerify.Semantics;

namespace GnpsVerify.Lowering;

/// <summary>The memory of a RAM, the bits that say which words have been written since reset, and for a ring the address of its first register.</summary>
internal sealed record RamNames(RamBlock Block, string Words, string Written, string? Position);

/// <summary>The names that others rely on in the RTL of a scheduled design, which holds its imports too.</summary>
internal sealed class ScheduledNames
{
    public ScheduledNames(Design design)
    {
        Own = new RtlNames(design, design.Root);
        Registers = design.Registers.ToDictionary(
            register => register.Name,
            register => register.Scope.Parent is null ? Own[register.Signal] : Pool.Take($"state_{register.Name.Replace('.', '_')}")
        );
        Phase = Pool.Take("step_phase");
        Full = Pool.Take("step_full");
        Held = design
            .Driven.Where(output => StepEffects.IsHeld(design, output))
            .ToDictionary(output => output.Name, output => Pool.Take($"held_{output.Name}"));
        Rams = [.. RamBlock.AllOf(design).Select(NamesOf)];
    }

    /// <summary>Those of the root's ports and constants.</summary>
    public RtlNames Own { get; }

    public NamePool Pool => Own.Pool;

    /// <summary>By the name of the slot. That of a word in RAM is a wire.</summary>
    public IReadOnlyDictionary<string, string> Registers { get; }

    /// <summary>The clock edges that the step under way has had. A step of one cycle has no such register.</summary>
    public string Phase { get; }

    /// <summary>With a stream: set while an output waits to be taken.</summary>
    public string Full { get; }

    /// <summary>By the name of each output that <see cref="StepEffects.IsHeld"/>: the register that holds it.</summary>
    public IReadOnlyDictionary<string, string> Held { get; }

    public ImmutableArray<RamNames> Rams { get; }

    private RamNames NamesOf(RamBlock block) =>
        new(
            block,
            Pool.Take($"{block.Name}_words"),
            Pool.Take($"{block.Name}_written"),
            block.Source is null ? null : Pool.Take($"{block.Name}_position")
        );
}
