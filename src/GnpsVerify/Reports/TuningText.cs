using GnpsVerify.Results;

namespace GnpsVerify.Reports;

internal static class TuningText
{
    public static string Body(TuningResult result)
    {
        var fields = new TextFields();
        fields.Add(result.Method ?? "", result.Basis is null ? null : $"{(result.IsProved == true ? "for" : "on")} {result.Basis}");
        fields.Add("checked", result.CheckedOn is null ? null : $"on {result.CheckedOn}");
        if (result.Types.Count > 0)
        {
            string[][] rows =
            [
                ["name", "before", "after"],
                .. result.Types.Select(type => new[] { Name(type), type.Before, type.After }),
            ];
            fields.Add(
                "types",
                TextFields
                    .Aligned(rows)
                    .Zip(result.Types.Select(type => type.Reason).Prepend("reason"), (row, reason) => $"{row}  {reason}")
            );
        }
        if (result.Constants is var (before, after, why))
            fields.Add("constants", $"{before} fraction bits before, {after} after; {why}");
        if (result.BitsAfter is not null)
            fields.Add(
                "bits",
                $"{result.BitsBefore:N0} before, {result.BitsAfter:N0} after; {result.BitsWithOneType:N0} with one type for all"
            );
        fields.Add(result.Obstacle is null ? "demands" : "at best", result.Demands.Select(demand => Line(demand, result)));
        if (result.OverflowIsRuledOut is { } isRuledOut)
            fields.Add(
                "overflow",
                isRuledOut ? "none for any input in the environment" : "none in these runs, but other inputs may cause one"
            );
        fields.Add("failed", result.Obstacle?.ToString());
        fields.Add("undecided", result.Doubt);
        fields.Add("warning", TextFields.Capped(result.Warnings));
        fields.Add("note", result.Notes);
        return fields.ToString();
    }

    private static string Name(TunedType type) => type.Words == 1 ? type.Name : $"{type.Name}[{type.Words}]";

    private static string Line(TunedDemand demand, TuningResult result) =>
        demand.Kind == TunedDemand.Snr ? $"{demand.Name}: {demand.Reached:0.0} dB, for {demand.Asked} asked"
        : result.IsProved == true ? $"{demand.Name}: an error of at most {NumbersText.RoundedUp(demand.Reached)}, for {demand.Asked} asked"
        : $"{demand.Name}: a worst error of {demand.Reached:G3}, for {demand.Asked} asked";
}
