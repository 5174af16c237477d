namespace GnpsVerify;

/// <summary>Keeps two tasks from driving the same lines at once, where one would overwrite what the other sends.</summary>
internal sealed class OneAtATime(string? line)
{
    private bool _isTaken;

    public async Task RunAsync(Func<Task> drive)
    {
        if (_isTaken)
            throw new InvalidOperationException($"Another task is still sending on '{line}'. Send from one task, or join the other first.");
        _isTaken = true;
        try
        {
            await drive();
        }
        finally
        {
            _isTaken = false;
        }
    }
}
