namespace GnpsVerify.Responses;

/// <summary>The poles of each feedback loop, as written and as rounded.</summary>
internal sealed class Stability(List<List<Pole>> written, List<List<Pole>> rounded)
{
    /// <summary>The largest first.</summary>
    public List<Pole> Written { get; } = Sorted(written);

    public List<Pole> Rounded { get; } = Sorted(rounded);

    public bool? IsStableAsWritten => IsStable(Written);

    public bool? IsStableAsRounded => IsStable(Rounded);

    /// <summary>Each loop is judged alone, so that an integrator neither gets the blame nor hides what happens to the filter beside it.</summary>
    public bool IsHarmedByRounding => written.Zip(rounded).Any(loop => IsHarmed(loop.First, loop.Second));

    public bool IsDecided => Written.Concat(Rounded).All(pole => pole.Place != PolePlace.Unknown);

    private static List<Pole> Sorted(List<List<Pole>> loops) =>
        [
            .. loops
                .SelectMany(poles => poles)
                .OrderByDescending(pole => Math.Round(pole.Radius, 13))
                .ThenBy(pole => Math.Abs(pole.Frequency)),
        ];

    private static bool? IsStable(List<Pole> poles) =>
        poles.Exists(pole => pole.Place == PolePlace.Unknown) ? null : poles.TrueForAll(pole => pole.Place == PolePlace.Inside);

    private static bool IsHarmed(List<Pole> before, List<Pole> after)
    {
        bool AreMore(params PolePlace[] places) =>
            after.Count(pole => places.Contains(pole.Place)) > before.Count(pole => places.Contains(pole.Place));

        return IsStable(before) is not null
            && IsStable(after) is not null
            && (AreMore(PolePlace.Outside) || AreMore(PolePlace.OnCircle, PolePlace.Outside));
    }
}
