using System.Runtime.InteropServices;
using CliWrap;
using CliWrap.Buffered;

namespace GnpsVerify.Lab.Rehearsals;

/// <summary>The machine that rehearses, and what a root borrows from it.</summary>
internal static class Machine
{
    private static readonly string[] NetworkFiles = ["/etc/resolv.conf", "/etc/hosts", "/usr/local/share/ca-certificates"];

    private static readonly string[] NetworkVariableNames =
    [
        "http_proxy",
        "https_proxy",
        "no_proxy",
        "SSL_CERT_FILE",
        "CURL_CA_BUNDLE",
        "NODE_EXTRA_CA_CERTS",
        "NUGET_CERT_REVOCATION_MODE",
    ];

    public static ImmutableDictionary<string, string> NetworkVariables => Variables(NetworkVariableNames);

    public static string Sdk => Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));

    public static string Micromamba =>
        Environment
            .GetEnvironmentVariable("PATH")!
            .Split(':')
            .Select(folder => Path.Combine(folder, "micromamba"))
            .FirstOrDefault(File.Exists)
        ?? throw new RehearsalException("micromamba is not on the PATH. Install it, since it stands in for the image's.");

    /// <summary>Those of the named variables that are set.</summary>
    public static ImmutableDictionary<string, string> Variables(params string[] names) =>
        names
            .Where(name => Environment.GetEnvironmentVariable(name) is not null)
            .ToImmutableDictionary(name => name, name => Environment.GetEnvironmentVariable(name)!);

    /// <summary>Makes a bare system in the folder, from the mirrors that this machine's apt uses.</summary>
    public static async Task BootstrapAsync(string debian, string folder)
    {
        // Each line starts "12,Bookworm,bookworm,".
        var releases = File.ReadLines("/usr/share/distro-info/debian.csv").Select(line => line.Split(','));
        var codename = releases.FirstOrDefault(release => release[0] == debian)?[2] ?? throw RehearsalException.Unknown($"Debian {debian}");
        var securityMirror = await MirrorAsync("Debian-Security");
        await RunAsync("debootstrap", "--variant=minbase", codename, folder, await MirrorAsync("Debian"));
        // Debian's image has the security updates, and only those have a Firefox that the tests can drive on Debian 12.
        await File.AppendAllTextAsync(Path.Combine(folder, "etc/apt/sources.list"), $"deb {securityMirror} {codename}-security main\n");
        await RunAsync("cp", ["--recursive", "--dereference", "--parents", .. NetworkFiles.Where(Path.Exists), folder]);
    }

    public static async Task RunAsync(string program, params string[] arguments)
    {
        var result = await Cli.Wrap(program)
            .WithArguments(arguments)
            .WithStandardOutputPipe(PipeTarget.ToDelegate(Console.WriteLine))
            .WithStandardErrorPipe(PipeTarget.ToDelegate(Console.WriteLine))
            .WithValidation(CommandResultValidation.None)
            .ExecuteAsync();
        if (!result.IsSuccess)
            throw new RehearsalException($"'{Path.GetFileName(program)} … {arguments[^1]}' ended with exit code {result.ExitCode}");
    }

    public static async Task<string> ReadAsync(string program, params string[] arguments) =>
        (await Cli.Wrap(program).WithArguments(arguments).ExecuteBufferedAsync()).StandardOutput.Trim();

    private static async Task<string> MirrorAsync(string label) =>
        await ReadAsync("apt-get", "indextargets", "--format", "$(REPO_URI)", $"Label: {label}") is { Length: > 0 } mirrors
            ? mirrors.Split('\n')[0]
            : throw new RehearsalException($"apt knows no mirror of {label}. Run this on Debian, after 'apt-get update'.");
}
