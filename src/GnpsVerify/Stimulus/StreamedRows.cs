using System.Collections;

namespace GnpsVerify.Stimulus;

/// <summary>Rows that can also be made in place, each overwriting the last, for a reader that keeps none of them.</summary>
internal sealed class StreamedRows(Func<bool, IEnumerable<StimulusRow>> make) : IEnumerable<StimulusRow>
{
    public static IEnumerable<StimulusRow> InPlace(IEnumerable<StimulusRow> rows) =>
        rows is StreamedRows streamed ? streamed.InPlace() : rows;

    public IEnumerator<StimulusRow> GetEnumerator() => make(false).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private IEnumerable<StimulusRow> InPlace() => make(true);
}
