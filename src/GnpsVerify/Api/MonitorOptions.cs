namespace GnpsVerify;

/// <summary>When a parent sees the outputs of its imports, in real arithmetic.</summary>
public enum StepTiming
{
    /// <summary>A step later, as in hardware.</summary>
    Registered,

    /// <summary>At once, as in gnps 0.3.</summary>
    SameStep,

    /// <summary>At once, after all connections were sampled, as in TENNCell 0.10.</summary>
    Tenncell,
}

/// <summary>The rows on which to check properties. Give exactly one of <see cref="Steps"/>, <see cref="InputTable"/> and <see cref="Trace"/>.</summary>
public sealed class MonitorOptions
{
    /// <summary>Runs a model without inputs for this many steps.</summary>
    public long? Steps { get; init; }

    /// <summary>Runs the model for one step on each row of this CSV table, or each sample of this WAV file.</summary>
    public string? InputTable { get; init; }

    /// <summary>A recorded log, which is judged as it is.</summary>
    public string? Trace { get; init; }

    /// <summary>Uses hardware arithmetic, and not doubles.</summary>
    public bool Fixed { get; init; }

    /// <summary>What separates the file's cells. A space is any white space. By default it is detected.</summary>
    public char? Delimiter { get; init; }

    /// <summary>The number of lines above the file's header. By default it is detected.</summary>
    public int? SkipLines { get; init; }

    /// <summary>False counts a log's rows, even if its first column is named step or time.</summary>
    public bool StepColumn { get; init; } = true;

    /// <summary>The timing of imports.</summary>
    public StepTiming Timing { get; init; }

    /// <summary>Fixes random().</summary>
    public long Seed { get; init; } = 1;
}
