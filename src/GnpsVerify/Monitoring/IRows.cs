using GnpsVerify.Reference;
using GnpsVerify.Results;
using GnpsVerify.Semantics;

namespace GnpsVerify.Monitoring;

/// <summary>The rows that a monitor judges, one at a time.</summary>
internal interface IRows
{
    /// <summary>The heading of the column that labels the rows, if one does.</summary>
    string? LabelColumn { get; }

    /// <summary>The first overflow of the model's rules, if those run in hardware arithmetic.</summary>
    OverflowResult? Overflow => null;

    /// <summary>What the properties read.</summary>
    IReadOnlyList<RowSignal> Signals { get; }

    ICondition OnRow(ScopedExpr condition);

    /// <summary>Yields once for each row, from row 0, with its label. The conditions then speak of that row.</summary>
    IEnumerable<string?> Read(CancellationToken cancel);
}
