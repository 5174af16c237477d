using System.Text;
using System.Text.Unicode;
using GnpsVerify.Waves;

namespace GnpsVerify.Tools.Live;

/// <summary>Talks to a live testbench in lines of text. What the RTL prints comes between its answers, and goes to the log.</summary>
internal sealed class TextLink(LiveProcess process, Mailbox mailbox, int[] widths, int inputs, ToolLog log) : LiveLink(process, mailbox)
{
    /// <summary>The bits of a cycle's two phases follow this, to the end of the line.</summary>
    public const string Answer = "gnps-verify: shows ";

    // About what the testbench takes to read the number of the last request from the mailbox.
    private const int NanosecondsPerLook = 2000;
    private const int LongestPrintedLine = 1 << 16;

    private static readonly byte[] AnswerBytes = Encoding.ASCII.GetBytes(Answer);

    private readonly int _bits = widths.Sum();
    private readonly byte[] _request = new byte[20 * (inputs + 3)];
    private readonly byte[] _buffer = new byte[2 * (LongestPrintedLine + widths.Sum())];
    private readonly Spinner _spinner = new(process.MayRead);
    private int _start;
    private int _end;

    // An answer has both phases of a cycle. This is where the second lies in the buffer, until it is received.
    private int? _secondPhase;

    public override int MostCycles => 256;

    public override void Send(ReadOnlySpan<ulong> inputs, int cycles, bool isReset)
    {
        Utf8.TryWrite(_request, $"{cycles:x} {_spinner.Nanoseconds / NanosecondsPerLook:x} {(isReset ? 1 : 0)}", out var length);
        foreach (var input in inputs)
        {
            Utf8.TryWrite(_request.AsSpan(length), $" {input:x}", out var added);
            length += added;
        }
        _request[length] = (byte)'\n';
        Process.Write(_request.AsSpan(0, length + 1));
        using var _ = Enter();
        NumberRequest();
    }

    public override bool Receive(Span<ulong> values, Span<string?> unknown)
    {
        var start = _secondPhase ?? NextAnswer() ?? throw Process.Ended();
        _secondPhase = _secondPhase is null ? start + _bits : null;
        var anyUnknown = false;
        for (var signal = 0; signal < widths.Length; start += widths[signal++])
        {
            var bits = _buffer.AsSpan(start, widths[signal]);
            unknown[signal] = bits.ContainsAnyExcept((byte)'0', (byte)'1') ? Encoding.ASCII.GetString(bits) : null;
            values[signal] = unknown[signal] is { } text ? VcdValues.SetBitsOf(text) : Number(bits);
            anyUnknown |= unknown[signal] is not null;
        }
        return anyUnknown;
    }

    protected override void ReadToEnd()
    {
        while (NextAnswer() is not null) { }
    }

    private static ulong Number(ReadOnlySpan<byte> bits)
    {
        var number = 0UL;
        foreach (var bit in bits)
            number = number << 1 | (bit & 1U);
        return number;
    }

    // Where its bits start in the buffer, or null if the simulator has ended.
    private int? NextAnswer()
    {
        while (NextLine() is { } length)
        {
            var start = _start;
            _start = Math.Min(_end, start + length + 1);
            var line = _buffer.AsSpan(start, length).TrimEnd((byte)'\r');
            // The RTL may have left a line of its own unfinished.
            var place = line.Length - 2 * _bits - AnswerBytes.Length;
            var isAnswer = place >= 0 && line[place..].StartsWith(AnswerBytes);
            if (!isAnswer || place > 0)
                log.Add(Encoding.UTF8.GetString(isAnswer ? line[..place] : line));
            if (isAnswer)
                return start + place + AnswerBytes.Length;
        }
        return null;
    }

    // The length of the line at the start. Of one that is too long, that is only a part, which leaves any answer at its end whole.
    private int? NextLine()
    {
        while (true)
        {
            var unread = _buffer.AsSpan(_start, _end - _start);
            if (unread.IndexOf((byte)'\n') is >= 0 and var length)
                return length;
            if (unread.Length == _buffer.Length)
                return LongestPrintedLine;
            unread.CopyTo(_buffer);
            _start = 0;
            _end = unread.Length;
            _spinner.Await();
            var read = Process.TryRead(_buffer.AsSpan(_end));
            if (read == 0)
                return _end > 0 ? _end : null;
            _end += read;
        }
    }
}
