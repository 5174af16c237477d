using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using GnpsVerify.Diagnostics;

namespace GnpsVerify.Waves;

/// <summary>
/// Streams a dump one timestamp at a time. The lines that make up nearly all of a long dump take a fast path;
/// whatever that does not recognise, faults included, is left to the word-by-word path.
/// </summary>
internal sealed class VcdReader
{
    private const int LongestFastLine = 96;
    private static readonly SearchValues<byte> Levels = SearchValues.Create("01xXzZuUwWlLhH-"u8);

    private readonly VcdScanner _scanner;
    private readonly int[] _shortCodes = new int[1 << 14];
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _codes;
    private readonly ArrayBufferWriter<byte> _value = new();
    private (long Whole, decimal Fraction) _next;
    private decimal _fraction;
    private bool _started;
    private string? _openBlock;

    public VcdReader(Stream stream, string path)
    {
        _scanner = new VcdScanner(stream, path);
        Header = new VcdHeader(_scanner);
        Values = new VcdValues(Header);
        _codes = Header.Codes.GetAlternateLookup<ReadOnlySpan<char>>();
        foreach (var (text, code) in Header.Codes.Where(pair => pair.Key.Length <= 2 && pair.Key.All(c => c is > ' ' and < '\u007F')))
            _shortCodes[text[0] | (text.Length == 2 ? text[1] << 7 : 0)] = code + 1;
    }

    public VcdHeader Header { get; }

    public VcdValues Values { get; }

    public long Time { get; private set; }

    public decimal ExactTime => Time + _fraction;

    /// <summary>The last timestamp has been read.</summary>
    public bool AtEnd { get; private set; }

    /// <summary>A fault at the line that is being read.</summary>
    public InputException Fault(string cause, string remedy) => _scanner.Fault(cause, remedy);

    /// <summary>Applies every change of the next timestamp; false if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Next()
    {
        if (AtEnd)
            return false;
        (Time, _fraction) = _next;
        while (!ReadFastLines())
        {
            if (_scanner.End - _scanner.Position < LongestFastLine && _scanner.Fill())
                continue;
            if (ReadWord())
                break;
        }
        return true;
    }

    // True when it has read a later timestamp.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe bool ReadFastLines()
    {
        var (values, wires) = (Values, Values.Wires);
        fixed (byte* buffer = _scanner.Buffer)
        fixed (int* shortCodes = _shortCodes)
        {
            byte* line = buffer + _scanner.Position,
                limit = buffer + _scanner.End - LongestFastLine;
            var reachedTime = false;
            while (line < limit)
            {
                var (first, length) = (*line, 1);
                var (bits, cursor) = ((ulong)(first - '0'), 1);
                if (first == 'b')
                {
                    length = ReadBits(line + 1, out bits);
                    cursor = length + 2;
                    if (length == 0 || line[length + 1] != ' ')
                        break;
                }
                else if (bits > 1)
                {
                    if (first is (byte)'\n' or (byte)'\r')
                    {
                        line++;
                        continue;
                    }
                    if (
                        first == '#'
                        && _started
                        && _openBlock is null
                        && ReadDigits(line + 1, out var time) is var digits
                        && line[digits + 1] is (byte)'\n' or (byte)'\r'
                        && time > Time
                    )
                    {
                        _next = (time, 0);
                        line += digits + 2;
                        reachedTime = true;
                    }
                    break;
                }
                var id = line + cursor;
                var (index, idLength) = id[1] <= ' ' ? (id[0], 1) : (id[0] | id[1] << 7, 2);
                var code =
                    (id[0] | id[1]) < 0x80 && id[idLength] <= ' ' && id[idLength] is (byte)'\n' or (byte)'\r'
                        ? shortCodes[index] - 1
                        : LongCode(id, ref idLength);
                if (code < 0 || length > wires[code].Width)
                    break;
                values.Set(code, bits);
                line = id + idLength + 1;
            }
            _scanner.Position = (int)(line - buffer);
            return reachedTime;
        }
    }

    private unsafe int LongCode(byte* id, ref int length)
    {
        length = new ReadOnlySpan<byte>(id, 16).IndexOfAny((byte)'\n', (byte)'\r');
        return length > 0 ? Find(new ReadOnlySpan<byte>(id, length)) : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe int ReadBits(byte* text, out ulong bits)
    {
        var (low, high, one) = (Vector256.Load(text), Vector256.Load(text + 32), Vector256.Create((byte)'1'));
        var digits =
            Vector256.Equals(low | Vector256<byte>.One, one).ExtractMostSignificantBits()
            | (ulong)Vector256.Equals(high | Vector256<byte>.One, one).ExtractMostSignificantBits() << 32;
        var ones =
            Vector256.Equals(low, one).ExtractMostSignificantBits() | (ulong)Vector256.Equals(high, one).ExtractMostSignificantBits() << 32;
        var length = BitOperations.TrailingZeroCount(~digits);
        // The first character is the most significant bit, so the mask is reversed.
        ones = BinaryPrimitives.ReverseEndianness(ones);
        ones = (ones & 0x0F0F0F0F0F0F0F0F) << 4 | (ones >> 4 & 0x0F0F0F0F0F0F0F0F);
        ones = (ones & 0x3333333333333333) << 2 | (ones >> 2 & 0x3333333333333333);
        ones = (ones & 0x5555555555555555) << 1 | (ones >> 1 & 0x5555555555555555);
        bits = ones >> (64 - length);
        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe int ReadDigits(byte* text, out long number)
    {
        var (count, value) = (0, 0L);
        // Eight digits at once: each step joins neighbouring groups of digits into numbers twice as long.
        var eight = BinaryPrimitives.ReadUInt64LittleEndian(new ReadOnlySpan<byte>(text, 8)) - 0x3030303030303030;
        if (((eight | (eight + 0x7676767676767676)) & 0x8080808080808080) == 0)
        {
            eight = (eight * 10 + (eight >> 8)) & 0x00FF00FF00FF00FF;
            eight = (eight * 100 + (eight >> 16)) & 0x0000FFFF0000FFFF;
            (count, value) = (8, (uint)(eight * 10_000 + (eight >> 32)));
        }
        for (uint digit; count < 18 && (digit = (uint)(text[count] - '0')) <= 9; count++)
            value = value * 10 + digit;
        number = value;
        return count;
    }

    // True when it has read a later timestamp, or the end.
    private bool ReadWord()
    {
        var word = _scanner.Word();
        if (word.IsEmpty)
            return AtEnd = _openBlock is null ? true : throw _scanner.CutOff($"inside {_openBlock}");
        switch (char.ToLowerInvariant((char)word[0]))
        {
            case '#':
                return ReadTime(word);
            case '$':
                ReadCommand(VcdScanner.Text(word));
                break;
            case 'b' or 'r' or 's':
                _value.ResetWrittenCount();
                _value.Write(word);
                ReadChange(_value.WrittenSpan);
                break;
            case var _ when Levels.Contains(word[0]):
                // Some converters put a space between a scalar and its code.
                var level = word[0];
                SetBits(Code(word.Length > 1 ? word[1..] : _scanner.Word()), [level]);
                break;
            default:
                throw _scanner.Fault($"{VcdScanner.Quote(word)} is not a value, a time or a command");
        }
        return false;
    }

    private void ReadChange(ReadOnlySpan<byte> value)
    {
        var code = Code(_scanner.Word());
        // PyMTL3 writes Python's own prefix after the b.
        if (value[0] is (byte)'b' or (byte)'B')
            SetBits(code, value[1..].StartsWith("0b"u8) ? value[3..] : value[1..]);
        else if (
            value[0] is (byte)'s' or (byte)'S'
            || double.TryParse(value[1..], CultureInfo.InvariantCulture, out _)
            || value[1..].ContainsAny((byte)'n', (byte)'N')
        )
            Values.SetText(code, value[1..]);
        else
            throw _scanner.Fault($"{VcdScanner.Quote(value)} is not a real number");
    }

    private void SetBits(int code, ReadOnlySpan<byte> bits)
    {
        if (bits.IsEmpty && Header.EmptyCodes.Contains(code))
            return;
        var excess = bits.Length - Values.Wires[code].Width;
        if (bits.IsEmpty || bits.ContainsAnyExcept(Levels))
            throw _scanner.Fault($"{VcdScanner.Quote(bits)} is not a value of bits");
        if (excess > 0)
            throw _scanner.Fault($"a value of {bits.Length} bits is given to a signal of {Values.Wires[code].Width}");
        if (bits.Length <= 64 && ulong.TryParse(bits, NumberStyles.AllowBinarySpecifier, null, out var number))
            Values.Set(code, number);
        else
            Values.SetText(code, bits);
    }

    private int Code(ReadOnlySpan<byte> id)
    {
        if (id.IsEmpty || (_scanner.WordWasCut && StartsLongerCode(VcdScanner.Text(id))))
            throw _scanner.CutOff("in the middle of a value");
        return Find(id) is >= 0 and var code ? code : throw _scanner.Fault($"the identifier code {VcdScanner.Quote(id)} is not declared");
    }

    private bool StartsLongerCode(string text) =>
        Header.Codes.Keys.Any(other => other.Length > text.Length && other.StartsWith(text, StringComparison.Ordinal));

    private int Find(ReadOnlySpan<byte> id)
    {
        Span<char> text = stackalloc char[64];
        return Encoding.UTF8.TryGetChars(id, text, out var length) && _codes.TryGetValue(text[..length], out var code) ? code : -1;
    }

    private bool ReadTime(ReadOnlySpan<byte> word)
    {
        // Migen writes times such as #3.0.
        const NumberStyles Forms = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        if (!decimal.TryParse(word[1..], Forms, CultureInfo.InvariantCulture, out var time) || time > long.MaxValue)
            throw Bad("time", $"{VcdScanner.Quote(word)} is not a time");
        if (time < ExactTime)
            throw Bad("time", $"time goes back from {ExactTime} to {time}");
        // MyHDL and others leave $dumpvars open until the next time.
        _openBlock = null;
        // Aldec, Riviera, NCSim and MyHDL give the values of time 0 before any time.
        _started = _started || Values.Wires.Any(wire => wire.Changes > 0);
        var isLater = _started && time > ExactTime;
        _next = ((long)time, time % 1 == 0 ? 0 : time % 1);
        if (!_started)
            ((Time, _fraction), _started) = (_next, true);
        return isLater;
    }

    private void ReadCommand(string command)
    {
        // Tools list the values as x after $dumpoff, but none is known in any case.
        for (var code = 0; command == "$dumpoff" && code < Values.Wires.Length; code++)
            Values.SetText(code, "x"u8);
        if (command is "$dumpvars" or "$dumpall" or "$dumpon" or "$dumpoff")
            _openBlock = command;
        else if (command == "$end")
            _openBlock = null;
        else if (command is "$comment" or "$attrbegin" or "$attrend" or "$vcdclose" or "$timezero" or "$date" or "$version")
            _scanner.Section(command, keep: false);
        else
            throw Bad("command", $"{VcdScanner.Quote(Encoding.UTF8.GetBytes(command))} cannot stand among the values");
    }

    private InputException Bad(string kind, string cause) =>
        _scanner.WordWasCut ? _scanner.CutOff($"in the middle of a {kind}") : _scanner.Fault(cause);
}
