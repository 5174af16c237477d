using GnpsVerify.Diagnostics;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;

namespace GnpsVerify.Reports.Html;

/// <summary>Draws an FSM with its states in a row. Transitions to the right arch above it, and those to the left below.</summary>
internal static class FsmSvg
{
    private const double Pitch = 170,
        Width = 120,
        Height = 34;

    /// <summary><paramref name="missed"/> tells the rules and states that no run reached; they are dashed.</summary>
    public static Markup Draw(Design design, Scope scope, Fsm machine, IReadOnlyList<CoveragePoint> missed)
    {
        var places = machine.States.Index().ToDictionary(state => state.Item.Name, state => state.Index);
        var edges = design
            .Rules.Where(rule =>
                rule.Scope == scope && rule.Source.Transition is { From: not null } transition && transition.Fsm == machine.Name
            )
            .GroupBy(rule => (From: places[rule.Source.Transition!.From!], To: places[rule.Source.Transition.To]))
            .ToList();
        static double Rise(int distance) => 26 + 22 * Math.Min(distance, 12);
        var above = edges
            .Where(edge => edge.Key.To >= edge.Key.From)
            .Select(edge => Rise(Math.Max(1, edge.Key.To - edge.Key.From)))
            .Append(10)
            .Max();
        var below = edges.Where(edge => edge.Key.To < edge.Key.From).Select(edge => Rise(edge.Key.From - edge.Key.To)).Append(10).Max();
        static double Centre(int place) => 40 + place * Pitch + Width / 2;
        var unfired = missed.Where(point => point.Kind == PointKind.Transition).Select(point => point.Id).ToHashSet();

        var arrows = edges.Select(edge =>
        {
            var (from, to) = edge.Key;
            var (side, y) = to >= from ? (-1, above) : (1, above + Height);
            var inset = from == to ? 0 : Math.Sign(to - from) * Math.Max(20, 52 - 10 * Math.Abs(to - from));
            var (start, end, peak) = (
                Centre(from) + (from == to ? -12 : inset),
                Centre(to) + (from == to ? 12 : -inset),
                y + side * Rise(Math.Abs(to - from)) * 1.2
            );
            var guards = edge.Select(rule =>
                string.Join(
                    " && ",
                    rule.Source.Conditions.Skip(1)
                        .Select(condition => condition is Expr.Not not && not.At == not.Operand.At ? $"!({not.At})" : $"{condition.At}")
                )
            );
            var label = string.Join(" or ", guards.Select(guard => guard == "" ? "always" : guard));
            return Markup.Of(
                $"""
                <g class="{(edge.All(rule => unfired.Contains(rule.Index)) ? "edge missed" : "edge")}"><title>{label}</title>
                <path d="M{start} {y}C{start} {peak} {end} {peak} {end} {y}"/><path class="tip" d="M{end} {y}l-4 {side * 8}h8z"/>
                <text class="value" x="{(start + end) / 2}" y="{y + (peak - y) * 0.75 + (side < 0 ? -4 : 12)}">{Printable.Shortened(
                    label,
                    from == to ? 14 : 26
                )}</text></g>
                """
            );
        });
        var boxes = machine.States.Select(
            (state, place) =>
                Markup.Of(
                    $"""
                    <g class="{(
                        missed.Any(point =>
                            point.Kind == PointKind.State && point.Text.Split(' ')[0] == $"{scope.Prefix}{machine.Name}.{state.Name}"
                        )
                            ? "state missed"
                            : "state"
                    )}">
                    <rect x="{Centre(place) - Width / 2}" y="{above}" width="{Width}" height="{Height}" rx="17"/>
                    <text class="value name" x="{Centre(place)}" y="{above + 21}">{Printable.Shortened(state.Name, 15)}</text></g>
                    """
                )
        );
        var (total, entry) = (places.Count * Pitch + 10, Centre(places[machine.Initial]) - Width / 2);
        return Markup.Of(
            $"""
            <h4>FSM {scope.Prefix}{machine.Name}</h4>
            <div class="scroll"><svg class="fsm" role="img" aria-label="state diagram" width="{total}" viewBox="0 -14 {total} {above
                + Height
                + below
                + 28}">
            <g class="edge"><path d="M{entry - 26} {above + 17}h24"/><path class="tip" d="M{entry} {above
                + 17}l-8 -4v8z"/></g>{arrows}{boxes}</svg></div>
            """
        );
    }
}
