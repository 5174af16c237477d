using System.Runtime;
using GnpsVerify.Files;
using GnpsVerify.Tools;

namespace GnpsVerify.Cli.Running;

/// <summary>
/// Much of a short run is spent on compiling generic methods, which cannot be compiled ahead. So the cache keeps the runtime's list of
/// those that a command needs, and the runtime compiles them on another core before they are called.
/// </summary>
internal sealed class StartUpProfile : IDisposable
{
    private const string FileName = "start-up.profile";

    private readonly BuildCache? _cache;
    private readonly string _command;
    private readonly Task _starting;

    // The runtime writes over the list that it has read, so it is given a copy.
    private ScratchFolder? _folder;
    private bool _wasKept;

    public StartUpProfile(BuildCache? cache, string command)
    {
        _cache = cache;
        _command = command;
        _starting = cache is null ? Task.CompletedTask : Task.Run(Start);
    }

    private string Key =>
        field ??= BuildCache.Key([FileName, _command, $"{Environment.Version}", BuildOf<StartUpProfile>(), BuildOf<BuildCache>()]);

    /// <summary>Stores the list of this run, unless the cache has one.</summary>
    public async Task KeepAsync()
    {
        await _starting;
        if (_folder is null || _wasKept)
            return;
        ProfileOptimization.StartProfile(null);
        _cache!.Store(Key, [_folder[FileName]]);
    }

    public void Dispose()
    {
        _starting.Wait();
        _folder?.Dispose();
    }

    private static string BuildOf<T>() => $"{typeof(T).Module.ModuleVersionId}";

    private void Start()
    {
        try
        {
            _folder = new ScratchFolder();
            if (_cache!.Find(Key) is { } entry)
            {
                File.Copy(Path.Combine(entry, FileName), _folder[FileName]);
                _wasKept = true;
            }
            ProfileOptimization.SetProfileRoot(_folder.Path);
            ProfileOptimization.StartProfile(FileName);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // The run is only slower without it, and reports a full disk by itself.
        }
    }
}
