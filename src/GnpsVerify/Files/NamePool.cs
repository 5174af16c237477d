namespace GnpsVerify.Files;

/// <summary>Hands out names that collide with none taken before.</summary>
internal sealed class NamePool(IEnumerable<string> reserved)
{
    private readonly HashSet<string> _taken = [.. reserved];
    private readonly Dictionary<string, int> _lastSuffixes = [];

    public IReadOnlyCollection<string> Taken => _taken;

    public string Take(string wanted)
    {
        if (_taken.Add(wanted))
            return wanted;
        var suffix = _lastSuffixes.GetValueOrDefault(wanted, 1) + 1;
        while (!_taken.Add($"{wanted}_{suffix}"))
            suffix++;
        _lastSuffixes[wanted] = suffix;
        return $"{wanted}_{suffix}";
    }
}
