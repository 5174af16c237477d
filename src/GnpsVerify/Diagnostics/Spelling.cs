using Fastenshtein;

namespace GnpsVerify.Diagnostics;

internal static class Spelling
{
    private const int LongestName = 64;
    private const int MostCandidates = 5_000;

    /// <summary>Suggests the nearest candidate, or gives <paramref name="otherwise"/> when none is near.</summary>
    public static string Suggest(string word, IEnumerable<string> candidates, string otherwise)
    {
        if (word.Length > LongestName)
            return otherwise;
        var measure = new Levenshtein(word.ToUpperInvariant());
        var nearest = candidates
            .Take(MostCandidates)
            .Where(name => Math.Abs(name.Length - word.Length) <= 3)
            .Select(name => (Name: name, Distance: measure.DistanceFrom(name.ToUpperInvariant())))
            .Where(pair => pair.Distance <= Math.Min(word.Length - 1, Math.Max(2, word.Length / 3)))
            .OrderBy(pair => pair.Distance)
            .FirstOrDefault();
        return nearest.Name is null ? otherwise : $"Did you mean '{nearest.Name}'?";
    }

    public static string SuggestOrList(string word, IEnumerable<string> candidates)
    {
        var all = candidates.Take(MostCandidates).ToList();
        return Suggest(word, all, all.Count == 0 ? "There are none to choose from." : $"Choose from: {Printable.List(all, 16)}.");
    }
}
