using GnpsVerify.Diagnostics;
using GnpsVerify.Semantics;
using GnpsVerify.Tables.Sound;

namespace GnpsVerify.Reference;

/// <summary>Writes the rows of <c>sim</c> as sound, with a channel for each column. The file is complete once this is disposed of.</summary>
internal sealed class SimRecorder : SimRun, IDisposable
{
    private readonly SoundWriter _sound;
    private readonly double[] _frame;

    public SimRecorder(Design design, SimOptions options, Stream output, SoundFormat format)
        : base(design, options)
    {
        if (Columns.Count == 0)
            throw new InputException(
                Code.Usage.At(design.Root.Span),
                "the model has no outputs, so the sound would have no channel",
                "List a variable under 'output', or add --all."
            );
        _sound = new SoundWriter(output, format, Columns.ConvertAll(column => column.Name));
        _frame = new double[Columns.Count];
    }

    public override IEnumerable<Diagnostic> Warnings => base.Warnings.Concat(_sound.Warnings);

    public void Dispose() => _sound.Dispose();

    protected override void GiveRow()
    {
        for (var channel = 0; channel < _frame.Length; channel++)
        {
            var term = Columns[channel].Value;
            _frame[channel] = Model.Real?.Value(term) ?? term.Type.Real(FixedValues.Stored(term));
        }
        _sound.Write(_frame);
    }
}
