using PuppeteerSharp;

namespace GnpsVerify.Tests.Support;

/// <summary>A page in a browser, which is read and used as a person would. Only what is visible counts, and a script's error fails the test.</summary>
internal sealed class OpenPage : IAsyncDisposable
{
    private const string Helpers = """
        const all = selector => [...document.querySelectorAll(selector)].filter(node => node.checkVisibility());
        const plot = () => all(".u-over")[0];
        """;

    private readonly List<string> _errors = [];

    private OpenPage(IPage page)
    {
        Page = page;
        page.PageError += (_, error) => _errors.Add(error.Message);
    }

    public IPage Page { get; }

    public static async Task<OpenPage> OpenAsync(Browser browser, string path, string fragment, int width, bool isDark)
    {
        var open = new OpenPage(await browser.NewPageAsync(isDark));
        await open.ResizeAsync(width);
        await open.Page.GoToAsync(new Uri(path).AbsoluteUri + fragment);
        return open;
    }

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.Empty(_errors);
    }

    public Task ResizeAsync(int width) => Page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 900 });

    /// <summary>The value of an expression, once the page has been drawn. It may use <c>all(selector)</c>, and <c>plot()</c> for the first plot.</summary>
    public Task<T> ValueAsync<T>(string expression) =>
        Page.EvaluateExpressionAsync<T>(
            $$"""
            (async () => {
              {{Helpers}}
              for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
              return {{expression}};
            })()
            """
        );

    /// <summary>A browser tells a page of a new size in its own time.</summary>
    public async Task AssertSoonAsync(string condition)
    {
        const int Tries = 200;
        var tries = 0;
        while (!await ValueAsync<bool>(condition))
            Assert.True(++tries < Tries, $"This never held: {condition}");
    }

    public Task<int> CountAsync(string selector) => ValueAsync<int>($"all(`{selector}`).length");

    /// <summary>The text of each match, joined by bars.</summary>
    public Task<string> TextAsync(string selector) =>
        ValueAsync<string>($"all(`{selector}`).map(node => (node.innerText ?? node.textContent).trim().replace(/\\s+/g, ' ')).join(' | ')");

    public async Task ClickAsync(string selector, string text)
    {
        var (x, y) = await PlaceAsync($"all(`{selector}`).find(node => node.textContent === `{text}`)", 0.5);
        await Page.Mouse.ClickAsync(x, y);
    }

    /// <summary>The point so far along the first plot, which is scrolled to.</summary>
    public Task<(decimal X, decimal Y)> InPlotAsync(double part) => PlaceAsync("plot()", part);

    public async Task PointAtAsync(double part)
    {
        var (x, y) = await InPlotAsync(part);
        await Page.Mouse.MoveAsync(x, y);
    }

    private async Task<(decimal X, decimal Y)> PlaceAsync(string node, double part)
    {
        var place = await ValueAsync<decimal[]>(
            $$"""
            (node => {
              node.scrollIntoView({ block: "nearest" });
              const box = node.getBoundingClientRect();
              return [Math.round(box.left + {{part}} * box.width), Math.round(box.top + box.height / 2)];
            })({{node}})
            """
        );
        return (place[0], place[1]);
    }
}
