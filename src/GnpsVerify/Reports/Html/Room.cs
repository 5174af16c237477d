namespace GnpsVerify.Reports.Html;

/// <summary>
/// Shares a page's characters among its parts by their <paramref name="weights"/> in all, so that early parts leave room for later ones.
/// What a part does not use goes to those that follow.
/// </summary>
internal sealed class Room(int characters, int weights)
{
    private long _characters = characters;
    private int _weights = weights;

    /// <summary><paramref name="make"/> is told its share.</summary>
    public string Take(int weight, Func<int, string> make)
    {
        var part = make((int)Math.Max(0, _characters * weight / _weights));
        _characters -= part.Length;
        _weights -= weight;
        return part;
    }
}
