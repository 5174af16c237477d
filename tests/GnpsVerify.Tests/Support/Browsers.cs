using PuppeteerSharp;

namespace GnpsVerify.Tests.Support;

/// <summary>A headless browser from the PATH, which the tests of one class share. It is kept off the network.</summary>
public abstract class Browser : IAsyncLifetime
{
    private readonly Dictionary<bool, IBrowser> _byDarkness = [];

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        foreach (var browser in _byDarkness.Values)
            await browser.DisposeAsync();
    }

    internal async Task<IPage> NewPageAsync(bool isDark)
    {
        if (!_byDarkness.TryGetValue(isDark, out var browser))
            _byDarkness[isDark] = browser = await Puppeteer.LaunchAsync(Options(isDark));
        return await browser.NewPageAsync();
    }

    private protected static string Find(string program) =>
        Environment
            .GetEnvironmentVariable("PATH")!
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists)
        ?? throw new FileNotFoundException($"{program} is not on the PATH. Run scripts/setup --dev.");

    private protected abstract LaunchOptions Options(bool isDark);
}

public sealed class Chromium : Browser
{
    private protected override LaunchOptions Options(bool isDark)
    {
        List<string> flags = ["--disable-gpu", "--disable-quic", "--disable-component-update", "--host-resolver-rules=\"MAP * ~NOTFOUND\""];
        if (isDark)
            flags.Add("--force-dark-mode");
        // Its sandbox refuses root.
        if (Environment.IsPrivilegedProcess)
            flags.Add("--no-sandbox");
        return new LaunchOptions
        {
            ExecutablePath = Find("chromium"),
            Args = [.. flags],
            Timeout = 120_000,
        };
    }
}

public sealed class Firefox : Browser
{
    private protected override LaunchOptions Options(bool isDark) =>
        new()
        {
            Browser = SupportedBrowser.Firefox,
            ExecutablePath = Find("firefox-esr"),
            Timeout = 120_000,
            ExtraPrefsFirefox = new() { ["network.dns.disabled"] = true, ["ui.systemUsesDarkTheme"] = isDark ? 1 : 0 },
        };
}
