using System.IO.MemoryMappedFiles;

namespace GnpsVerify.Tools.Live;

/// <summary>The words of a file that a C++ main has mapped too. A testbench without one only reads the <see cref="Number"/>. The parts that different sides write lie in different cache lines.</summary>
internal sealed unsafe class Mailbox : IDisposable
{
    /// <summary>Each is 1 while that side waits for a byte on its pipe.</summary>
    public const int SimulatorSleeps = 0,
        CheckerSleeps = Line;

    /// <summary>The request. Its number is written last, and its spinning says how many nanoseconds to stay awake for the next one.</summary>
    public const int Number = 2 * Line,
        Cycles = Number + 1,
        Reset = Number + 2,
        Spinning = Number + 3,
        FirstInput = Number + 4;

    private const int Line = 8;

    private readonly MemoryMappedViewAccessor _view;
    private readonly ulong* _words;

    public Mailbox(string path, Layout layout)
    {
        using var file = MemoryMappedFile.CreateFromFile(path, FileMode.Create, null, layout.Words * sizeof(ulong));
        _view = file.CreateViewAccessor();
        _words = (ulong*)_view.SafeMemoryMappedViewHandle.DangerousGetHandle();
    }

    public ref ulong this[int word] => ref _words[word];

    public Span<ulong> Span(int first, int length) => new(_words + first, length);

    public void Dispose() => _view.Dispose();

    /// <summary>The phases of an answer follow the request. Each has its values and then, written last, its number since the start of the run.</summary>
    internal sealed record Layout(int Inputs, int Shown)
    {
        public int FirstPhase { get; } = InLines(FirstInput + Inputs);

        public int PhaseWords { get; } = InLines(Shown + 1);

        public int MostCycles => Math.Clamp(8192 / PhaseWords, 1, 256);

        public int Words => FirstPhase + 2 * MostCycles * PhaseWords;

        private static int InLines(int words) => (words + Line - 1) / Line * Line;
    }
}
