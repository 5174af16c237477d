using System.Text.Json;

namespace GnpsVerify.Diagnostics;

/// <summary>The kind of a message. Users' files and scripts name these, so none is ever renamed. docs/messages.md says what each means.</summary>
internal enum Code
{
    // Warnings that a user may silence.
    Accumulates,
    AmbiguousName,
    Backup,
    ClampLimits,
    Clipped,
    CoarseQuotient,
    CoarseSound,
    ConsumesState,
    DuplicateVariable,
    EarlyAssertion,
    FileNotWritten,
    GuardDiffers,
    HiddenVariable,
    InfiniteStart,
    LostSample,
    MissedEnable,
    NarrowEncoding,
    NarrowType,
    NestedProject,
    NoRealValue,
    NotATransition,
    NotRefilled,
    OutsideEnvironment,
    Overflow,
    ParameterForm,
    PepDiffers,
    PortLeftOut,
    Renamed,
    ResetNamedNone,
    ResetPolarity,
    RoundedConstant,
    RtlWarning,
    SmallPercentage,
    StateFallsBack,
    StepsCutOff,
    TwoMemoryFiles,
    UnconnectedInput,
    UnknownKey,
    UnlistedSource,
    UnreachableState,
    UnsetVariable,
    UnusedColumn,
    UnusedOption,
    UnusedPort,
    UnusedSetting,
    UnusedVariable,
    WaiverReached,
    WritesInput,

    // Warnings that put a verdict in doubt.
    ConditionOverflow = Codes.FirstDoubt,
    DoubtfulRow,
    MistakenRepeat,
    NeverMoved,
    OtherOptions,
    PassedOver,
    PropertyLeftOut,
    ReadWithoutLatency,
    RtlNote,
    ScenarioNotRun,
    TaskUnfinished,
    UncheckedPort,
    UnfilledLine,
    UnreadCheck,

    // Errors.
    BadConnection = Codes.FirstError,
    BadDump,
    BadFileList,
    BadName,
    BadProperty,
    BadRtl,
    BadShards,
    BadSound,
    BadTable,
    BadValue,
    BuildFailed,
    CannotConvert,
    CannotEdit,
    CannotPlace,
    CannotRead,
    CannotWrite,
    Cycle,
    DiskFull,
    DuplicateName,
    InternalFault,
    InvalidYaml,
    Limit,
    MissingFile,
    MissingKey,
    NeedsSimulator,
    NoValue,
    NotConstant,
    NotHardware,
    NothingToCheck,
    Overwrite,
    PinnedParameter,
    RtlDisagrees,
    StoppedAfterJump,
    Syntax,
    Timeout,
    TooFewCycles,
    ToolFailed,
    ToolMissing,
    UnknownName,
    UnusedSources,
    Usage,
    WrongFile,
    WrongType,
}

/// <summary>A kind of message, and its place if it has one.</summary>
internal readonly record struct CodeAt(Code Code, SourceSpan? Span)
{
    public static implicit operator CodeAt(Code code) => new(code, null);
}

internal static class Codes
{
    public const int FirstDoubt = 1000;
    public const int FirstError = 2000;

    public static CodeAt At(this Code code, SourceSpan? span) => new(code, span);

    /// <summary>As users write it: unused-variable.</summary>
    public static string Name(this Code code) => JsonNamingPolicy.KebabCaseLower.ConvertName($"{code}");

    /// <summary>The text with the code at the end of its first line.</summary>
    public static string Tagged(string text, string? name) =>
        name is null ? text : text.Insert(text.IndexOf('\n') is >= 0 and var end ? end : text.Length, $" [{name}]");
}
