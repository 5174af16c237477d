using GnpsVerify.Checking;
using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Semantics;

namespace GnpsVerify.Benches;

/// <summary>What a live bench will drive in its next cycles. Each method throws an <see cref="InputException"/> for a wrong name or value.</summary>
internal sealed class BenchInputs(LiveCheck live, Action<Diagnostic> warn)
{
    private readonly ImmutableArray<Slot> _slots = live.Harness.Design.InputsOfClockCycle;
    private readonly Dictionary<string, int> _numbers = live
        .Harness.Stimulated.Index()
        .ToDictionary(entry => entry.Item.Name, entry => entry.Index);
    private bool _hasLeftEnvironment;

    public long[] Values { get; } = [.. live.LastInputs];

    public void Set(string name, double value)
    {
        var number = NumberOf(name);
        var type = _slots[number].Type;
        Store(number, FixedPoint.TryEncode(value, type) ?? throw DoesNotFit(RealText.Shortest(value), name, type.Range));
    }

    /// <summary>A negative value may have its sign in all the bits above the input's.</summary>
    public void SetRaw(string name, ulong bits)
    {
        var number = NumberOf(name);
        var type = _slots[number].Type;
        var value = type.Wrap((long)bits);
        Store(
            number,
            bits <= type.Mask || (ulong)value == bits ? value : throw DoesNotFit($"0x{bits:x}", name, Printable.Count(type.Width, "bit"))
        );
    }

    private static InputException DoesNotFit(string value, string name, string room) =>
        new(Code.BadValue, $"{value} does not fit '{name}', which holds {room}");

    private int NumberOf(string name) =>
        _numbers.TryGetValue(RtlView.PlainName(name), out var number)
            ? number
            : throw new InputException(
                Code.UnknownName,
                $"'{Printable.Shortened(name)}' is not an input",
                Spelling.SuggestOrList(name, _numbers.Keys)
            );

    private void Store(int number, long value)
    {
        Values[number] = value;
        var slot = _slots[number];
        if (_hasLeftEnvironment || slot.Range.Contains(slot.Type.Raw(value)))
            return;
        _hasLeftEnvironment = true;
        warn(
            Diagnostic.Warning(
                Code.OutsideEnvironment,
                $"'{slot.Name}' leaves its range in verification.environment at cycle {live.Cycle + 1}"
            )
        );
    }
}
