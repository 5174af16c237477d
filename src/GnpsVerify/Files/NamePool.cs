namespace GnpsVerify.Files;

/// <summary>Hands out names that collide with none taken before.</summary>
internal sealed class NamePool(IEnumerable<string> reserved)
{
    private readonly HashSet<string> _taken = [.. reserved];

    public IReadOnlyCollection<string> Taken => _taken;

    public string Take(string wanted)
    {
        var name = wanted;
        for (var attempt = 2; !_taken.Add(name); attempt++)
            name = $"{wanted}_{attempt}";
        return name;
    }
}
