using GnpsVerify.Checking.Watching;
using GnpsVerify.Diagnostics;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Monitoring;

/// <summary>A property's monitor on one unbroken run. It keeps the labels of only those rows whose trigger is still open.</summary>
internal sealed class LabelledMonitor
{
    private readonly Property _property;
    private readonly PropertyMonitor _monitor;
    private readonly Queue<Moment> _triggers = [];
    private Moment _now;

    public LabelledMonitor(Property property, IRows rows, Action onFailure)
    {
        _property = property;
        _monitor = new PropertyMonitor(property, rows.OnRow, MomentOf) { OnFailure = onFailure };
    }

    public void Judge(long row, string? label)
    {
        _now = new Moment(row, row, label);
        try
        {
            _monitor.Judge(row, row);
        }
        catch (InputException fault) when (fault.Diagnostics is [var cause])
        {
            throw new InputException([cause with { Message = $"on row {row} of '{_property.Id}', {cause.Message}" }]);
        }

        if (label is not null && _property.IsNewRow is null && _monitor.Open.Newest == row)
            _triggers.Enqueue(_now);
        while (_triggers.TryPeek(out var oldest) && oldest.Depth < (_monitor.Open.Oldest ?? long.MaxValue))
            _triggers.Dequeue();
    }

    public PropertyResult Result() =>
        _monitor.Result(
            new RunEnd(_now.Cycle, IsComplete: true, _property.IsStrictInMonitor, HadJumps: false, SkippedUnchecked: false, _now.Label)
        );

    private Moment MomentOf(long row) =>
        row == _now.Depth ? _now : _triggers.FirstOrDefault(trigger => trigger.Depth == row, new Moment(row, row));
}
