using System.Globalization;
using System.Text.RegularExpressions;

namespace GnpsVerify.Tools.Simulators;

/// <summary>What the RTL said with an assertion, <c>$error</c>, <c>$fatal</c> or <c>$warning</c>, in this half period of the clock.</summary>
internal sealed record RtlMessage(string File, long Line, string Text, long HalfPeriod)
{
    /// <summary>It is an objection from before the end of the first reset.</summary>
    public bool IsEarly { get; init; }
}

/// <summary>
/// What a simulation printed, with the RTL's objections and warnings picked out. The testbench marks the stretches in which the RTL's
/// state is made up, and there they count for nothing. <paramref name="fileNamed"/> gives the user's path of a file that a message names.
/// </summary>
internal sealed partial class SimulatorLog(Func<string, string?> fileNamed) : ToolLog
{
    public const string MadeUpMark = "gnps-verify: made-up state";

    /// <summary>The time follows it twice: as the simulator's messages give it, and in half periods.</summary>
    public const string RealMark = "gnps-verify: real state at";

    private const int KeptLines = 10_000;
    private const int MostWarnings = 20;

    private readonly Queue<string> _printed = [];
    private readonly Dictionary<(string File, long Line), RtlMessage> _warnings = [];
    private long _droppedLines;
    private double _halfPeriodsPerTick;

    // Icarus gives a message's time on a line that follows it.
    private Match? _awaitingTime;

    /// <summary>The first assertion or error that counts.</summary>
    public RtlMessage? Objection { get; private set; }

    public Action<RtlMessage>? OnObjection { get; init; }

    /// <summary>The first of each statement that warns, or that objects early.</summary>
    public IEnumerable<RtlMessage> Warnings => _warnings.Values;

    public bool IsAfterJump => IsMadeUp && _halfPeriodsPerTick > 0;

    /// <summary>The RTL's own lines, as far as they are kept.</summary>
    public IReadOnlyList<string> Printed => _droppedLines == 0 ? [.. _printed] : [$"({_droppedLines:N0} earlier lines)", .. _printed];

    private bool IsMadeUp { get; set; }

    protected override void Take(string line)
    {
        if (Mark().Match(line) is { Success: true } mark)
        {
            // The RTL may have left a line unfinished.
            if (mark.Index > 0)
                Take(line[..mark.Index]);
            Follow(mark);
            return;
        }
        if (IsMadeUp && Excusable().IsMatch(line))
        {
            if (!IsAfterJump)
                Interpret(line);
            return;
        }
        base.Take(line);
        if (Chatter().IsMatch(line))
            return;
        Keep(line);
        if (!IsMadeUp)
            Interpret(line);
    }

    [GeneratedRegex($@"{MadeUpMark}$|{RealMark} +(?<time>[\d.]+).* (?<halves>[\d.]+)$")]
    private static partial Regex Mark();

    [GeneratedRegex(@"^(ERROR|WARNING):|^\s+Time: \d+ +Scope:|\] %(Error|Warning): |ignored due to \+verilator\+error")]
    private static partial Regex Excusable();

    [GeneratedRegex(
        @"^VCD (info|warning)|gnps_tb\.sv:\d+: (Verilog )?\$finish|^- (S i m u l|Verilator: )|Verilog \$stop$|^Aborting\.\.\.$"
    )]
    private static partial Regex Chatter();

    [GeneratedRegex(
        @"\[ *(?<time>[\d.]+)[^\]]*\] %(?<kind>Error|Fatal|Warning): (?<file>.+?):(?<line>\d+): (Assertion failed in )?\S+?(: (?<text>.*))?$"
    )]
    private static partial Regex OfVerilator();

    [GeneratedRegex(@"(?<kind>ERROR|FATAL|WARNING|INFO): (?<file>.+?):(?<line>\d+):( (?<text>.*))?$")]
    private static partial Regex OfIcarus();

    [GeneratedRegex(@"^\s+Time: (?<time>\d+) +Scope:")]
    private static partial Regex TimeOfIcarus();

    private static double Number(Group digits) => double.TryParse(digits.Value, CultureInfo.InvariantCulture, out var number) ? number : 0;

    private void Follow(Match mark)
    {
        IsMadeUp = !mark.Groups["time"].Success;
        if (Number(mark.Groups["time"]) is > 0 and var time)
            _halfPeriodsPerTick = Number(mark.Groups["halves"]) / time;
    }

    private void Keep(string line)
    {
        _printed.Enqueue(line);
        if (_printed.Count > KeptLines && _printed.TryDequeue(out _))
            _droppedLines++;
    }

    private void Interpret(string line)
    {
        if (OfVerilator().Match(line) is { Success: true } whole)
        {
            Note(whole, Number(whole.Groups["time"]));
        }
        else if (OfIcarus().Match(line) is { Success: true } start)
        {
            _awaitingTime = start;
        }
        else if (_awaitingTime is { } message && TimeOfIcarus().Match(line) is { Success: true } end)
        {
            _awaitingTime = null;
            Note(message, Number(end.Groups["time"]));
        }
    }

    // An error that is not the user's RTL's, or whose time cannot be told, stays a fault of the tool.
    private void Note(Match said, double time)
    {
        if (fileNamed(said.Groups["file"].Value) is not { } file || (!IsMadeUp && time > 0 && _halfPeriodsPerTick == 0))
            return;
        var halfPeriod = (long)(time * _halfPeriodsPerTick + 1e-6);
        var message = new RtlMessage(file, (long)Number(said.Groups["line"]), said.Groups["text"].Value, halfPeriod);
        switch (said.Groups["kind"].Value.ToUpperInvariant())
        {
            // An early objection may still stand after the reset, and never be repeated.
            case "ERROR" when IsMadeUp:
                Warn(message with { IsEarly = true });
                break;
            case "WARNING" when !IsMadeUp:
                Warn(message);
                break;
            case "ERROR" or "FATAL" when Objection is null:
                Objection = message;
                OnObjection?.Invoke(message);
                break;
        }
    }

    private void Warn(RtlMessage message)
    {
        if (_warnings.Count < MostWarnings)
            _warnings.TryAdd((message.File, message.Line), message);
    }
}
