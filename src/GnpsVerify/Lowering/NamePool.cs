namespace GnpsVerify.Lowering;

/// <summary>Hands out names that collide with none taken before.</summary>
internal sealed class NamePool(IEnumerable<string> reserved)
{
    private readonly HashSet<string> _taken = [.. reserved];

    public string Take(string wanted)
    {
        var name = wanted;
        for (var attempt = 2; !_taken.Add(name); attempt++)
            name = $"{wanted}_{attempt}";
        return name;
    }
}
