namespace GnpsVerify.Checking.Watching;

/// <summary>The step whose outputs a pipeline shows, some cycles after the model took it.</summary>
internal sealed class EarlierStep(int rules)
{
    /// <summary>Null while the outputs are still those of the reset.</summary>
    public long? Cycle { get; set; }

    public bool[] Fired { get; } = new bool[rules];

    public void CopyTo(EarlierStep other)
    {
        other.Cycle = Cycle;
        Fired.CopyTo(other.Fired, 0);
    }
}
