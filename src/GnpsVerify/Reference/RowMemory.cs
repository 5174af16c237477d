using GnpsVerify.Semantics;

namespace GnpsVerify.Reference;

/// <summary>Gives the places of a <paramref name="row"/> that <c>prev</c> reads what their sources held on the row before.</summary>
/// <param name="row">Its owner keeps all other places up to date.</param>
/// <param name="places">Each comes after its source, if that is among them.</param>
internal sealed class RowMemory<TCell>(TCell[] row, ImmutableArray<(int Place, int Source)> places)
{
    private readonly TCell[] _kept = new TCell[places.Length];

    public RowMemory(TCell[] row, Design design)
        : this(row, [.. design.Remembered.Select(slot => (slot.Index, slot.Source!.Index))]) { }

    /// <summary>The row has become row 0, which stands in for those before it.</summary>
    public void Start()
    {
        foreach (var (place, source) in places)
            row[place] = row[source];
        Keep();
    }

    /// <summary>The row has become the next one.</summary>
    public void Advance()
    {
        for (var index = 0; index < places.Length; index++)
        {
            row[places[index].Place] = _kept[index];
            _kept[index] = row[places[index].Source];
        }
    }

    /// <summary>The row as it stands is the one before the next.</summary>
    public void Keep()
    {
        for (var index = 0; index < places.Length; index++)
            _kept[index] = row[places[index].Source];
    }
}
