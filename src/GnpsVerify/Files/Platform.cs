using System.Text.RegularExpressions;

namespace GnpsVerify.Files;

internal enum SystemKind
{
    Linux,
    MacOS,
    Windows,
}

/// <summary>All that differs between operating systems. It is a value, so that each system's rules can be tested on any.</summary>
internal sealed partial record Platform(SystemKind Kind)
{
    public static Platform Current { get; } =
        new(
            OperatingSystem.IsWindows() ? SystemKind.Windows
            : OperatingSystem.IsMacOS() ? SystemKind.MacOS
            : SystemKind.Linux
        );

    public bool HasNamedPipes => Kind != SystemKind.Windows;

    /// <summary>Our C++ can map a file into memory.</summary>
    public bool HasMappedFiles => Kind != SystemKind.Windows;

    /// <summary>Where a scratch folder may go, the best first.</summary>
    public IEnumerable<string> ScratchParents =>
        Kind == SystemKind.Windows
            ? new[]
            {
                Path.GetTempPath(),
                Environment.GetEnvironmentVariable("PUBLIC"),
                Environment.GetEnvironmentVariable("ProgramData"),
            }.OfType<string>()
            : [Path.GetTempPath(), "/tmp"];

    /// <summary>True for a path that every simulator, Yosys script and makefile takes as it stands.</summary>
    public bool IsPlain(string path) =>
        path.All(c =>
            char.IsAsciiLetterOrDigit(c) || c is '/' or '_' or '-' or '.' || (Kind == SystemKind.Windows && c is '\\' or ':' or '~')
        );

    /// <summary>Tools read a backslash as an escape, and take forward slashes on every system.</summary>
    public string ForTools(string path) => Kind == SystemKind.Windows ? path.Replace('\\', '/') : path;

    public string ProgramFile(string command) =>
        Kind == SystemKind.Windows && !command.EndsWith(".exe", StringComparison.OrdinalIgnoreCase) ? $"{command}.exe" : command;

    public bool CanRun(string path) =>
        File.Exists(path)
        && (Kind == SystemKind.Windows || OperatingSystem.IsWindows() || File.GetUnixFileMode(path).HasFlag(UnixFileMode.UserExecute));

    /// <summary>A word as this system's shells must be given it. On Windows, double quotes serve both cmd and PowerShell.</summary>
    public string Quote(string word)
    {
        var safe = Kind == SystemKind.Windows ? "_-+./:\\" : "_-+=./:,";
        if (word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || safe.Contains(c)))
            return word;
        if (Kind != SystemKind.Windows)
            return $"'{word.Replace("'", "'\\''")}'";
        return $"\"{BackslashesBeforeQuote().Replace(word, "$1$1").Replace("\"", "\"\"")}\"";
    }

    /// <summary>The files that a word with * or ? stands for, where no shell has expanded it. A word that matches none stays.</summary>
    public IEnumerable<string> Expand(string word)
    {
        if (Kind != SystemKind.Windows || !word.AsSpan().ContainsAny('*', '?') || word is ['-' or '+', ..])
            return [word];
        var path = ForTools(word);
        var root = path[..(path.LastIndexOf('/', path.AsSpan().IndexOfAny('*', '?')) + 1)];
        IEnumerable<string> found = [root];
        foreach (var part in path[root.Length..].Split('/'))
            found = [.. found.SelectMany(folder => Matches(folder, part))];
        return found.DefaultIfEmpty(word);
    }

    private static IEnumerable<string> Matches(string folder, string pattern) =>
        Workspace
            .Entries(folder == "" ? "." : folder)
            .Where(entry => System.IO.Enumeration.FileSystemName.MatchesSimpleExpression(pattern, entry.Name))
            .Select(entry => folder == "" || folder.EndsWith('/') ? folder + entry.Name : $"{folder}/{entry.Name}")
            .Order(StringComparer.Ordinal);

    [GeneratedRegex(@"(\\+)(?=""|\z)")]
    private static partial Regex BackslashesBeforeQuote();
}
